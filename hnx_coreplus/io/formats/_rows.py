"""Splitting delimited text into rows of cells."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from ..._errors import warn
from .._text import Text
from .._unpacking import suffix_of
from ._cells import unguard

# A space stands for any run of spaces and tabs.
SPACE = " "
DELIMITER_OF_SUFFIX = {".csv": ",", ".tsv": "\t"}

_EXCEL_HINT = re.compile(r'"?sep=(.)"?[,;\t ]*(?=\n|$)', re.IGNORECASE)
_QUOTED = r'"([^"]*(?:""[^"]*)*)"'
# A marker that touches a word, as in #python, might begin a label.
_SURE_COMMENT = re.compile(r"[#%](?!\w)|//|```")
_MARKED_LABEL = re.compile(r"[\s,;][#%]\w")


class Row(NamedTuple):
    line: int
    cells: list[str]

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]


def split_rows(
    text: Text, string: str, delimiter: str | None, comments: str | None
) -> tuple[list[Row], str]:
    """The rows that hold anything, with trimmed cells, and the delimiter."""
    if hint := _EXCEL_HINT.match(string):
        string, delimiter = string[hint.end() :], delimiter or hint[1]
    lines = list(_records(text, string, comments))
    delimiter = delimiter or _find_delimiter(text, lines)
    if delimiter == SPACE:
        cell = re.compile(rf'\s*(?:{_QUOTED}(?!\S)|([^\s"]\S*))\s*()')
    else:
        mark = re.escape(delimiter)
        pad = rf"[^\S{mark}]*"
        cell = re.compile(rf'{pad}(?:{_QUOTED}{pad}|([^\s"{mark}][^{mark}]*|))({mark}|\Z)')

    is_spreadsheet = delimiter != SPACE or suffix_of(text.name) in DELIMITER_OF_SUFFIX
    rows = []
    for number, line in lines:
        if '"' in line:
            cells = _split_quoted(text, number, line, cell, comments is None and delimiter == SPACE)
        elif delimiter == SPACE:
            cells = line.split()
            if comments is None and "#" in cells:
                del cells[cells.index("#") :]
        else:
            cells = [cell.strip() for cell in line.split(delimiter)]
        if is_spreadsheet and "'" in line:
            cells = list(map(unguard, cells))
        if any(cells):
            rows.append(Row(number, cells))
    return rows, delimiter


def _records(text: Text, string: str, comments: str | None) -> Iterator[tuple[int, str]]:
    """Numbered lines without the blank ones and the comments, joined where a quote spans them."""
    markers = ("#", "%", "//", "```") if comments is None else tuple(comments)
    doubtful, marked_labels = 0, False
    lines = enumerate(string.split("\n"), 1)
    for number, line in lines:
        start = line.lstrip()
        is_comment = start.startswith(markers)
        if comments is None and ("#" in line or "%" in line) and not _SURE_COMMENT.match(start):
            doubtful = doubtful or (number if is_comment else 0)
            marked_labels |= bool(_MARKED_LABEL.search(re.sub(_QUOTED, "", start)))
            if doubtful and marked_labels:
                raise text.error(
                    "this may be a comment, or a label such as #tag; pass comments='#' for the "
                    "first or comments='' for the second",
                    doubtful,
                )
        if is_comment or not start:
            continue
        if '"' in line and _ends_inside_quotes(line):
            pieces = [line]
            for _, piece in lines:
                pieces.append(piece)
                if piece.count('"') % 2 and not _ends_inside_quotes('"' + piece):
                    break
            line = "\n".join(pieces)
        yield number, line
    if doubtful:
        warn(f"{text.name}, line {doubtful}: skipped as a comment; pass comments='' if it is data")


def _ends_inside_quotes(line: str) -> bool:
    # A quote opens a cell only at its start: the one in 5" is an inch.
    opening = re.finditer(r'(?<![^\s,;|])"[^"]*(?:""[^"]*)*("?)', line)
    return any(not match[1] for match in opening)


def _split_quoted(
    text: Text, number: int, line: str, cell: re.Pattern[str], end_comments: bool
) -> list[str]:
    cells, position = [], 0
    while position < len(line):
        match = cell.match(line, position)
        if match is None:
            raise text.error("a quoted label is not closed, or goes on after its quote", number)
        if end_comments and match[2] == "#":
            break
        cells.append(match[2].strip() if match[1] is None else match[1].replace('""', '"'))
        position = match.end()
        if position == len(line) and match[3]:
            cells.append("")
    return cells


def _find_delimiter(text: Text, lines: list[tuple[int, str]]) -> str:
    bare = [(n, re.sub(_QUOTED, "q", line) if '"' in line else line) for n, line in lines]
    counts = {mark: sum(mark in line.strip() for _, line in bare) for mark in "\t;,"}
    delimiter = max(counts, key=counts.__getitem__)
    expected = DELIMITER_OF_SUFFIX.get(suffix_of(text.name))
    spaced = [line for _, line in bare if delimiter not in line and len(line.split()) > 1]
    only_numbers = all(re.fullmatch(r"[-\d\s]*", line) for line in spaced[1:] or spaced)
    if counts[delimiter] == 0:
        return SPACE
    if delimiter == "\t" and all(re.fullmatch(r"[-\d\s]*", line) for _, line in bare):
        return SPACE
    if counts[delimiter] < len(spaced) and (expected is None or only_numbers):
        marked = [number for number, line in bare if delimiter in line]
        if marked == [bare[0][0]]:
            return SPACE
        raise text.error(
            f"this line has {delimiter!r} where most have only spaces; pass delimiter=CHAR",
            marked[0],
        )
    if delimiter == ";" and counts[","] == counts[";"]:
        warn(f"{text.name}: split at ';' and not at ','; delimiter=CHAR settles that")
    return delimiter
