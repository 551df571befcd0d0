"""The datasets that are known by name, and their downloads."""
