"""The file formats, each reader beside its writer."""
