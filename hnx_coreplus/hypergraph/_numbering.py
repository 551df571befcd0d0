"""From the labels in users' data to ids, in order of first sight."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from itertools import chain
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._arguments import brief
from .._kernels.grouping import number_by_first_sight
from .._kernels.incidence import MAX_ID
from .._kernels.numbering import integer_members, number_members, number_objects
from ._labels import Label, Labels, is_missing, plain

MISSING_ID = -1

# An id for each value, and the label of each id.
Numbered: TypeAlias = tuple[NDArray[np.int32], Labels]


def number(values: Sequence[Label] | NDArray[Any]) -> Numbered:
    """None and NaN get MISSING_ID."""
    if not isinstance(values, np.ndarray):
        return number_lists((values if type(values) is list else list(values),), len(values))
    if np.can_cast(values.dtype, np.int64) and values.dtype != bool:
        return _number_integers(values.astype(np.int64, copy=False))
    objects = values.astype(object, copy=False)
    with _naming_the_unhashable(objects):
        return with_plain_labels(*number_objects(objects))


def number_lists(lists: tuple[Any, ...], n_values: int) -> Numbered:
    """Number the values in several lists or tuples, as if they stood in one."""
    integers = integer_members(lists, n_values)
    if integers is not None and (numbered := _number_compact(integers)):
        return numbered
    with _naming_the_unhashable(chain.from_iterable(lists)):
        return with_plain_labels(*number_members(lists, n_values))


def number_distinct(labels: list[Label]) -> Numbered:
    """The same for values that are known to differ, such as a dict's keys."""
    return with_plain_labels(np.arange(len(labels), dtype=np.int32), labels, set(map(type, labels)))


@contextmanager
def _naming_the_unhashable(values: Iterable[Any]) -> Iterator[None]:
    try:
        yield
    except TypeError as error:
        culprit = next((brief(v) for v in values if not isinstance(v, Hashable)), error)
        raise TypeError(
            f"H holds a label that cannot be hashed, {culprit}; use ints, strings or tuples"
        ) from None


def with_plain_labels(ids: NDArray[np.int32], distinct: list[Any], kinds: set[type]) -> Numbered:
    """Drop the missing ones among distinct values, and turn NumPy's scalars into Python's."""
    if not kinds <= {int, str}:
        ids, present = without(ids, Labels(distinct), np.fromiter(map(is_missing, distinct), bool))
        distinct = list(map(plain, present.values))
        kinds = set(map(type, distinct))
    if kinds == {int}:
        with suppress(OverflowError):
            return ids, Labels(np.fromiter(distinct, np.int64, len(distinct)))
    return ids, Labels(distinct)


def without(ids: NDArray[np.int32], labels: Labels, unwanted: NDArray[np.bool_]) -> Numbered:
    """Make the marked labels missing."""
    if not unwanted.any():
        return ids, labels
    new_id = np.append(np.where(unwanted, MISSING_ID, np.cumsum(~unwanted) - 1), MISSING_ID)
    return new_id.astype(np.int32)[ids], labels.take(np.flatnonzero(~unwanted))


def renumber(codes: NDArray[Any]) -> tuple[NDArray[np.int32], NDArray[np.int64]]:
    """Codes, of which -1 is a missing one, as ids; and each id's code."""
    ids, used = _number_integers(codes.astype(np.int64, copy=False))
    ids, used = without(ids, used, np.asarray(used.stored) == MISSING_ID)
    return ids, np.asarray(used.stored)


def _number_compact(values: NDArray[np.int64]) -> Numbered | None:
    """None unless a table with a place for every number in their range is worth its memory."""
    lowest, highest = (int(values.min()), int(values.max())) if len(values) else (0, 0)
    span = highest - lowest + 1
    if span > min(4 * len(values) + 2**20, MAX_ID):
        return None
    ids, distinct = number_by_first_sight(values, lowest, span)
    return ids, Labels(distinct)


def _number_integers(values: NDArray[np.int64]) -> Numbered:
    if numbered := _number_compact(values):
        return numbered

    import pandas as pd

    codes, distinct = pd.factorize(values)
    return codes.astype(np.int32), Labels(distinct)
