"""The users' names for nodes and edges, and their numbering."""

from __future__ import annotations

import sys
from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from itertools import count
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._arguments import brief
from .._kernels.grouping import number_by_first_sight
from .._kernels.incidence import MAX_ID

# Any hashable value. Users sort and add their labels, which `Hashable` would forbid.
Label: TypeAlias = Any
MISSING_ID = -1


class Labels:
    """Distinct labels; a label's position is its id.

    Integers stay in a range or an array until someone asks for the Python objects.
    """

    def __init__(self, stored: range | NDArray[Any]) -> None:
        self.stored = stored

    @classmethod
    def of(cls, labels: Iterable[Label]) -> Labels:
        return cls(np.fromiter(labels, dtype=object))

    def __len__(self) -> int:
        return len(self.stored)

    def __contains__(self, label: object) -> bool:
        try:
            return label in self.ids
        except TypeError:
            return False

    @cached_property
    def values(self) -> tuple[Label, ...]:
        return tuple(self.stored if isinstance(self.stored, range) else self.stored.tolist())

    @cached_property
    def ids(self) -> dict[Label, int]:
        return dict(zip(self.values, count()))

    def array(self, ids: NDArray[Any]) -> NDArray[Any]:
        """The labels of these ids, in a new array."""
        if isinstance(self.stored, range):
            return ids.astype(np.int64) + self.stored.start
        return self.stored[ids]

    def pick(self, ids: Any) -> list[Label]:
        return self.array(np.asarray(ids, dtype=np.intp)).tolist()

    def take(self, ids: NDArray[Any]) -> Labels:
        return Labels(self.array(ids))

    def id_of(self, label: Label, argument: str, kind: str = "a node") -> int:
        if label not in self:
            hint = f"; labels keep their type, as in {brief(self.values[0])}" if len(self) else ""
            raise ValueError(f"{argument}: {brief(label)} is not {kind} of H{hint}")
        return self.ids[label]

    def to_dict(self, scores: NDArray[Any], table: NDArray[Any] | None = None) -> dict[Label, Any]:
        """Label → score, or label → table[score]."""
        if table is not None:
            scores = table.astype(object)[scores]
        # A memoryview hands out Python numbers one by one, without a list of them all.
        values = scores.tolist() if scores.dtype == object else scores.data
        return dict(zip(self.values, values, strict=True))

    def to_index(self, name: str) -> Any:
        """A pandas index, flat even if the labels are tuples."""
        import pandas as pd

        array = narrowest(self.array(np.arange(len(self))))
        index = pd.Index(array, dtype=array.dtype, name=name, tupleize_cols=False)
        return index.infer_objects() if index.inferred_type == "datetime" else index


def narrowest(labels: NDArray[Any]) -> NDArray[Any]:
    """An object array of nothing but ints as int64; any other as it is."""
    if labels.dtype == object and set(map(type, labels)) == {int}:
        try:
            return labels.astype(np.int64)
        except OverflowError:
            pass
    return labels


def number(values: Sequence[Label] | NDArray[Any]) -> tuple[NDArray[np.int32], Labels]:
    """Each value's id in order of first sight, MISSING_ID for None and NaN; and the labels."""
    if isinstance(values, np.ndarray):
        if np.can_cast(values.dtype, np.int64) and values.dtype != bool:
            return _number_integers(values.astype(np.int64, copy=False))
        values = values.tolist()
    try:
        id_of = dict.fromkeys(values, MISSING_ID)
    except TypeError:
        culprit = next((value for value in values if not isinstance(value, Hashable)), values)
        raise TypeError(
            f"H holds a label that cannot be hashed, {brief(culprit)}; use ints, strings or tuples"
        ) from None
    if set(map(type, id_of)) <= {int, str}:
        present = labels = list(id_of)
    else:
        present = [label for label in id_of if not is_missing(label)]
        labels = [plain(label) for label in present]
    id_of.update(zip(present, count()))
    ids = np.fromiter(map(id_of.__getitem__, values), np.int32, len(values))
    return ids, Labels(narrowest(np.fromiter(labels, object)))


def _number_integers(values: NDArray[np.int64]) -> tuple[NDArray[np.int32], Labels]:
    lowest, highest = (int(values.min()), int(values.max())) if len(values) else (0, 0)
    span = highest - lowest + 1
    if span <= min(4 * len(values) + 2**20, MAX_ID):
        ids, distinct = number_by_first_sight(values, lowest, span)
        return ids, Labels(distinct)

    import pandas as pd

    codes, distinct = pd.factorize(values)
    return codes.astype(np.int32), Labels(distinct)


def is_missing(value: object) -> bool:
    if value is None:
        return True
    if isinstance(value, (float, np.floating)):
        return bool(value != value)
    pandas = sys.modules.get("pandas")
    return pandas is not None and (value is pandas.NA or value is pandas.NaT)


def plain(value: Any) -> Any:
    """A NumPy scalar as the Python value that it equals, also inside a tuple."""
    if isinstance(value, (np.number, np.bool_, np.str_, np.bytes_)):
        return value.item()
    return tuple(map(plain, value)) if type(value) is tuple else value
