"""The nonlinear node and edge centralities of Tudisco and Higham."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, Literal, TypeAlias

import numpy as np

from .._arguments import as_choice, as_count, as_positive, brief
from .._errors import ConvergenceError, warn
from .._kernels.incidence import Incidence
from .._progress import progress_bar
from ..hypergraph._labeled import keep_edges
from ..hypergraph._labels import Label
from ..hypergraph._types import HypergraphLike
from ..hypergraph._weights import Weight, as_weighted
from ..hypergraph.convert._scipy import incidence_matrix
from ._eigenvector import perron_vector, uniform
from ._lanczos import Vector

Function: TypeAlias = Callable[[Vector], Vector]


def _identity(x: Vector) -> Vector:
    return x


def _scaled_exp(x: Vector) -> Vector:
    # The scores are normalised anyway, and without the factor large edges would all give 0.
    return np.exp(x - x.max())


def _tenth_power(x: Vector) -> Vector:
    square = x * x
    return np.square(square * square) * square


_KINDS: dict[str, tuple[Function, ...]] = {
    "linear": (_identity, _identity, _identity, _identity),
    "log-exp": (_identity, np.sqrt, np.log, _scaled_exp),
    "max": (_identity, _identity, _tenth_power, lambda x: x**0.1),
}


def hyper_eigenvector_centrality(
    H: HypergraphLike,
    kind: Literal["linear", "log-exp", "max"] | Sequence[Function] = "linear",
    *,
    edges: bool = False,
    weight: Weight = None,
    max_iter: int = 100_000,
    tol: float = 1e-6,
    progress: bool | None = None,
) -> dict[Label, float]:
    """Scores x of nodes and y of edges that make each other important (hyperEC).

    With B the incidence matrix, it repeats x ← √(x · g(B f(y))) and y ← √(y · ψ(Bᵀ φ(x))) from
    uniform vectors, scaling each to L2 norm 1. In the linear kind that leads to the leading
    singular pair of B, which is found directly, in far fewer steps, by the Lanczos method.

    Parameters
    ----------
    H : hypergraph
        An `hnx.Hypergraph`, a dict or list of edges, a table, or anything else that `freeze` takes.
    kind : {"linear", "log-exp", "max"} or (f, g, phi, psi)
        An edge is as important as the sum, the product or roughly the best of its members. Your
        own four functions map arrays to arrays. With large edges, log-exp drives most scores
        under the smallest float, and warns.
    edges : bool
        Return the scores of the edges.
    weight : str or mapping, optional
        The name of an edge property, or a mapping from edge to number. An edge then counts by its
        weight, and not as 1.
    max_iter : int
        The most steps before it gives up.
    tol : float
        Stop once the changes of x and y add up to less.
    progress : bool, optional
        Show a bar; by default on a terminal or in a notebook, once the work has lasted a moment.

    Returns
    -------
    dict
        From every node, or every edge, to a float.

    Raises
    ------
    ConvergenceError
        If `max_iter` is too low.

    Examples
    --------
    >>> scores = cp.hyper_eigenvector_centrality([[1, 2], [2, 3]])
    >>> {node: round(score, 3) for node, score in scores.items()}
    {1: 0.408, 2: 0.816, 3: 0.408}

    References
    ----------
    Tudisco and Higham (2021), as run in Bu, Lee and Shin (2023).
    """
    functions = _functions(kind)
    max_iter, tol = as_count(max_iter, "max_iter"), as_positive(tol, "tol")
    labeled, weights = as_weighted(H, weight)
    present = labeled.graph.sizes() > 0
    if weights is not None:
        present &= weights > 0
        weights = weights[present].astype(np.float64)
    labels = labeled.edges if edges else labeled.nodes
    if not present.any():
        return labels.to_dict(uniform(len(labels)))

    graph = keep_edges(labeled.graph, present)
    with progress_bar(progress, None, "iterating", " steps") as report, np.errstate(all="ignore"):
        if functions is _KINDS["linear"]:
            x, y = _singular_pair(graph, weights, max_iter, tol)
        else:
            x, y = _iterate(graph, weights, functions, max_iter, tol, report)
    lost = np.count_nonzero(y == 0 if edges else (x == 0) & (graph.degrees() > 0))
    if lost and functions is _KINDS["log-exp"]:
        warn(
            f"{lost:,} of {len(labels):,} log-exp scores underflowed to 0 (the measure "
            "hyperEC-LE), so they do not rank anything; this "
            "kind suits connected hypergraphs with small edges",
            RuntimeWarning,
        )
    if not edges:
        return labels.to_dict(x)
    scores = np.zeros(len(labels))
    scores[present] = y
    return labels.to_dict(scores)


def _functions(kind: Any) -> tuple[Function, ...]:
    if isinstance(kind, str):
        return _KINDS[as_choice(kind, "kind", _KINDS)]
    if not (isinstance(kind, Sequence) and len(kind) == 4 and all(map(callable, kind))):
        raise TypeError(
            "kind must be 'linear', 'log-exp', 'max' or four functions (f, g, phi, psi), "
            f"got {brief(kind)}"
        )
    return tuple(map(_on_a_copy, kind))


def _on_a_copy(function: Function) -> Function:
    # The user's function might work in place.
    return lambda x: function(x.copy())


def _singular_pair(
    graph: Incidence, weights: Vector | None, max_iter: int, tol: float
) -> tuple[Vector, Vector]:
    matrix = incidence_matrix(graph, np.float64)
    weights = np.ones(graph.n_edges) if weights is None else weights
    transposed, shares = matrix.T, weights / weights.max()
    # Lanczos stops on the residual; a tighter one costs a few steps and bounds the error itself.
    x = perron_vector(graph, lambda x: matrix @ (shares * (transposed @ x)), max_iter, tol / 1000)
    y = transposed @ x
    return x, y / np.sqrt((weights * y * y).sum())


def _iterate(
    graph: Incidence,
    weights: Vector | None,
    functions: tuple[Function, ...],
    max_iter: int,
    tol: float,
    report: Callable[[int], None],
) -> tuple[Vector, Vector]:
    f, g, phi, psi = functions
    matrix = incidence_matrix(graph, np.float64)
    transposed = matrix.T

    def weigh(y: Vector) -> Vector:
        return y if weights is None else weights * y

    def step(old: Vector, factor: Vector, weigh: Function) -> tuple[Vector, float]:
        """The new scores, and how far they moved."""
        squares = old * factor
        total = weigh(squares).sum()
        if not 0 < total < np.inf or squares.min() < 0:
            raise ConvergenceError(
                "the scores vanished, or became negative or infinite; the functions of kind "
                "must give finite values, and g and psi must give positive ones"
            )
        new = np.sqrt(np.divide(squares, total, out=squares), out=squares)
        change = new - old
        return new, np.sqrt(weigh(np.square(change, out=change)).sum())

    x, y = uniform(graph.n_nodes), np.ones(graph.n_edges)
    y /= np.sqrt(weigh(y).sum())
    for done in range(max_iter):
        (x, x_change), (y, y_change) = (
            step(x, g(matrix @ weigh(f(y))), _identity),
            step(y, psi(transposed @ phi(x)), weigh),
        )
        if x_change + y_change < tol:
            return x, y
        report(done)
    raise ConvergenceError(
        f"the scores still moved by {x_change + y_change:.2g} after max_iter={max_iter} steps; "
        "raise max_iter or tol"
    )
