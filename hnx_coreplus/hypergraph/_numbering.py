"""From the labels in users' data to ids, in order of first sight."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from itertools import chain, count
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._arguments import brief
from .._kernels.grouping import number_by_first_sight
from .._kernels.incidence import MAX_ID, check_counts
from .._kernels.objects import integers_in_lists, texts_in_array, texts_in_lists
from .._kernels.texts import TextNumbering
from ._labels import Label, Labels, TextLabels, is_missing, narrowest, plain

MISSING_ID = -1

# An id for each value, and the label of each id.
Numbered: TypeAlias = tuple[NDArray[np.int32], Labels]


def number(values: Sequence[Label] | NDArray[Any]) -> Numbered:
    """None and NaN get MISSING_ID."""
    if isinstance(values, np.ndarray):
        if np.can_cast(values.dtype, np.int64) and values.dtype != bool:
            return _number_integers(values.astype(np.int64, copy=False))
        if values.dtype == object and (found := texts_in_array(values, TextNumbering(len(values)))):
            return as_numbered(*found)
        values = values.tolist()
    return number_lists((values if type(values) is list else list(values),), len(values))


def number_lists(lists: tuple[Any, ...], n_values: int) -> Numbered:
    """Number the values in several lists or tuples, as if they stood in one."""
    integers = integers_in_lists(lists, n_values)
    if integers is not None and (numbered := _number_compact(integers)):
        return numbered
    if found := texts_in_lists(lists, TextNumbering(n_values)):
        return as_numbered(*found)
    values = list(chain.from_iterable(lists))
    try:
        id_of = dict.fromkeys(values, MISSING_ID)
    except TypeError as error:
        culprit = next((brief(v) for v in values if not isinstance(v, Hashable)), error)
        raise TypeError(
            f"H holds a label that cannot be hashed, {culprit}; use ints, strings or tuples"
        ) from None
    distinct = list(id_of)
    id_of.update(zip(distinct, count()))
    return _with_plain_labels(np.fromiter(map(id_of.__getitem__, values), np.int32), distinct)


def number_distinct(labels: list[Label]) -> Numbered:
    """The same for values that are known to differ, such as a dict's keys."""
    if found := texts_in_lists((labels,), TextNumbering(len(labels), are_distinct=True)):
        return as_numbered(*found)
    return _with_plain_labels(np.arange(len(labels), dtype=np.int32), labels)


def number_codes(codes: NDArray[Any], categories: NDArray[Any]) -> Numbered:
    """The same for positions among distinct categories, of which -1 is a missing one."""
    ids, used = renumber(codes, len(categories))
    numbering = TextNumbering(len(used), are_distinct=True)
    if categories.dtype == object and (found := texts_in_array(categories, numbering, used)):
        return relabeled(ids, as_numbered(*found))
    return relabeled(ids, number_distinct(categories[used].tolist()))


def as_numbered(
    ids: NDArray[np.int32], data: NDArray[np.uint8], start: NDArray[np.int64]
) -> tuple[NDArray[np.int32], TextLabels]:
    return ids, TextLabels(data, start)


def _with_plain_labels(ids: NDArray[np.int32], distinct: list[Any]) -> Numbered:
    """Drop the missing ones among distinct values, and turn NumPy's scalars into Python's."""
    if not set(map(type, distinct)) <= {int, str}:
        ids, present = without(ids, Labels(distinct), np.fromiter(map(is_missing, distinct), bool))
        distinct = list(map(plain, present.values))
    return ids, Labels(narrowest(np.fromiter(distinct, object, len(distinct))))


def relabeled(ids: NDArray[np.int32], entries: Numbered) -> Numbered:
    """Ids of entries, which have been numbered in their turn, as ids of the entries' labels."""
    entry_ids, labels = entries
    if len(labels) == len(entry_ids):
        return ids, labels
    return np.append(entry_ids, np.int32(MISSING_ID))[ids], labels


def without(ids: NDArray[np.int32], labels: Labels, unwanted: NDArray[np.bool_]) -> Numbered:
    """Make the marked labels missing."""
    if not unwanted.any():
        return ids, labels
    new_id = np.append(np.where(unwanted, MISSING_ID, np.cumsum(~unwanted) - 1), MISSING_ID)
    return new_id.astype(np.int32)[ids], labels.take(np.flatnonzero(~unwanted))


def renumber(codes: NDArray[Any], n_codes: int) -> tuple[NDArray[np.int32], NDArray[np.int64]]:
    """Codes from 0, and -1 for a missing one, as ids; and each id's code."""
    check_counts(n_codes, 0)
    ids, used = number_by_first_sight(codes.astype(np.int32, copy=False), MISSING_ID, n_codes + 1)
    is_missing_code = used == MISSING_ID
    return without(ids, Labels(used), is_missing_code)[0], used[~is_missing_code]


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
