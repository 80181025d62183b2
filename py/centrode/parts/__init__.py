"""From outlines to parts that can be made: bores, marks, kerf, a base plate and a layout."""
