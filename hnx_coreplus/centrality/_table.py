"""Measures by name, and the table that sets them side by side."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._arguments import as_count, as_threshold, brief
from .._errors import ConvergenceError, TooLargeError, warn
from .._progress import progress_bar
from ..cores._kg import kg_hypercoreness
from ..cores._kl import l_hypercoreness
from ..cores._km import km_hypercoreness
from ..cores._kt import k_fraction, t_hypercoreness
from ..cores._neighbor import neighbor_degree_hypercoreness, neighbor_hypercoreness
from ..hypergraph._frozen import FrozenHypergraph, as_labeled
from ..hypergraph._scores import in_node_order
from ..hypergraph._types import HypergraphLike
from ..hypergraph._weights import Weight, as_weighted
from ._degree import clique_coreness, degree
from ._eigenvector import clique_eigenvector_centrality
from ._hyper_eigenvector import hyper_eigenvector_centrality

if TYPE_CHECKING:
    import pandas as pd

Measures: TypeAlias = str | Iterable[str] | Mapping[Any, Any] | None
# Takes the hypergraph, and whichever of the weight and the limits it has parameters for.
_Measure: TypeAlias = Callable[..., Any]

_NAMED: dict[str, _Measure] = {
    "degree": degree,
    "neighbor": neighbor_hypercoreness,
    "neighbor-degree": neighbor_degree_hypercoreness,
    "coreness-U": partial(clique_coreness, weight=None),
    "coreness-W": partial(clique_coreness, weighted=True),
    "eigen-U": partial(clique_eigenvector_centrality, weight=None),
    "eigen-W": partial(clique_eigenvector_centrality, weighted=True),
    "hyperEC-L": partial(hyper_eigenvector_centrality, kind="linear"),
    "hyperEC-LE": partial(hyper_eigenvector_centrality, kind="log-exp"),
    "hyperEC-M": partial(hyper_eigenvector_centrality, kind="max"),
    "km": km_hypercoreness,
    "km-frequency": partial(km_hypercoreness, weighting="frequency"),
}
_WITH_PARAMETER: dict[str, _Measure] = {
    "t": t_hypercoreness,
    "ell": l_hypercoreness,
    "k": k_fraction,
    "g": kg_hypercoreness,
}
_DEFAULT = (
    *("degree", "t=0", "t=1/2", "t=2/3", "t=1", "ell=3", "neighbor", "neighbor-degree"),
    *("coreness-U", "coreness-W", "eigen-U", "eigen-W", "hyperEC-L", "hyperEC-LE", "hyperEC-M"),
)


def centrality_table(
    H: HypergraphLike,
    measures: Measures = None,
    *,
    weight: Weight = None,
    progress: bool | None = None,
    max_work: int | None = None,
    max_edges: int | None = None,
    max_iter: int | None = None,
    tol: float | None = None,
) -> pd.DataFrame:
    """Several measures of every node, as a table of nodes × measures.

    Parameters
    ----------
    H : hypergraph
        An `hnx.Hypergraph`, a dict or list of edges, a table, or anything else that `freeze` takes.
    measures : list or mapping, optional
        Names: `degree`, `t=1/2`, `ell=3`, `neighbor`, `neighbor-degree`, `coreness-U`,
        `coreness-W`, `eigen-U`, `eigen-W`, `hyperEC-L`, `hyperEC-LE`, `hyperEC-M`, `k=5` (the
        k-fraction), `g=2` (the (k,g)-coreness), `km` and `km-frequency`, with any number after
        a `=`. Or a mapping from column title to such a name, to ready scores, or to your own
        function, which is called with `H`.

        By default, the paper's: all names before `k=5`, with t = 0, 1/2, 2/3 and 1. If one of
        these is too large or does not converge, it is left out with a warning.
    weight : str or mapping, optional
        The name of an edge property, or a mapping from edge to number, for the measures that take
        weights. The `neighbor`, `-U`, `g=` and `km` measures do not.
    progress : bool, optional
        Show a bar; by default on a terminal or in a notebook, once the work has lasted a moment.
    max_work : int, optional
        The largest sum of squared edge sizes for the measures that visit pairs. This limit and the
        next three replace the measures' own defaults.
    max_edges : int, optional
        The most edges of a clique expansion.
    max_iter : int, optional
        The most steps of an eigenvector measure.
    tol : float, optional
        The change at which an eigenvector measure stops.

    Returns
    -------
    pandas.DataFrame
        A row for each node, in the input's order, and a column for each measure.

    Examples
    --------
    >>> cp.centrality_table([[1, 2], [1, 2, 3], [3, 4]], ["degree", "t=0", "neighbor"])
          degree  t=0  neighbor
    node
    1          2    2         2
    2          2    2         2
    3          2    1         2
    4          1    1         1
    """
    import pandas as pd

    limits = {"max_work": max_work, "max_edges": max_edges, "max_iter": max_iter, "tol": tol}
    F, results = evaluate(H, measures, weight, progress, limits=limits)
    nodes = as_labeled(F).nodes
    columns: dict[Any, NDArray[Any]] = {
        title: in_node_order(nodes, scores, f"measure {brief(title)}")
        for title, scores in results.items()
    }
    table = pd.DataFrame(columns, index=np.arange(len(nodes)))
    table.index = nodes.to_index("node")
    return table


def evaluate(
    H: HypergraphLike,
    measures: Measures,
    weight: Weight = None,
    progress: bool | None = None,
    more_names: Mapping[str, _Measure] | None = None,
    limits: Mapping[str, float | None] | None = None,
) -> tuple[FrozenHypergraph, dict[Any, Any]]:
    """Freeze `H` once, and return it with each measure's result by title."""
    named = {**_NAMED, **(more_names or {})}
    wanted = {title: _resolve(measure, named) for title, measure in _titled(measures).items()}
    F = FrozenHypergraph(as_weighted(H, weight, with_properties=isinstance(H, Iterator))[0])
    # An iterator is used up by now.
    original = F if isinstance(H, Iterator) else H
    settings = {"weight": weight, "progress": False, **(limits or {})}
    results = {}
    with progress_bar(progress, len(wanted), "measuring", "measure") as report:
        for done, (title, measure) in enumerate(wanted.items(), 1):
            try:
                results[title] = measure(F, settings, original)
            except (TooLargeError, ConvergenceError, MemoryError) as error:
                if measures is not None:
                    raise
                warn(f"left out {title}: {str(error) or 'out of memory'}", RuntimeWarning)
            report(done)
    return F, results


