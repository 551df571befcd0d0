"""Edge weights, checked and laid out for the kernels."""

from __future__ import annotations

import math
import numbers
from collections.abc import Mapping
from decimal import Decimal
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._arguments import as_written, brief
from ._frozen import HypergraphLike, as_labeled
from ._labeled import LabeledIncidence
from ._labels import Label

Weight: TypeAlias = str | Mapping[Label, float] | None

# The kernels add in doubles, which hold every integer up to here.
_EXACT_INTEGERS = 2**53
_LARGEST_TOTAL = 1e300


def as_weighted(
    H: HypergraphLike, weight: Weight, *, with_properties: bool = False
) -> tuple[LabeledIncidence, NDArray[Any] | None]:
    """`H` in arrays, and its edge weights: int64 if all are whole numbers, else float64."""
    labeled = as_labeled(H, with_properties=with_properties or isinstance(weight, str))
    if weight is None:
        return labeled, None
    weights = _as_numbers(_look_up(labeled, weight), labeled)
    bad = np.flatnonzero(~((weights >= 0) & (weights < math.inf)))
    if len(bad):
        raise ValueError(_refusal(labeled, bad[0], weights[bad[0]].item()))
    # No sum in any measure is above that of a node which is in every edge with every other.
    with np.errstate(over="ignore"):
        total = float(weights.astype(np.float64) @ labeled.graph.sizes())
    if total > _LARGEST_TOTAL:
        raise ValueError("weight: the edge weights are too large to add up; scale them down")
    is_whole = weights.dtype.kind != "f" and total < _EXACT_INTEGERS
    return labeled, weights.astype(np.int64 if is_whole else np.float64)


def _look_up(labeled: LabeledIncidence, weight: Any) -> NDArray[Any]:
    properties = labeled.edge_properties
    if isinstance(weight, str):
        if weight == "weight" and not properties:
            return np.full(len(labeled.edges), properties.default_weight)
        values = properties.lookup(weight, len(labeled.edges))
        if weight == "weight" and values.dtype == object:
            default = properties.default_weight
            return np.fromiter((default if value is None else value for value in values), object)
        return values
    if not (isinstance(weight, Mapping) or hasattr(weight, "items")):
        raise TypeError(
            "weight must be the name of an edge property or a mapping from edge to number, "
            f"got {brief(weight)}"
        )
    # A Counter or a defaultdict knows its own default, but must not be changed by the asking.
    given = weight.copy() if isinstance(weight, dict) else dict(weight.items())
    values = np.full(len(labeled.edges), None)
    for position, edge in enumerate(labeled.edges.values):
        try:
            values[position] = given[edge]
        except KeyError:
            break
    return values


def _as_numbers(values: NDArray[Any], labeled: LabeledIncidence) -> NDArray[Any]:
    if values.dtype.kind in "iub" or values.dtype == np.float64:
        return values
    listed = list(values)
    kinds = set(map(type, listed))
    unfit = {kind for kind in kinds if not issubclass(kind, (numbers.Real, Decimal, np.bool_))}
    if unfit:
        edge = next(i for i, value in enumerate(listed) if type(value) in unfit)
        if listed[edge] is None:
            label = brief(labeled.edges.values[edge])
            raise ValueError(f"weight: edge {label} has no such weight; give every edge one")
        raise TypeError(_refusal(labeled, edge, listed[edge]))
    is_whole = all(issubclass(kind, numbers.Integral) for kind in kinds)
    if is_whole and max(map(abs, listed), default=0) < _EXACT_INTEGERS:
        return np.array(listed, np.int64)
    return np.array([_as_float(value) for value in listed], np.float64)


def _as_float(value: Any) -> float:
    try:
        return as_written(value)
    except OverflowError:
        return math.inf


def _refusal(labeled: LabeledIncidence, edge: int, value: Any) -> str:
    return (
        f"weight: edge {brief(labeled.edges.values[edge])} has the weight {brief(value)}; "
        "weights must be finite numbers, 0 or more"
    )
