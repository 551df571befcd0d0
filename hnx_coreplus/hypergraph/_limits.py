"""Refusing, before it starts, work that grows with the square of the edge sizes."""

from __future__ import annotations

import numpy as np

from .._arguments import as_count
from .._errors import TooLargeError
from .._kernels.incidence import Incidence

# About a minute of work.
MAX_WORK = 20_000_000_000


def pair_work(graph: Incidence) -> int:
    """The sum of the squared edge sizes."""
    counts = graph.edges_by_size()
    return sum(size * size * int(counts[size]) for size in np.flatnonzero(counts).tolist())


def check_work(graph: Incidence, max_work: int, work: int | None = None) -> None:
    work = pair_work(graph) if work is None else work
    if work > as_count(max_work, "max_work"):
        raise TooLargeError(
            f"H is too large for a measure that visits pairs of members: about {work:,} visits, "
            f"above max_work={max_work:,} (the largest edge has {graph.max_size:,} members); "
            "raise max_work, or drop the largest edges"
        )
