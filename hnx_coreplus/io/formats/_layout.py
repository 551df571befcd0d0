"""Telling an incidence table from an edge list, and a header from data."""

from __future__ import annotations

import re
from dataclasses import dataclass
from itertools import islice

from ..._arguments import brief
from .._text import Text
from ._cells import is_integer
from ._rows import Row

_HEADER_WITHIN = 20
_EDGE_TITLE = re.compile(r"(hyper)?edges?(id|label|name)?")
_NODE_TITLE = re.compile(r"(nodes?|vertex|vertices|members?)(id|label|name)?")
_MEMBER_TITLE = re.compile(r"source|target|src|dst|from|to|(node|vertex|member)([0-9]+|[ab])")
_COMMON_TITLE = re.compile(
    r"(paper|article|publication|doi|author|user|item|group|person|people|event|movie|film|actor"
    r"|tag|post|question|thread|gene|disease|drug|product|order|basket|customer|committee|scene"
    r"|character|recipe|ingredient|project|team|player|document|word|student|course|email|sender"
    r"|recipient|set|element|edge|hyperedge|node|vertex|member|source|target|weight|id|name|label"
    r")s?(id|name)?[0-9]*"
)
# Numbers in any spelling, and the usual words for a missing one.
_VALUE = re.compile(r"[-+]?[\d.]+(e[-+]?\d+)?|n/?a|nan|null|none|inf(inity)?", re.IGNORECASE)


@dataclass(frozen=True)
class Options:
    format: str | None = None
    edge_column: str | int | None = None
    node_column: str | int | None = None
    header: bool | None = None
    delimiter: str | None = None
    comments: str | None = None


@dataclass(frozen=True)
class Layout:
    """The data begins at rows[start]. `columns`, of the edge and the node, make it a table."""

    start: int = 0
    columns: tuple[int, int] | None = None
    # Rows above the data were skipped on no better ground than that the rest are numbers.
    guessed: bool = False


def find_layout(text: Text, rows: list[Row], options: Options) -> Layout:
    named = options.edge_column is not None or options.node_column is not None
    if options.format != "edgelist" and options.header is not False:
        for place, row in enumerate(rows[:_HEADER_WITHIN]):
            edge = _column(row, options.edge_column, _EDGE_TITLE)
            node = _column(row, options.node_column, _NODE_TITLE)
            by_position = isinstance(options.edge_column, int) and isinstance(
                options.node_column, int
            )
            if edge is not None and node is not None and edge != node and not by_position:
                return Layout(place + 1, (edge, node))
    if named or options.format == "incidence":
        return _untitled_table(text, rows, options)
    return _edge_list(text, rows, options)


def _untitled_table(text: Text, rows: list[Row], options: Options) -> Layout:
    """A table whose header, if it has one, does not say which column is which."""
    place = _first_wide_row(rows)
    first = rows[place] if rows else Row(1, [])
    edge, node = options.edge_column, options.node_column
    if options.header is not False and rows:
        edge, node = (
            _column(first, wanted, None) if isinstance(wanted, str) else wanted
            for wanted in (edge, node)
        )
    for option, wanted, found in (
        ("edge_column", options.edge_column, edge),
        ("node_column", options.node_column, node),
    ):
        if isinstance(wanted, str) and not isinstance(found, int):
            raise text.error(
                f"{option} is {wanted!r}, but the columns are {brief(first.filled)}", first.line
            )
    edge = edge if isinstance(edge, int) else int(node == 0)
    node = node if isinstance(node, int) else int(edge == 0)
    if edge == node:
        raise text.error("edge_column and node_column are the same column", first.line)

    header = options.header
    if isinstance(options.edge_column, str) or isinstance(options.node_column, str):
        header = True
    if header is None and rows:
        header = _is_header(rows, place)
        if not header and _is_unique(rows, place) and not any(map(is_integer, first.filled)):
            raise text.error(
                f"{brief(first.filled)} may be a header or data; pass header=True or header=False",
                first.line,
            )
    return Layout(min(place + 1, len(rows)) if header else 0, (edge, node))