def _titled(measures: Any) -> dict[Any, Any]:
    if measures is None or isinstance(measures, str):
        return {name: name for name in (_DEFAULT if measures is None else [measures])}
    if hasattr(measures, "items"):
        return dict(measures.items())
    names = list(measures) if isinstance(measures, Iterable) else [measures]
    if not all(isinstance(name, str) for name in names):
        raise TypeError(
            "measures must be a list of names, or a mapping from title to a name, a function or "
            f"scores; got {brief(measures)}"
        )
    return {name: name for name in names}


def _resolve(measure: Any, named: Mapping[str, _Measure]) -> Callable[..., Any]:
    if isinstance(measure, str):
        known = named.get(measure.replace("neighbour", "neighbor")) or _with_parameter(
            measure, named
        )
        return lambda F, settings, H: known(F, **_taken_by(known, settings))
    if callable(measure):
        return lambda F, settings, H: measure(H)
    return lambda F, settings, H: measure


def _taken_by(measure: _Measure, settings: Mapping[str, Any]) -> dict[str, Any]:
    """The settings that are given, and that the measure has a free parameter for."""
    free = inspect.signature(measure).parameters.keys() - getattr(measure, "keywords", {}).keys()
    return {name: value for name, value in settings.items() if name in free and value is not None}


def _with_parameter(name: str, named: Iterable[str]) -> _Measure:
    family, _, text = (part.strip() for part in name.partition("="))
    if family not in _WITH_PARAMETER:
        listed = ", ".join([*named, "t=1/2", "ell=3", "k=5", "g=2"])
        raise ValueError(f"measures: {brief(name)} is unknown; the names are {listed}")
    argument = f"measures: the {family} in {brief(name)}"
    if family == "t":
        return partial(_WITH_PARAMETER[family], t=as_threshold(text, argument))
    if not text.isdecimal():
        raise ValueError(f"{argument} must be a whole number, as in '{family}=3'")
    return partial(_WITH_PARAMETER[family], **{family: as_count(int(text), argument)})
