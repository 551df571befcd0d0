"""Hypergraphs from pandas tables, and properties to and from them."""

from __future__ import annotations

from copy import deepcopy
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._labeled import LabeledIncidence, from_pairs
from .._labels import Labels
from .._numbering import MISSING_ID, number
from .._properties import Properties, copy_of

ATTRIBUTES = "misc_properties"


def from_dataframe(frame: Any, with_properties: bool) -> LabeledIncidence:
    """The first two columns are the edge and the node; the others describe the incidence."""
    if frame.shape[1] < 2:
        if frame.empty:
            none = np.empty(0, np.int32)
            return from_pairs(Labels(range(0)), Labels(range(0)), none, none)
        raise ValueError("H is a DataFrame with one column; it needs two, the edge and the node")
    edge_ids, edges = number_column(frame.iloc[:, 0])
    node_ids, nodes = number_column(frame.iloc[:, 1])
    properties = read_properties(frame.iloc[:, 2:]) if with_properties else None
    return from_pairs(nodes, edges, node_ids, edge_ids, properties)


def number_column(column: Any) -> tuple[NDArray[np.int32], Labels]:
    ids, labels = number(_values(column))
    # One missing value makes pandas turn a column of ints into floats.
    if ids.min(initial=0) == MISSING_ID and all(
        type(label) is float and label.is_integer() for label in labels.values
    ):
        labels = Labels.of(map(int, labels.values))
    return ids, labels


def _values(column: Any) -> NDArray[Any]:
    is_plain = isinstance(column.dtype, np.dtype) and column.dtype.kind in "iufbO"
    return (column if is_plain else column.astype(object)).to_numpy()


def read_properties(frame: Any) -> Properties:
    """Copy every column."""
    columns, attributes = {}, None
    for name, column in frame.items():
        values = _values(column)
        if name != ATTRIBUTES:
            columns[name] = copy_of(values)
        elif any(values):
            attributes = np.fromiter(
                (deepcopy(row) if row and isinstance(row, dict) else None for row in values), object
            )
    return Properties(columns, attributes)


def write_properties(properties: Properties, index: Any) -> Any:
    """A frame as HyperNetX keeps it: the weight first and the attributes last."""
    import pandas as pd

    columns = {name: copy_of(column) for name, column in properties.columns.items()}
    weights = columns.pop("weight", None)
    if weights is None:
        weights = np.full(len(index), properties.default_weight)
    elif weights.dtype == object:
        filled = [properties.default_weight if weight is None else weight for weight in weights]
        weights = pd.Series(filled, dtype=object).infer_objects().to_numpy()

    rows = [None] * len(index) if properties.attributes is None else properties.attributes
    attributes: list[dict[Any, Any]] = [deepcopy(row) if row else {} for row in rows]
    # HyperNetX cannot hold a column named like its index.
    for name in {*index.names} & columns.keys():
        for row, value in zip(attributes, columns.pop(name).tolist(), strict=True):
            row[name] = value
    frame = pd.DataFrame(
        {"weight": weights, **columns, ATTRIBUTES: np.fromiter(attributes, object)}
    )
    frame.index = index
    return frame
