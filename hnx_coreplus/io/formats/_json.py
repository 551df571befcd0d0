"""Telling the JSON formats apart, and the plainest of them: a list or a dict of edges."""

from __future__ import annotations

from ...hypergraph._labeled import LabeledIncidence
from ...hypergraph.convert._collections import from_edges
from .._text import Text
from ._document import Document
from ._hif import looks_like_hif, read_hif
from ._hypergraphx import looks_like_hypergraphx, read_hypergraphx
from ._xgi import looks_like_xgi, read_xgi


def _read_edges(document: Document) -> LabeledIncidence:
    root = document.root
    if isinstance(root, dict):
        return from_edges([document.members(root[edge], (edge,)) for edge in root], list(root))
    edges = document.expect(root, list, ())
    return from_edges(document.members(members, (edge,)) for edge, members in enumerate(edges))


JSON_READERS = {
    "hif": read_hif,
    "xgi": read_xgi,
    "hypergraphx": read_hypergraphx,
    "json": _read_edges,
}
_SIGNS = {"hif": looks_like_hif, "xgi": looks_like_xgi, "hypergraphx": looks_like_hypergraphx}


def read_json(text: Text, format: str | None) -> LabeledIncidence:
    document = Document(text)
    format = format or next((name for name, fits in _SIGNS.items() if fits(document.root)), "json")
    return JSON_READERS[format](document)
