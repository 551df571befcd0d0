"""Passes over a block of edges, which is one part of a hypergraph that lies on a cluster.

A block is plain arrays, with the edges' side alone: it is read from disk again and again. Each
pass therefore checks the ids as it goes.
"""

from libc.stdint cimport int64_t

from .common cimport index_t, largest_at, offset_t, prefetch, root_of

import numpy as np


cdef index_t largest_size(const index_t[::1] sizes, offset_t n_members) except -1:
    if np.min(sizes, initial=0) < 0 or np.sum(sizes, dtype=np.int64) != n_members:
        raise ValueError("the sizes must add up to the number of members")
    return np.max(sizes, initial=0)


def supports(
    const index_t[::1] sizes,
    const index_t[::1] needs,
    const index_t[::1] member,
    const index_t[::1] bounds,
    const index_t[::1] wanted,
):
    """For each node, its edges in which as many bounds reach its wanted level as the edge needs."""
    cdef index_t[::1] own = np.empty(largest_size(sizes, member.shape[0]) + 1, np.int32)
    # A node's three numbers share a line of the cache.
    cdef index_t[:, ::1] node = np.column_stack([bounds, wanted, np.zeros_like(wanted)])
    cdef offset_t edge, p = 0
    cdef index_t i, size, level, v
    if needs.shape[0] != sizes.shape[0]:
        raise ValueError("there must be one need for each edge")
    with nogil:
        for edge in range(sizes.shape[0]):
            size = sizes[edge]
            for i in range(size):
                if p + i + 32 < member.shape[0]:
                    prefetch(&node[0, 0] + 3 * <offset_t>member[p + i + 32])
                v = member[p + i]
                if not 0 <= v < node.shape[0]:
                    raise ValueError("a member is out of range")
                own[i] = node[v, 0]
            if size == 2:
                level = largest_at(&own[0], 2, needs[edge])
            elif size == 3:
                level = largest_at(&own[0], 3, needs[edge])
            else:
                level = largest_at(&own[0], size, needs[edge])
            for i in range(size):
                v = member[p + i]
                node[v, 2] += (level >= node[v, 1]) & (node[v, 1] > 0)
            p += size
    return node.base[:, 2].copy()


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
