"""The baseline centralities, and the table that compares all measures."""