def _edge_list(text: Text, rows: list[Row], options: Options) -> Layout:
    if not rows or options.header is False:
        return Layout()
    place = _first_wide_row(rows)
    titles = rows[place].filled
    if _has_titles(rows, place, _MEMBER_TITLE):
        return Layout(place + 1)

    is_header = options.header or _is_header(rows, place)
    even = len(titles) > 1 and all(len(row.filled) == len(titles) for row in rows[place:])
    if options.format is None and even and (is_header or _has_two_sides(rows, place)):
        raise text.error(
            f"the columns {brief(titles)} may be a table of incidences, or the members of one edge "
            "a line. For a table pass format='incidence', or edge_column=TITLE and "
            "node_column=TITLE; otherwise pass format='edgelist'",
            rows[place].line,
        )
    if options.header:
        return Layout(place + 1)
    if start := _rows_above_numbers(rows):
        return Layout(start, guessed=not (even and start == place + 1))
    if (is_header and even) or _has_titles(rows, place, _COMMON_TITLE):
        return Layout(place + 1, guessed=not even)
    return Layout()


def _column(row: Row, wanted: str | int | None, usual: re.Pattern[str] | None) -> int | None:
    if isinstance(wanted, int):
        return wanted
    if wanted in row.cells:
        return row.cells.index(wanted)
    for position, cell in enumerate(row.cells):
        if wanted is not None and cell.casefold() == wanted.strip().casefold():
            return position
        if wanted is None and usual is not None and usual.fullmatch(_folded(cell)):
            return position
    return None


def _folded(title: str) -> str:
    return re.sub(r"[\s_.-]", "", title.casefold())


def _first_wide_row(rows: list[Row]) -> int:
    """Where a header would stand: under any title of a single cell."""
    return next((i for i, row in enumerate(rows[:_HEADER_WITHIN]) if len(row.filled) > 1), 0)


def _is_header(rows: list[Row], place: int) -> bool:
    titles = rows[place].cells
    if any(map(_VALUE.fullmatch, titles)) or not _is_unique(rows, place):
        return False
    if _has_titles(rows, place, _COMMON_TITLE):
        return True
    below = rows[place + 1 :]
    return len(below) > 1 and any(
        title and all(is_integer(row.cells[i]) for row in below if len(row.cells) > i)
        for i, title in enumerate(titles[: len(below[0].cells)])
    )


def _has_titles(rows: list[Row], place: int, usual: re.Pattern[str]) -> bool:
    """Whether this row has only usual titles, and the labels below do not look like them."""
    titles = rows[place].filled
    below = (row for row in rows[place + 1 : place + _HEADER_WITHIN] if row.filled != titles)
    return all(usual.fullmatch(_folded(title)) for title in titles) and not any(
        usual.fullmatch(_folded(cell)) for row in below for cell in row.cells
    )


def _is_unique(rows: list[Row], place: int) -> bool:
    """Whether no cell of this row comes up again, other than in a repeat of the whole row."""
    titles = rows[place].filled
    distinct = set(titles)
    return all(
        distinct.isdisjoint(row.cells) or row.filled == titles
        for row in islice(rows, place + 1, None)
    )


def _has_two_sides(rows: list[Row], place: int) -> bool:
    """Whether two columns of text, under a row of their own, have repeats and nothing in common."""
    if len(rows[place].filled) != 2 or any(map(is_integer, rows[place].filled)):
        return False
    left, right = ({row.filled[side] for row in rows[place + 1 :]} for side in (0, 1))
    repeats = min(len(left), len(right)) < len(rows) - place - 1
    return repeats and left.isdisjoint(right) and _is_unique(rows, place)


def _rows_above_numbers(rows: list[Row]) -> int:
    """How many rows of words stand above at least two rows of nothing but integers, or 0."""
    numeric = (all(map(is_integer, row.filled)) for row in rows[:_HEADER_WITHIN])
    start = next((place for place, is_numeric in enumerate(numeric) if is_numeric), 0)
    if start == 0 or len(rows) - start < max(start, 2):
        return 0
    for row in rows[:start]:
        values = [cell for cell in row.filled if _VALUE.fullmatch(cell)]
        if not re.search(r"[^\W\d]{3}", " ".join(row.cells)):
            return 0
        if 2 * len(values) >= len(row.filled) or not all(map(is_integer, values)):
            return 0
    return start if all(all(map(is_integer, row.filled)) for row in rows[start:]) else 0
