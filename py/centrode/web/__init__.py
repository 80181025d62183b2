"""The page's side of the package: what the worker answers, and how the site is built."""
