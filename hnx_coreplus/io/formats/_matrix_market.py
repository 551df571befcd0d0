"""Matrix Market files, through SciPy: rows are nodes and columns edges, counted from 1."""

from __future__ import annotations

import io
import re
from dataclasses import replace

from ..._errors import warn
from ...hypergraph._labeled import LabeledIncidence
from ...hypergraph._labels import Labels
from ...hypergraph.convert._scipy import from_sparse
from .._text import Text
from ._integers import check_declared

BANNER = re.compile(rb"\s*%%?MatrixMarket\b", re.IGNORECASE)

_HEAD = re.compile(
    rb"\s*%%?MatrixMarket[ \t]+matrix[ \t]+(coordinate|array)[ \t]+(pattern|integer|real|double)"
    rb"[ \t]+(general|symmetric|skew-symmetric)[ \t]*\n(?:[ \t]*(?:%.*)?\n)*"
    rb"[ \t]*(\d{1,18})[ \t]+(\d{1,18})(?:[ \t]+(\d{1,18}))?[ \t]*(?=\n|\Z)",
    re.IGNORECASE,
)
_STRANGER = re.compile(rb"[^-+.0-9eE \t\n]")


def read_matrix_market(text: Text) -> LabeledIncidence:
    from scipy import sparse
    from scipy.io import mmread

    head = _HEAD.match(text.data)
    if head is None or (head[1].lower() == b"coordinate") != bool(head[6]):
        raise text.error(
            "expected Matrix Market's banner for a matrix of real numbers, then its sizes", 1
        )
    layout, field, symmetry = (word.lower() for word in head.groups()[:3])
    n_nodes, n_edges, line = int(head[4]), int(head[5]), text.line_at(head.end())
    body = re.sub(rb"(?m)^[ \t]*%.*", b"", text.data[head.end() :]) + b"\n"
    check_declared(text, line, len(body) // 2, nodes=n_nodes, edges=n_edges)
    # SciPy sets memory aside for what is declared, and stops reading a number where it can.
    if (int(head[6]) if head[6] else n_nodes * n_edges // 2) > len(body):
        raise text.error("the sizes promise more entries than follow", line)
    if stranger := _STRANGER.search(body) or (field == b"integer" and re.search(rb"[.eE]", body)):
        raise text.error(
            f"expected {field.decode()} numbers", line + body.count(b"\n", 0, stranger.start())
        )
    if symmetry != b"general" and n_nodes != n_edges:
        raise text.error("a symmetric matrix has to be square", line)
    if not n_nodes * n_edges:
        matrix = sparse.coo_array((n_nodes, n_edges))
    else:
        banner = b" ".join([b"%%MatrixMarket matrix", layout, field, symmetry])
        sizes = b" ".join(filter(None, head.groups()[3:]))
        try:
            matrix = mmread(io.BytesIO(banner + b"\n" * (line - 1) + sizes + body))
        except (ValueError, OverflowError, RuntimeError) as error:
            place = re.match(r"Line (\d+): (.*)", str(error))
            reason = f"broken Matrix Market data: {place[2] if place else error}"
            raise text.error(reason, int(place[1]) if place else None) from None
    if symmetry != b"general":
        warn(
            f"{text.name}: a symmetric matrix is usually a graph, but each column was read as an "
            "edge. For the graph, pass networkx.from_scipy_sparse_array(scipy.io.mmread(path))"
        )
    try:
        labeled = from_sparse(sparse.coo_array(matrix))
    except ValueError as error:
        raise text.error(str(error)) from None
    return replace(
        labeled, nodes=Labels(range(1, n_nodes + 1)), edges=Labels(range(1, n_edges + 1))
    )
