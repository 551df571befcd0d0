"""Excel's workbooks, through openpyxl. A sheet is read as its CSV would be."""

from __future__ import annotations

import datetime
import io
import warnings
import zipfile
from collections.abc import Iterator
from itertools import islice
from typing import Any

from ..._arguments import brief
from ..._errors import ReadError, warn
from ...hypergraph._labeled import LabeledIncidence
from ...hypergraph.convert._titles import find_column
from .._options import Options
from .._text import Source
from .._unpacking import Unpacker
from ._delimited import read_grid
from ._grid import Grid, RaggedBlock, Row, block_of

_BLOCK_ROWS = 10_000
_LAST_ROW = 1 << 20


def read_excel(
    source: Source, data: bytes, sheet: str | int | None, options: Options, unpacker: Unpacker
) -> LabeledIncidence:
    try:
        import openpyxl
    except ImportError:
        raise ImportError(
            "reading Excel needs openpyxl: pip install 'hnx_coreplus[excel]', or save it as CSV"
        ) from None
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            unpacker.charge(source.name, sum(entry.file_size for entry in archive.infolist()))
        with warnings.catch_warnings():
            # They are about styles and extensions, of which nothing is read here.
            warnings.filterwarnings("ignore", module="openpyxl")
            as_typed, as_shown = (
                openpyxl.load_workbook(
                    io.BytesIO(data), read_only=True, data_only=shown, keep_links=False
                )
                for shown in (False, True)
            )
            titles = [page.title for page in as_typed.worksheets]
            title, others = _choose(source, as_typed, titles, sheet)
            place = Source(f"{source.name}, sheet {title!r}", source.progress)
            grid = Grid(list(_blocks(place, as_typed[title], as_shown[title])))
    except (ReadError, MemoryError):
        raise
    except Exception as error:
        # A damaged workbook raises whatever the zip and XML readers do.
        raise source.error(f"the Excel data is damaged or cut off ({error})") from None
    if others:
        warn(f"{source.name}: read the sheet {title!r} and not {brief(others)}; sheet=NAME chooses")
    return read_grid(place, grid, options)


def _choose(
    source: Source, book: Any, titles: list[str], sheet: str | int | None
) -> tuple[str, list[str]]:
    """The sheet to read, and any others that the user may have meant."""
    if sheet is None:
        filled = [
            title
            for title in titles
            if any(any(c is not None for c in row) for row in _rows(book[title]))
        ]
        return (filled or titles)[0], filled[1:]
    position = find_column(titles, sheet)
    if position is None or position >= len(titles):
        raise source.error(f"sheet is {sheet!r}, but the sheets are {brief(titles)}")
    return titles[position], []


def _rows(page: Any) -> Iterator[tuple[Any, ...]]:
    # Some programs state a wrong size, which openpyxl would cut the rows to.
    page.reset_dimensions()
    return islice(page.iter_rows(values_only=True), _LAST_ROW)


def _blocks(source: Source, as_typed: Any, as_shown: Any) -> Iterator[RaggedBlock]:
    """The sheet is parsed a second time only if it has formulas, for their stored results."""
    results = enumerate(_rows(as_shown), 1)
    rows: list[Row] = []
    with source.progress_bar(as_typed.max_row, "row") as report:
        for line, values in enumerate(_rows(as_typed), 1):
            formulas = [i for i, value in enumerate(values) if _is_formula(value)]
            if formulas:
                values = next(shown for number, shown in results if number == line)
                if any(values[i] is None for i in formulas):
                    reason = (
                        "a formula has no stored result; open the file in a spreadsheet and save it"
                    )
                    raise source.error(reason, line)
            cells = list(map(_as_text, values))
            if any(cells):
                rows.append(Row(line, cells))
            if line % _BLOCK_ROWS == 0:
                yield block_of(rows)
                rows = []
            report(line)
    yield block_of(rows)


def _is_formula(value: Any) -> bool:
    return value.startswith("=") if isinstance(value, str) else "Formula" in type(value).__name__


def _as_text(value: Any) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    return "" if value is None else str(value).strip()
