"""The hMETIS format: a line of counts, a line for each edge, then any node weights."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np

from ...hypergraph._labeled import LabeledIncidence, from_members, offsets_of
from ...hypergraph._labels import Labels
from ...hypergraph._properties import Properties
from .._text import Text
from ._integers import IntegerRows

# Nodes in no edge cost memory but no room in the file, so their count cannot be checked.
_MAX_UNLISTED_NODES = 10_000_000
_COUNTS = re.compile(
    rb"(?:[ \t]*(?:%.*)?\n)*[ \t]*(\d{2,10})[ \t]+(\d{1,10})(?:[ \t]+([01]+))?\s*\n"
)


def has_hmetis_counts(text: Text) -> bool:
    """Whether the first line, for ten edges or more, tells exactly how many lines follow."""
    counts = _COUNTS.match(text.data[:4096])
    if counts is None:
        return False
    promised = int(counts[1]) + (int(counts[2]) if counts[3] in (b"10", b"11") else 0)
    body = text.data[counts.end() :]
    return body.count(b"\n") + 1 >= promised == len(re.findall(rb"(?m)^[ \t]*\d", body))


def read_hmetis(text: Text) -> LabeledIncidence:
    rows = IntegerRows(text)
    counts = rows.values[: rows.offsets[1]].tolist() if len(rows) else []
    if len(counts) not in (2, 3) or counts[2:] not in ([], [0], [1], [10], [11]):
        raise rows.error_in_row(
            "expected the numbers of edges and nodes, then 1, 10, 11 or nothing", 0
        )
    n_edges, n_nodes, code = [*counts, 0][:3]
    expected = 1 + n_edges + (n_nodes if code >= 10 else 0)
    if len(rows) != expected:
        raise rows.error_in_row(
            f"the first line promises {expected - 1:,} more, but {len(rows) - 1:,} follow", expected
        )
    if n_nodes > len(rows.values) + _MAX_UNLISTED_NODES:
        raise rows.error_in_row(f"{n_nodes:,} nodes are far more than the file mentions", 0)

    starts = rows.offsets[1 : n_edges + 2]
    sizes, positions = np.diff(starts), np.arange(starts[0], starts[-1])
    edge_properties = node_properties = Properties()
    if code % 10:
        edge_properties = Properties({"weight": rows.values[starts[:-1]]})
        sizes, positions = sizes - 1, np.delete(positions, starts[:-1] - starts[0])
    members = rows.values[positions]
    outside = np.flatnonzero((members < 1) | (members > n_nodes))
    if len(outside):
        reason = f"node {members[outside[0]]} is not between 1 and {n_nodes:,}"
        raise rows.error_at_value(reason, positions[outside[0]])
    if code >= 10:
        crowded = np.flatnonzero(np.diff(rows.offsets[n_edges + 1 :]) != 1)
        if len(crowded):
            raise rows.error_in_row("expected one node weight", n_edges + 1 + int(crowded[0]))
        node_properties = Properties({"weight": rows.values[starts[-1] :].copy()})

    labeled = from_members(
        Labels(range(1, n_nodes + 1)),
        Labels(range(n_edges)),
        offsets_of(sizes),
        (members - 1).astype(np.int32),
    )
    return replace(labeled, node_properties=node_properties, edge_properties=edge_properties)
