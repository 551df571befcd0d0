"""Files, with one module for each format, and named datasets."""
