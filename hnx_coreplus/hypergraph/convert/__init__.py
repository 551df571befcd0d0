"""To and from the objects of other libraries: a module for each, and one for all tables."""
