"""From a file's bytes to clean text: the one place that knows of encodings and line ends."""

from __future__ import annotations

import codecs
from functools import cached_property

from .._errors import ReadError, warn

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_CONTROL_BYTES = bytes([*range(9), *range(14, 32)])


class Text:
    """A text file as UTF-8 with line feeds, whatever it was saved as."""

    def __init__(self, name: str, data: bytes, encoding: str | None = None) -> None:
        self.name = name
        if encoding is not None or not data.isascii() or b"\0" in data:
            data = self._decode(data, encoding).encode().removeprefix(codecs.BOM_UTF8)
            # Files that were joined carry a mark each.
            data = data.replace(b"\n" + codecs.BOM_UTF8, b"\n")
        if b"\r" in data:
            data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        # DOS ended a file with Ctrl-Z.
        self.data = data.removesuffix(b"\x1a")
        if len(self.data.translate(None, _CONTROL_BYTES)) < len(self.data):
            first = min(self.data.find(byte) for byte in _CONTROL_BYTES if byte in self.data)
            raise self.error(
                "it holds control characters, so it is not text in a known format",
                self.line_at(first),
            )

    @cached_property
    def string(self) -> str:
        return self.data.decode()

    def line_at(self, offset: int) -> int:
        return self.data.count(b"\n", 0, offset) + 1

    def error(self, reason: str, line: int | None = None) -> ReadError:
        return ReadError(reason, self.name, line)

    def _decode(self, data: bytes, encoding: str | None) -> str:
        known = encoding or _declared_encoding(data)
        try:
            text = data.decode(known or "utf-8")
            text.encode()
            return text
        except UnicodeError as error:
            line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        # A file with valid UTF-8 beside the fault is damaged, and not in a code page.
        if known is None and data.decode(errors="ignore").isascii() and b"\0" not in data:
            try:
                text = data.decode("cp1252")
            except UnicodeError:
                pass
            else:
                warn(
                    f"{self.name}, line {line}: not UTF-8, so it was read as Windows-1252; "
                    "pass encoding='cp1252', or the right one, to settle that"
                )
                return text
        raise self.error(
            f"it is not valid {known or 'UTF-8'} text; if it is whole, pass encoding=NAME", line
        )


def _declared_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero half of most characters.
    even, odd = data[0:4096:2], data[1:4096:2]
    if odd.count(0) > len(odd) / 2 > even.count(0):
        return "utf-16-le"
    if even.count(0) > len(even) / 2 > odd.count(0):
        return "utf-16-be"
    return None
