"""Numbers as people write them in a table's cells."""

from __future__ import annotations

import math
import re

# Whole numbers for which `int` and `str` lead back to the same text, as they do not for 007.
PLAIN_INTEGER = r"0|-?[1-9][0-9]{0,99}"

_PLAIN_INTEGER = re.compile(PLAIN_INTEGER)
_MAYBE_THOUSANDS = re.compile(r"-?[1-9][0-9]{0,2},[0-9]{3}")


def is_integer(cell: str) -> bool:
    return _PLAIN_INTEGER.fullmatch(cell) is not None


def as_number(cell: str) -> int | float | None:
    """The finite number in a cell, or None. A comma is a decimal one, except as in 1,234."""
    if len(cell) < 19 and is_integer(cell):
        return int(cell)
    try:
        value = float(cell if _MAYBE_THOUSANDS.fullmatch(cell) else cell.replace(",", "."))
    except ValueError:
        return None
    return value if math.isfinite(value) else None
