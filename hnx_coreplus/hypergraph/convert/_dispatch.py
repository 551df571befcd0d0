"""Recognising what the user passed as `H`, without importing the library it comes from."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ..._arguments import brief
from .._labeled import LabeledIncidence
from ._collections import from_edges
from ._from_hypernetx import from_hypernetx
from ._hypergraphx import from_hypergraphx
from ._networkx import from_networkx
from ._scipy import from_sparse
from ._tables import from_dataframe
from ._xgi import from_xgi

_CONVERTERS = {
    ("hypernetx", "Hypergraph"): from_hypernetx,
    ("pandas", "DataFrame"): from_dataframe,
    ("networkx", "Graph"): from_networkx,
    ("xgi", "Hypergraph"): from_xgi,
    ("xgi", "DiHypergraph"): from_xgi,
    ("hypergraphx", "Hypergraph"): from_hypergraphx,
    ("hypergraphx", "DirectedHypergraph"): from_hypergraphx,
    ("hypergraphx", "TemporalHypergraph"): from_hypergraphx,
    ("hypergraphx", "MultiplexHypergraph"): from_hypergraphx,
}


def convert(H: Any, with_properties: bool) -> LabeledIncidence:
    for kind in type(H).__mro__:
        converter = _CONVERTERS.get((kind.__module__.partition(".")[0], kind.__name__))
        if converter is not None:
            return converter(H, with_properties)
    sparse = sys.modules.get("scipy.sparse")
    if sparse is not None and sparse.issparse(H):
        return from_sparse(H)
    if isinstance(H, Mapping):
        return from_edges(H.values(), list(H))
    if type(H).__module__.startswith("pandas") and type(H).__name__ == "Series":
        if not H.index.is_unique:
            raise ValueError("H is a Series with a repeated edge label; use H.reset_index()")
        return from_edges(H, H.index.tolist())
    if isinstance(H, np.ndarray) and (H.dtype != object or H.ndim != 1):
        raise TypeError(
            "H is a NumPy array, which could mean several things: pass scipy.sparse.csr_array(H) "
            "for an incidence matrix, pandas.DataFrame(H) for (edge, node) rows, or H.tolist() "
            "for one edge a row"
        )
    if isinstance(H, (str, bytes, os.PathLike)):
        raise TypeError(
            f"H must be a hypergraph, got {brief(H)}; "
            "use read_hypergraph for a file and load_dataset for a dataset's name"
        )
    if not isinstance(H, Iterable):
        raise TypeError(
            "H must be a hypergraph (HyperNetX, XGI, Hypergraphx or frozen), a dict or list of "
            f"edges, a DataFrame, a sparse matrix or a NetworkX graph, got {brief(H)}"
        )
    return from_edges(H)
