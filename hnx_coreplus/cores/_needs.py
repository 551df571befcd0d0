"""Tables of how many members an edge of each size needs, which is all that tells cores apart."""

from __future__ import annotations

from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from .._kernels.incidence import Incidence


def needs_for_fraction(graph: Incidence, t: Fraction, minimum: int = 2) -> NDArray[np.int32]:
    """max(ceil(t · size), minimum), in exact arithmetic."""
    needs = np.full(graph.max_size + 1, minimum, np.int32)
    for size in np.flatnonzero(graph.edges_by_size()).tolist():
        needs[size] = max(-(-t.numerator * size // t.denominator), minimum)
    return needs


def needs_for_count(graph: Incidence, count: int) -> NDArray[np.int32]:
    return np.full(graph.max_size + 1, min(count, graph.max_size + 1), np.int32)
