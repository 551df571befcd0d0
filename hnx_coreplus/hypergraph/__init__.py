"""The model: frozen hypergraphs, conversions and expansions."""
