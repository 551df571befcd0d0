"""Degree, and coreness in the clique expansion."""

from __future__ import annotations

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._kernels.incidence import MAX_ID, Incidence
from .._kernels.pairs import pair_coreness, shared_edge_coreness, shared_weight_coreness
from .._progress import busy_bar
from ..hypergraph._frozen import HypergraphLike
from ..hypergraph._labeled import sum_per_node
from ..hypergraph._labels import Label
from ..hypergraph._limits import MAX_WORK, check_work
from ..hypergraph._weights import Weight, as_weighted


def degree(H: HypergraphLike, *, weight: Weight = None) -> dict[Label, Any]:
    """For each node, the number of its edges, or with `weight` the sum of their weights.

    Examples
    --------
    >>> cp.degree([[1, 2], [1, 2], [2, 3], [3]])
    {1: 2, 2: 3, 3: 2}
    """
    labeled, weights = as_weighted(H, weight)
    graph = labeled.graph
    return labeled.nodes.to_dict(
        graph.degrees() if weights is None else sum_per_node(graph, weights)
    )


def clique_coreness(
    H: HypergraphLike,
    *,
    weighted: bool = False,
    weight: Weight = None,
    max_work: int = MAX_WORK,
    progress: bool | None = None,
) -> dict[Label, Any]:
    """The core number of each node in the clique expansion, which is never built.

    Parameters
    ----------
    weighted : bool
        Peel by weighted degree, where a pair weighs the edges that it shares (coreness-W), and
        not by the number of neighbours (coreness-U).
    weight : str or mapping, optional
        Edge weights, as in `kt_hypercore`. They imply `weighted`.
    max_work : int
        Refuse a hypergraph whose squared edge sizes add up to more.
    progress : bool, optional
        Show a bar; by default on a terminal or in a notebook, once the work has lasted a moment.

    Examples
    --------
    >>> H = [[1, 2, 3], [1, 2], [1, 2]]
    >>> cp.clique_coreness(H), cp.clique_coreness(H, weighted=True)
    ({1: 2, 2: 2, 3: 2}, {1: 3, 2: 3, 3: 2})
    """
    labeled, weights = as_weighted(H, weight)
    check_work(labeled.graph, max_work)
    with busy_bar(progress):
        return labeled.nodes.to_dict(_clique_coreness(labeled.graph, weighted, weights))


def _clique_coreness(
    graph: Incidence, weighted: bool, weights: NDArray[Any] | None
) -> NDArray[Any]:
    if weights is None:
        if not weighted:
            return pair_coreness(graph, 1)
        strengths = sum_per_node(graph, graph.sizes().astype(np.int64) - 1)
        if strengths.max(initial=0) <= MAX_ID:
            return shared_edge_coreness(graph, strengths.astype(np.int32))
        weights = np.ones(graph.n_edges, np.int64)
    return shared_weight_coreness(graph, weights)
