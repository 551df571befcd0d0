"""PaToH's format: the first id, the counts and a weighting; a line for each edge; node weights."""

from __future__ import annotations

from dataclasses import replace

from ...hypergraph._labeled import LabeledIncidence
from ...hypergraph._properties import Properties
from .._text import Text
from ._integers import IntegerRows


def read_patoh(text: Text) -> LabeledIncidence:
    rows = IntegerRows(text)
    counts = rows.first()
    if not 4 <= len(counts) <= 6 or counts[0] > 1 or counts[4:5] > [3] or counts[5:] > [1]:
        raise rows.error_in_row(
            "expected PaToH's first id, its numbers of nodes, edges and incidences, then perhaps "
            "a weighting from 0 to 3 with one weight a node",
            0,
        )
    base, n_nodes, n_edges, n_incidences, weighting = [*counts, 0][:5]
    if len(rows) <= n_edges:
        reason = f"PaToH's first line promises {n_edges:,} edges, but {len(rows) - 1:,} follow"
        raise rows.error_in_row(reason, len(rows))
    labeled = rows.edges(n_edges, range(base, base + n_nodes), is_weighted=weighting >= 2)
    n_listed = rows.offsets[n_edges + 1] - rows.offsets[1] - n_edges * (weighting >= 2)
    if n_listed != n_incidences:
        reason = f"PaToH's first line promises {n_incidences:,} incidences, but {n_listed:,} follow"
        raise rows.error_in_row(reason, 0)
    weights = rows.values[rows.offsets[n_edges + 1] :].copy()
    if len(weights) != n_nodes * (weighting % 2):
        reason = f"PaToH's first line promises {n_nodes * (weighting % 2):,} node weights here"
        raise rows.error_in_row(reason, n_edges + 1)
    return replace(
        labeled, node_properties=Properties({"weight": weights} if weighting % 2 else {})
    )
