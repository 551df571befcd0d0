"""Places for the nodes of a small hypergraph."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from typing import Any

import numpy as np
from numpy.typing import NDArray


def layout(n_nodes: int, edges: Sequence[Sequence[int]], seed: int) -> NDArray[np.float64]:
    """Each component on its own, the largest on top and the others in rows below."""
    import networkx as nx

    graph = nx.empty_graph(n_nodes)
    for members in edges:
        graph.add_edges_from(combinations(members, 2))
    components = sorted(map(sorted, nx.connected_components(graph)), key=len, reverse=True)
    pieces = [_connected_layout(graph.subgraph(nodes), nodes, seed) for nodes in components]

    places = np.zeros((n_nodes, 2))
    row_width = max([1.1 * np.sqrt(n_nodes), *(np.ptp(piece[:, 0]) for piece in pieces)])
    left = top = bottom = 0.0
    for nodes, piece in zip(components, pieces, strict=True):
        width, height = np.ptp(piece, axis=0)
        if left + width > row_width:
            left, top = 0.0, bottom
        places[nodes] = piece + np.array([left - piece[:, 0].min(), top - piece[:, 1].max()])
        left, bottom = left + width + 1.5, min(bottom, top - height - 1.2)
    return places


def _connected_layout(graph: Any, nodes: list[int], seed: int) -> NDArray[np.float64]:
    """Kamada and Kawai's layout, with the nodes then pushed about one unit apart."""
    import networkx as nx

    if len(nodes) == 1:
        return np.zeros((1, 2))
    found = nx.kamada_kawai_layout(graph, pos=nx.spring_layout(graph, seed=seed))
    places = np.array([found[node] for node in nodes]) * 0.6 * np.sqrt(len(nodes))
    for _ in range(100):
        gaps = places[:, None] - places
        distances = np.maximum(np.linalg.norm(gaps, axis=2, keepdims=True), 1e-9)
        places += 0.25 * (gaps / distances * np.maximum(1 - distances, 0)).sum(axis=1)
    return places
