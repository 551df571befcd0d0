"""The measures by name."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any, TypeAlias

from .._arguments import as_count, as_threshold, brief
from ..cores._kg import kg_hypercoreness
from ..cores._kl import l_hypercoreness
from ..cores._km import km_hypercoreness
from ..cores._kt import k_fraction, t_hypercoreness
from ..cores._neighbor import neighbor_degree_hypercoreness, neighbor_hypercoreness
from ._degree import clique_coreness, degree
from ._eigenvector import clique_eigenvector_centrality
from ._hyper_eigenvector import hyper_eigenvector_centrality
from ._pagerank import pagerank
from ._s_measures import (
    s_betweenness_centrality,
    s_closeness_centrality,
    s_eccentricity,
    s_harmonic_centrality,
)

Measures: TypeAlias = str | Iterable[str] | Mapping[Any, Any] | None
# Takes the hypergraph, and whichever of the weight and the limits it has parameters for.
Measure: TypeAlias = Callable[..., Any]

_NAMED: dict[str, Measure] = {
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
    "pagerank": pagerank,
    "km": km_hypercoreness,
    "km-frequency": partial(km_hypercoreness, weighting="frequency"),
}
# Each of these spreads its own work over the workers.
_S_MEASURES: dict[str, Measure] = {
    "closeness": partial(s_closeness_centrality, edges=False),
    "harmonic": partial(s_harmonic_centrality, edges=False),
    "betweenness": partial(s_betweenness_centrality, edges=False),
    "eccentricity": partial(s_eccentricity, edges=False),
}
_WITH_PARAMETER: dict[str, Measure] = {
    "t": t_hypercoreness,
    "ell": l_hypercoreness,
    "k": k_fraction,
    "g": kg_hypercoreness,
}
_DEFAULT = (
    *("degree", "t=0", "t=1/2", "t=2/3", "t=1", "ell=3", "neighbor", "neighbor-degree"),
    *("coreness-U", "coreness-W", "eigen-U", "eigen-W", "hyperEC-L", "hyperEC-LE", "hyperEC-M"),
)


def by_title(measures: Any) -> dict[Any, Any]:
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


def free_parameters(measure: Measure) -> set[str]:
    return inspect.signature(measure).parameters.keys() - getattr(measure, "keywords", {}).keys()


def taken_by(measure: Measure, settings: Mapping[str, Any]) -> dict[str, Any]:
    """The settings that are given, and that the measure has a free parameter for."""
    return {
        name: settings[name] for name in free_parameters(measure) if settings.get(name) is not None
    }


def resolve(name: str, more_names: Iterable[str]) -> Measure:
    if measure := _NAMED.get(name.replace("neighbour", "neighbor")):
        return measure
    family, sign, text = (part.strip() for part in name.partition("="))
    argument = f"measures: the number in {brief(name)}"
    if measure := _S_MEASURES.get(family.removeprefix("s-")):
        return partial(measure, s=_whole(text, argument, family) if sign else 1)
    if family not in _WITH_PARAMETER:
        listed = ", ".join([*_NAMED, *_S_MEASURES, *more_names, "t=1/2", "ell=3", "k=5", "g=2"])
        raise ValueError(f"measures: {brief(name)} is unknown; the names are {listed}")
    number = as_threshold(text, argument) if family == "t" else _whole(text, argument, family)
    return partial(_WITH_PARAMETER[family], **{family: number})


def _whole(text: str, argument: str, family: str) -> int:
    if not text.isdecimal():
        raise ValueError(f"{argument} must be a whole number, as in '{family}=3'")
    return as_count(int(text), argument)
