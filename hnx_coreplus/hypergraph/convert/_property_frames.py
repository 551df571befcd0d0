"""Properties to and from the frames in which HyperNetX keeps them."""

from __future__ import annotations

from copy import deepcopy
from typing import Any

import numpy as np

from .._properties import ATTRIBUTES, Properties, copy_of
from ._pandas import as_array


def read_properties(frame: Any) -> Properties:
    """Copy every column."""
    return Properties.from_columns(
        {
            name: as_array(cells) if name == ATTRIBUTES else copy_of(as_array(cells))
            for name, cells in frame.items()
        }
    )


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
