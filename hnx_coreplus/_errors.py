"""The package's exceptions, and warnings that point at the caller's line."""

from __future__ import annotations

import os
import sys
import warnings
from types import FrameType

_PACKAGE_FOLDER = os.path.dirname(__file__) + os.sep


class ConvergenceError(RuntimeError):
    """An iteration did not settle within its limit."""


class TooLargeError(ValueError):
    """Work that was refused before it began, for passing a limit that the caller can raise."""


class ReadError(ValueError):
    """A file does not hold a hypergraph in the expected format.

    Attributes
    ----------
    reason : str
        What is wrong.
    path : str or None
        The file.
    line : int or None
        The line, counted from 1, where the fault has one.
    """

    def __init__(self, reason: str, path: str | None = None, line: int | None = None) -> None:
        super().__init__(reason, path, line)
        self.reason = reason
        self.path = path
        self.line = line

    def __str__(self) -> str:
        place = [] if self.path is None else [str(self.path)]
        if self.line is not None:
            place.append(f"line {self.line}")
        return f"{', '.join(place)}: {self.reason}" if place else self.reason


def warn(message: str, category: type[Warning] = UserWarning) -> None:
    """Warn at the first frame outside the package, however deep the call is."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_code.co_filename.startswith(_PACKAGE_FOLDER):
        frame = frame.f_back
        level += 1
    warnings.warn(message, category, stacklevel=level)
