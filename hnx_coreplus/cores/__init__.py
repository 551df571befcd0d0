"""Cores of hypergraphs, and the coreness of their nodes."""
