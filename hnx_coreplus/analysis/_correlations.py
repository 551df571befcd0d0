"""How t-hypercoreness correlates with itself at other thresholds, and with other measures."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

import numpy as np

from .._arguments import Threshold
from ..centrality._table import Measures, centrality_table
from ..cores._decomposition import decomposed, undecomposed
from ..hypergraph._frozen import HypergraphLike
from ._pearson import standardize

if TYPE_CHECKING:
    import pandas as pd

_TENTHS = tuple(tenth / 10 for tenth in range(11))


def threshold_correlations(
    H: HypergraphLike, thresholds: Iterable[Threshold] = _TENTHS
) -> pd.DataFrame:
    """Pearson's r between the t-hypercoreness at every two thresholds.

    The thresholds are 0, 0.1, …, 1 by default. Where all nodes have the same value, r is 0. A
    decomposition may stand for `H`.

    Examples
    --------
    >>> cp.threshold_correlations(cp.load_dataset("davis"), [0, 0.5]).round(2)
    t       0   0.5
    t
    0    1.00  0.93
    0.5  0.93  1.00
    """
    table = decomposed(H).to_frame(thresholds)
    return correlate(table, table)


def measure_correlations(
    H: HypergraphLike,
    measures: Measures = ("degree", "coreness-U", "coreness-W"),
    thresholds: Iterable[Threshold] = _TENTHS,
) -> pd.DataFrame:
    """Pearson's r between the t-hypercoreness and other measures, as thresholds × measures.

    `measures` is as in `centrality_table`, and the rest as in `threshold_correlations`.

    Examples
    --------
    >>> cp.measure_correlations(cp.load_dataset("davis"), ["degree"], [0, 0.5]).round(2)
         degree
    t
    0      0.99
    0.5    0.90
    """
    decomposition = decomposed(H)
    source = decomposition.hypergraph if isinstance(H, Iterator) else undecomposed(H)
    return correlate(decomposition.to_frame(thresholds), centrality_table(source, measures))


def correlate(left: pd.DataFrame, right: pd.DataFrame) -> pd.DataFrame:
    """Pearson's r between each column of one table and each of another."""
    import pandas as pd

    first, second = (
        np.array([standardize(column) for column in table.to_numpy().T]).reshape(table.shape[::-1])
        for table in (left, right)
    )
    return pd.DataFrame(np.clip(first @ second.T, -1, 1), left.columns, right.columns)
