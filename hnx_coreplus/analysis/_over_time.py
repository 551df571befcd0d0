"""Hypercoreness in windows of time."""

from __future__ import annotations

from fractions import Fraction
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from .._arguments import Threshold, as_count, as_threshold
from .._errors import TooLargeError
from .._kernels.incidence import Incidence
from .._kernels.peeling import coreness
from .._progress import progress_bar
from ..cores._needs import needs_for_fraction
from ..hypergraph._frozen import as_labeled
from ..hypergraph._labeled import offsets_of, spans, take_edges
from ..hypergraph._types import HypergraphLike
from ._times import Duration, Timeline, Times

if TYPE_CHECKING:
    import pandas as pd

# Small windows are peeled together, as one hypergraph of about this many incidences.
_BATCH = 50_000


def hypercoreness_over_time(
    H: HypergraphLike,
    window: Duration,
    t: Threshold = 0.5,
    *,
    step: Duration | None = None,
    time: Times = "time",
    max_work: int = 500_000_000,
    progress: bool | None = None,
) -> pd.DataFrame:
    """The t-hypercoreness among the edges of each window of time.

    A window holds the times from its start up to, but without, start + `window`. The first starts
    at the earliest time, and the last at or before the latest. Each costs what its own edges cost.

    Parameters
    ----------
    H : hypergraph
        An `hnx.Hypergraph`, a dict or list of edges, a table, or anything else that `freeze` takes.
    window : number, str or timedelta
        Its length: a number if the times are numbers, and for dates a fixed length such as "30D".
    t : int, float, Fraction or str
        The share of its members that an edge needs, from 0 to 1, such as 0.75 or "2/3".
    step : number, str or timedelta, optional
        From one start to the next; by default `window`. With less, the windows overlap.
    time : str or mapping
        The name of an edge property, or a mapping from edge to time. Times are numbers, datetimes
        with or without a zone, or ISO strings such as "2024-12-31".
    max_work : int
        Refuse windows that hold more incidences in all. The result can have a row for each.
    progress : bool, optional
        Show a bar; by default on a terminal or in a notebook, once the work has lasted a moment.

    Returns
    -------
    pandas.DataFrame
        Rows of `start`, `node` and `hypercoreness`, for the nodes that are active in each window.

    Raises
    ------
    ValueError
        Naming the edge, if a time is missing or could be read in two ways.

    Examples
    --------
    >>> H, days = [[1, 2], [1, 2], [2, 3]], {0: "2024-01-01", 1: "2024-01-05", 2: "2024-01-09"}
    >>> cp.hypercoreness_over_time(H, "7D", time=days)
           start  node  hypercoreness
    0 2024-01-01     1              2
    1 2024-01-01     2              2
    2 2024-01-08     2              1
    3 2024-01-08     3              1
    """
    import pandas as pd

    share, max_work = as_threshold(t), as_count(max_work, "max_work")
    labeled = as_labeled(H, with_properties=isinstance(time, str))
    graph, timeline = labeled.graph, Timeline(labeled, time)
    length = timeline.length(window, "window")
    stride = length if step is None else timeline.length(step, "step")
    order = np.argsort(timeline.values)
    starts, firsts, ends = _windows(timeline.values[order], length, stride, max_work)
    before = offsets_of(graph.sizes()[order])
    work = offsets_of(before[ends] - before[firsts])
    _check(work[-1], max_work)

    cuts = np.unique([0, *np.searchsorted(work, range(0, work[-1], _BATCH)), len(starts)])
    rows = [np.empty((3, 0), np.int64)]
    with progress_bar(progress, len(starts), "peeling", "window") as report:
        for first, last in pairwise(cuts.tolist()):
            edges = order[spans(firsts[first:last], ends[first:last] - firsts[first:last])]
            windows = np.repeat(np.arange(first, last), np.diff(work[first : last + 1]))
            rows.append(_peel_side_by_side(graph, edges, windows, share))
            report(last)
    windows, nodes, values = np.hstack(rows)
    labels = labeled.nodes.to_index("node").take(nodes)
    return pd.DataFrame(
        {"start": timeline.shown(starts[windows]), "node": labels, "hypercoreness": values}
    )


def _windows(
    times: NDArray[Any], length: float, stride: float, max_work: int
) -> tuple[NDArray[Any], NDArray[np.intp], NDArray[np.intp]]:
    """Of each window that is not empty: its start, and its range among the ascending times."""
    if len(times) == 0:
        return times, np.empty(0, np.intp), np.empty(0, np.intp)
    offsets = times - times[0]
    if offsets[-1] / stride > 2**53:
        raise ValueError("step is too short to tell the windows apart; raise it, or the window")
    # Each time's last window, and those before it that no earlier time has claimed. One more at
    # both ends allows for rounding.
    lasts = (offsets // stride).astype(np.int64) + 1
    lasts = lasts[np.append(True, lasts[1:] > lasts[:-1])]
    counts = np.minimum(np.diff(lasts, prepend=-1), int(min(length // stride + 4, 2**54)))
    _check(counts.sum() - 4 * len(counts), max_work)
    numbers = spans(lasts - counts + 1, counts)
    starts = times[0] + numbers * stride
    # Computed like the starts where it can be, so that no time falls between two windows.
    is_multiple = isinstance(stride, float) and (length / stride).is_integer()
    stops = times[0] + (numbers + length / stride) * stride if is_multiple else starts + length
    firsts, ends = np.searchsorted(times, starts), np.searchsorted(times, stops)
    return starts[ends > firsts], firsts[ends > firsts], ends[ends > firsts]


def _check(work: float, max_work: int) -> None:
    if work > max_work:
        raise TooLargeError(
            f"the windows hold at least {work:,.0f} incidences in all, above "
            f"max_work={max_work:,}; take a longer step or a shorter window, or raise max_work"
        )


def _peel_side_by_side(
    graph: Incidence, edges: NDArray[Any], windows: NDArray[Any], t: Fraction
) -> NDArray[np.int64]:
    """Windows, nodes and their values. A node of each window is a node of its own."""
    offsets, members = take_edges(graph.edge_offsets, graph.members, edges)
    pairs, ids = np.unique(windows * graph.n_nodes + members, return_inverse=True)
    union = Incidence(len(pairs), offsets, ids.astype(np.int32))
    values = coreness(union, needs_for_fraction(union, t))
    return np.array([*np.divmod(pairs, max(graph.n_nodes, 1)), values])
