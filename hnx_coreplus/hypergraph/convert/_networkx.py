"""Hypergraphs from NetworkX's graphs."""

from __future__ import annotations

from copy import deepcopy
from dataclasses import replace
from typing import Any

from .._labeled import LabeledIncidence
from ._collections import from_edges


def from_networkx(graph: Any, with_properties: bool) -> LabeledIncidence:
    """Edges are numbered in the order of `graph.edges`; a self-loop is a singleton."""
    edges = list(graph.edges(data=True))
    pairs = [(u, v) for u, v, _ in edges]
    if not with_properties:
        return from_edges(pairs, node_rows=dict.fromkeys(graph))
    rows = [row for _, _, row in edges]
    labeled = from_edges(pairs, node_rows=dict(graph.nodes(data=True)), edge_rows=rows)
    return replace(labeled, name=graph.name or None, metadata=deepcopy(graph.graph))
