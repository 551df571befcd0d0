"""The observations of the paper, on any hypergraph."""
