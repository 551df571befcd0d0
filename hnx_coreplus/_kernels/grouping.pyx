"""Linear-time numbering and grouping of integers, for building the incidence arrays."""

from libc.stdint cimport int64_t, uint8_t, uint64_t

from .common cimport index_t, offset_t

import numpy as np

ctypedef fused integer_t:
    index_t
    int64_t


def number_by_first_sight(const integer_t[:] values, int64_t lowest, index_t span):
    """Give each distinct value in [lowest, lowest + span) an id; return the ids and values."""
    ids = np.empty(values.shape[0], np.int32)
    distinct = np.empty(min(span, values.shape[0]), np.int64)
    cdef index_t[::1] id_at = ids
    cdef int64_t[::1] value_of = distinct
    cdef index_t[::1] id_plus_one = np.zeros(span, np.int32)
    cdef index_t count = 0
    cdef uint64_t slot
    cdef Py_ssize_t i
    with nogil:
        for i in range(values.shape[0]):
            slot = <uint64_t>values[i] - <uint64_t>lowest
            if slot >= <uint64_t>span:
                raise ValueError("a value lies outside the stated span")
            if id_plus_one[slot] == 0:
                value_of[count] = values[i]
                count += 1
                id_plus_one[slot] = count
            id_at[i] = id_plus_one[slot] - 1
    return ids, distinct[:count].copy()


def group_by(const index_t[::1] keys, index_t n_groups):
    """Stable counting sort: each group's offset, and the order (None if already sorted)."""
    offsets = np.zeros(<offset_t>n_groups + 1, np.int64)
    cdef offset_t[::1] cursor = offsets
    cdef offset_t[::1] source
    cdef bint in_order = True
    cdef index_t key, previous = 0
    cdef Py_ssize_t i
    with nogil:
        for i in range(keys.shape[0]):
            key = keys[i]
            if not 0 <= key < n_groups:
                raise ValueError("a key is out of range")
            cursor[key + 1] += 1
            in_order &= previous <= key
            previous = key
        for key in range(n_groups):
            cursor[key + 1] += cursor[key]
    if in_order:
        return offsets, None

    order = np.empty(keys.shape[0], np.int64)
    source = order
    cursor = offsets.copy()
    with nogil:
        for i in range(keys.shape[0]):
            source[cursor[keys[i]]] = i
            cursor[keys[i]] += 1
    return offsets, order


def first_mentions(index_t n_nodes, const offset_t[::1] edge_start, const index_t[::1] member):
    """Mark each node's first place in each edge. The arrays must be otherwise sound."""
    marks = np.empty(member.shape[0], np.uint8)
    cdef uint8_t[::1] is_first = marks
    cdef index_t[::1] last_edge = np.full(n_nodes, -1, np.int32)
    cdef index_t edge
    cdef offset_t p
    with nogil:
        for edge in range(edge_start.shape[0] - 1):
            for p in range(edge_start[edge], edge_start[edge + 1]):
                is_first[p] = last_edge[member[p]] != edge
                last_edge[member[p]] = edge
    return marks.view(bool)
