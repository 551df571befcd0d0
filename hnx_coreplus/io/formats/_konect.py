"""KONECT's `out.` files: two ids a line, then perhaps a weight and a time."""

from __future__ import annotations

import re
from dataclasses import replace

from ..._errors import ReadError, warn
from ...hypergraph._labeled import LabeledIncidence
from ...hypergraph.convert._columns import Table
from ...hypergraph.convert._options import TableOptions
from ...hypergraph.convert._tables import from_table
from .._text import Text
from ._integers import check_declared
from ._splitting import split_text
from ._text_columns import NumberColumn, TextColumn

BANNER = re.compile(rb"\s*%[ \t]*(bip|sym|asym)(?:[ \t]+[a-z]+)?[ \t]*(?=\n|\Z)")

_SIZES = re.compile(rb"\n%[ \t]*(\d{1,18})[ \t]+(\d{1,18})[ \t]+(\d{1,18})[ \t]*(?=\n|\Z)")


def read_konect(text: Text) -> LabeledIncidence:
    """With two modes, the first column has the nodes; with one, each line is an edge."""
    grid = split_text(text, 0, len(text.data), " ", "%#")
    banner = BANNER.match(text.data)
    if banner and (sizes := _SIZES.match(text.data, banner.end())):
        n_lines, n_first, n_second = map(int, sizes.groups())
        check_declared(text, text.line_at(sizes.end()), len(grid), nodes=n_first, edges=n_second)
        if len(grid) < n_lines:
            warn(f"{text.name} promises {n_lines:,} lines and has {len(grid):,}; it may be cut off")
    if len(grid) and grid.sizes.min() < 2:
        raise text.error("expected two ids", grid.line_of(int(grid.sizes.argmin())))
    if line := grid.first_beyond(4):
        raise text.error("expected two ids, a weight and a time at most", line)

    def error(reason: str, row: int | None) -> ReadError:
        return text.error(reason, None if row is None else grid.line_of(row))

    titles = ["node", "edge", "weight", "time"][: int(grid.sizes.max(initial=2))]
    columns = [(TextColumn if i < 2 else NumberColumn)(grid.column(i)) for i in range(len(titles))]
    table = Table(titles, columns, len(grid), name=text.name, is_text=True, error=error)
    if banner is None or banner[1] == b"bip":
        return from_table(table, TableOptions(edge_column=1, node_column=0))
    return replace(from_table(table, TableOptions(node_column=(0, 1))), is_table=False)
