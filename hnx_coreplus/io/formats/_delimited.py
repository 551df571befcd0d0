"""Reading edge lists and incidence tables."""

from __future__ import annotations

import math
import re
from dataclasses import replace
from typing import Any

import numpy as np

from ..._arguments import brief
from ..._errors import warn
from ..._kernels.scanning import scan_integers
from ...hypergraph._labeled import LabeledIncidence, from_members, from_pairs, offsets_of
from ...hypergraph._labels import Labels
from ...hypergraph._numbering import number
from ...hypergraph._properties import Properties
from .._text import Text
from ._cells import number_cells, typed
from ._layout import Layout, Options, find_layout
from ._rows import SPACE, Row, split_rows

# Our writer begins with this comment where the first edge could be taken for a header.
EDGE_LIST_MARK = "# one edge a line, no header\n"

_INTEGER_LINE = re.compile(rb"^[ \t]*[0-9][0-9 \t,;]*$", re.MULTILINE)
_SAMPLE_BYTES = 1 << 16


def read_delimited(text: Text, options: Options) -> LabeledIncidence:
    if text.data.startswith(EDGE_LIST_MARK.encode()) and options.format != "incidence":
        options = replace(options, format="edgelist", header=False)
    if len(text.data) > _SAMPLE_BYTES and (labeled := _read_integers(text, options)) is not None:
        return labeled
    rows, _ = split_rows(text, text.string, options.delimiter, options.comments)
    layout = find_layout(text, rows, options)
    if layout.columns is not None:
        return _table(text, rows, layout.start, layout.columns)
    _announce_guess(text, rows, layout)
    edges = [row.filled for row in rows[layout.start :]]
    members, nodes = number_cells([cell for cells in edges for cell in cells])
    offsets = offsets_of(np.fromiter(map(len, edges), np.int64, len(edges)))
    return from_members(nodes, Labels(range(len(edges))), offsets, members)


def _announce_guess(text: Text, rows: list[Row], layout: Layout) -> None:
    if layout.guessed:
        warn(
            f"{text.name}, line {rows[0].line}: {brief(rows[0].filled)} was skipped as a title; "
            "pass header=False if it is an edge"
        )


def _read_integers(text: Text, options: Options) -> LabeledIncidence | None:
    """The same result without Python's strings, if all under the first lines is plain integers."""
    data = text.data
    first = _INTEGER_LINE.search(data, 0, _SAMPLE_BYTES // 2)
    sample_end = data.find(b"\n", _SAMPLE_BYTES)
    if first is None or sample_end < 0 or data.find(b'"', first.start()) >= 0:
        return None
    rows, delimiter = split_rows(
        text, data[:sample_end].decode(), options.delimiter, options.comments
    )
    if not delimiter.isascii() or (options.comments or "").strip("#%/"):
        return None
    scanned = scan_integers(memoryview(data)[first.start() :], ord(delimiter))
    if scanned is None:
        return None
    values, offsets = scanned
    sizes = np.diff(offsets)
    # The layout depends on whether all rows are equally long, which the sample has to show.
    extremes = [Row(0, ["0"] * int(size)) for size in (sizes.min(), sizes.max())]
    layout = find_layout(text, rows + extremes, options)
    if layout.start >= len(rows) or rows[layout.start].line != text.line_at(first.start()):
        return None
    if layout.columns is None:
        _announce_guess(text, rows, layout)
        members, nodes = number(values)
        return from_members(nodes, Labels(range(len(sizes))), offsets, members)

    mark = delimiter.encode()
    has_gaps = delimiter != SPACE and data.count(mark, first.start()) != len(sizes)
    is_narrow = len(rows[max(layout.start - 1, 0)].cells) == 2 and set(layout.columns) == {0, 1}
    if has_gaps or not is_narrow or (sizes != 2).any():
        return None
    (edge_ids, edges), (node_ids, nodes) = (number(values[side::2]) for side in layout.columns)
    return from_pairs(nodes, edges, node_ids, edge_ids)


def _table(text: Text, rows: list[Row], start: int, columns: tuple[int, int]) -> LabeledIncidence:
    titles = list(rows[start - 1].cells) if start else []
    body = [row for row in rows[start:] if row.cells != titles]
    while titles and not titles[-1]:
        titles.pop()
    for row in body:
        for kind, column in zip(("edge", "node"), columns, strict=True):
            if column >= len(row.cells) or not row.cells[column]:
                raise text.error(f"this row has no {kind}, in column {column + 1}", row.line)
        if titles and any(row.cells[len(titles) :]):
            raise text.error(f"this row has more cells than the {len(titles)} titles", row.line)
    if body and len(body[-1].cells) < len(titles) and not text.data.endswith(b"\n"):
        raise text.error("the file ends in the middle of this row", body[-1].line)

    properties: dict[str, list[Any]] = {}
    for column, title in enumerate(titles):
        if title and column not in columns:
            name = "weight" if title.casefold() == "weight" else title
            if name in properties:
                raise text.error(f"two columns are titled {title!r}", rows[start - 1].line)
            properties[name] = _property(text, body, column, name)
    (edge_ids, edges), (node_ids, nodes) = (
        number_cells([row.cells[column] for row in body]) for column in columns
    )
    return from_pairs(nodes, edges, node_ids, edge_ids, Properties.from_lists(properties))


def _property(text: Text, body: list[Row], column: int, name: str) -> list[Any]:
    present = [row for row in body if column < len(row.cells) and row.cells[column]]
    values = typed([row.cells[column] for row in present])
    if name == "weight" and values and isinstance(values[0], str):
        values = [_weight(text, row, row.cells[column]) for row in present]
    by_line = {row.line: value for row, value in zip(present, values, strict=True)}
    return [by_line.get(row.line) for row in body]


def _weight(text: Text, row: Row, cell: str) -> float:
    # A decimal comma is taken at its word, except in 1,234, which could be a thousand.
    is_decimal_comma = not re.fullmatch(r"-?[1-9][0-9]{0,2},[0-9]{3}", cell)
    try:
        weight = float(cell.replace(",", ".") if is_decimal_comma else cell)
    except ValueError:
        weight = math.nan
    if not math.isfinite(weight):
        raise text.error(
            f"the weight {brief(cell)} is not a plain number, such as 1234.5", row.line
        )
    return weight
