"""Everything that is read from users or written for them."""
