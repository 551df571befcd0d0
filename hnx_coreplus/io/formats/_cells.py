"""Labels as the cells of a text file: reading them back as what they were."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...hypergraph._labels import Labels, narrowest
from ...hypergraph._numbering import number

_PLAIN_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,99}")
# What a spreadsheet would run, behind any apostrophes that already guard it.
_FORMULA = re.compile(r"'*\s*[=+\-@]|'*[\t\r]")


def is_integer(cell: str) -> bool:
    """Whether `int` and `str` lead back to the same text, as they do not for 007 or 1e5."""
    return _PLAIN_INTEGER.fullmatch(cell) is not None


def typed(cells: Sequence[str]) -> list[Any]:
    """Ints if all the cells are plain ints, and otherwise the cells."""
    return list(map(int, cells)) if all(map(is_integer, cells)) else list(cells)


def number_cells(cells: Sequence[str]) -> tuple[NDArray[np.int32], Labels]:
    ids, labels = number(cells)
    return ids, Labels(narrowest(np.fromiter(typed(labels.values), object)))


def guard(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would take for a formula."""
    return "'" + text if _FORMULA.match(text) else text


def unguard(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def told_apart(names: list[str], numbers: Sequence[int]) -> list[Any]:
    """The names as labels; those that stand twice get their number added."""
    while len(uses := Counter(names)) < len(names):
        pairs = zip(names, numbers, strict=True)
        names = [f"{name} ({number})" if uses[name] > 1 else name for name, number in pairs]
    return typed(names)
