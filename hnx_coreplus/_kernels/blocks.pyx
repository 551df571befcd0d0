"""Passes over a block of edges, which is one part of a hypergraph that lies on a cluster.

A block is plain arrays, with the edges' side alone: it is read from disk again and again. Each
pass therefore checks its arrays anew.
"""

from libc.stdint cimport int64_t, uint8_t, uint32_t

from .common cimport index_t, largest_at, offset_t, prefetch, root_of

import numpy as np

ctypedef fused level_t:
    uint8_t
    uint32_t

cdef enum:
    BATCH = 64


cdef inline void recount(
    const index_t* member,
    index_t size,
    index_t need,
    const level_t* levels,
    index_t* own,
    index_t* change,
) noexcept nogil:
    cdef index_t i, before, after
    for i in range(size):
        own[i], own[size + i] = levels[2 * <offset_t>member[i]], levels[2 * <offset_t>member[i] + 1]
    before, after = largest_at(own, size, need), largest_at(own + size, size, need)
    for i in range(size):
        change[member[i]] += (
            ((after >= own[size + i]) & (own[size + i] > 0)) - ((before >= own[i]) & (own[i] > 0))
        )


def support_changes(
    const index_t[::1] sizes,
    const index_t[::1] needs,
    const index_t[::1] member,
    const level_t[:, ::1] levels,
    const uint8_t[::1] moved,
):
    """How each node's support changes from the first column of levels to the second.

    A node above level 0 is supported by each edge in which as many members reach its level as the
    edge needs. `moved` has a bit for each node whose level differs, so other edges cost a glance.
    """
    cdef index_t[::1] change = np.zeros(levels.shape[0] + 1, np.int32)
    cdef index_t[::1] own = np.empty(2 * <offset_t>np.max(sizes, initial=0) + 1, np.int32)
    cdef offset_t edges[BATCH]
    cdef offset_t starts[BATCH]
    cdef offset_t edge = 0, p = 0, q
    cdef index_t i, size, node, n_found
    cdef uint8_t is_touched
    if (
        np.min(sizes, initial=0) < 0
        or np.sum(sizes, dtype=np.int64) != member.shape[0]
        or (len(member) and not 0 <= np.min(member) <= np.max(member) < levels.shape[0])
        or (len(needs), levels.shape[1]) != (len(sizes), 2)
        or 8 * moved.shape[0] < levels.shape[0]
    ):
        raise ValueError("the arrays of the block and of the levels do not fit together")
    with nogil:
        while edge < sizes.shape[0]:
            n_found = 0
            while edge < sizes.shape[0] and n_found < BATCH:
                is_touched = 0
                for q in range(p, p + sizes[edge]):
                    is_touched |= moved[member[q] >> 3] >> (member[q] & 7)
                if is_touched & 1:
                    edges[n_found], starts[n_found] = edge, p
                    n_found += 1
                    for q in range(p, p + sizes[edge]):
                        node = member[q]
                        prefetch(&levels[node, 0])
                        prefetch(&change[node])
                p += sizes[edge]
                edge += 1
            for i in range(n_found):
                size, q = sizes[edges[i]], starts[i]
                recount(&member[q], size, needs[edges[i]], &levels[0, 0], &own[0], &change[0])
    return change.base[:levels.shape[0]]


def join_regions(
    const index_t[::1] firsts, const index_t[::1] seconds, parents, weights, int64_t limit
):
    """Union-find over these pairs, in which no region outweighs the limit. Returns new arrays."""
    cdef index_t[::1] parent = np.array(parents, np.int32)
    cdef int64_t[::1] weight = np.array(weights, np.int64)
    cdef index_t first, second
    cdef offset_t i
    is_sound = len(firsts) == len(seconds) and len(parent) == len(weight)
    for ids in (np.asarray(firsts), np.asarray(seconds), parent.base):
        is_sound &= not len(ids) or 0 <= np.min(ids) <= np.max(ids) < len(parent)
    # A parent never comes after its child, which rules out cycles.
    if not is_sound or (parent.base > np.arange(len(parent))).any():
        raise ValueError("the pairs and the parents must be nodes")
    with nogil:
        for i in range(firsts.shape[0]):
            first, second = root_of(&parent[0], firsts[i]), root_of(&parent[0], seconds[i])
            if first != second and weight[first] + weight[second] <= limit:
                parent[max(first, second)] = min(first, second)
                weight[min(first, second)] = weight[first] + weight[second]
        for i in range(parent.shape[0]):
            parent[i] = parent[parent[i]]
    return parent.base, weight.base
