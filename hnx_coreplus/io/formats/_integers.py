"""Files that must hold nothing but whole numbers, as Benson's and hMETIS's do."""

from __future__ import annotations

import re
from itertools import islice

import numpy as np

from ..._arguments import brief
from ..._errors import ReadError
from ..._kernels.scanning import scan_integers
from .._text import Text

_COMMENT = re.compile(rb"^[ \t]*[%#].*", re.MULTILINE)
_OFFENDER = re.compile(rb"(?<![^ \t\n])(?!(?:0|[1-9][0-9]{0,17})(?![^ \t\n]))[^ \t\n]+")


class IntegerRows:
    """Row i, counting only the lines with numbers, is values[offsets[i]:offsets[i + 1]]."""

    def __init__(self, text: Text) -> None:
        self.text = text
        has_comments = b"%" in text.data or b"#" in text.data
        self.data = _COMMENT.sub(b"", text.data) if has_comments else text.data
        scanned = scan_integers(self.data, ord(" "))
        if scanned is None:
            offender = _OFFENDER.search(self.data)
            assert offender is not None
            raise text.error(
                f"expected a whole number, got {brief(offender[0].decode())}",
                self.data.count(b"\n", 0, offender.start()) + 1,
            )
        self.values, self.offsets = scanned

    def __len__(self) -> int:
        return len(self.offsets) - 1

    def error_in_row(self, reason: str, row: int) -> ReadError:
        """An error at this row, or at the last one if there are fewer."""
        lines = (n for n, line in enumerate(self.data.split(b"\n"), 1) if line.strip())
        return self.text.error(
            reason, next(islice(lines, max(min(row, len(self) - 1), 0), None), 1)
        )

    def error_at_value(self, reason: str, position: int) -> ReadError:
        return self.error_in_row(reason, int(np.searchsorted(self.offsets, position, "right")) - 1)
