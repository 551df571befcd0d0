"""Shuffling by trades: two edges deal out again the members that they do not share (Curveball).

In a round, each edge goes through its places and trades with random edges that are no larger, as
many places at a time as the partner has. A large edge is thus renewed as fast as a small one, in
linear time. Who trades depends on the sizes alone, and a deal is uniform, so the uniform law stays.
"""

cimport cython
from libc.stdint cimport uint8_t, uint64_t

from .common cimport index_t, offset_t, prefetch, scramble, uniform
from .heartbeat cimport Heartbeat, tick
from .incidence cimport Incidence, size_of

import numpy as np

cdef enum:
    OUTSIDE, INSIDE, SHARED

cdef enum:
    AHEAD = 16


@cython.final
cdef class Trader:
    cdef Incidence graph
    cdef index_t[::1] member
    # Whether a node is in the edge whose turn it is.
    cdef uint8_t[::1] mark
    cdef offset_t[::1] places
    cdef uint64_t stream, n_draws
    # Partners are drawn early, so that their members can be requested.
    cdef double coming[AHEAD]

    def __cinit__(self, Incidence graph not None, uint64_t key):
        self.graph = graph
        self.member = graph.members.copy()
        self.mark = np.zeros(graph.n_nodes, np.uint8)
        self.places = np.empty(2 * <offset_t>graph.max_size + 1, np.int64)
        self.stream = scramble(key)
        for i in range(AHEAD):
            self.coming[i] = uniform(&self.stream)

    cdef inline index_t partner(self, index_t first, index_t count) noexcept nogil:
        cdef const offset_t* start = &self.graph.edge_start[first]
        cdef double drawn = self.coming[self.n_draws % AHEAD], fresh = uniform(&self.stream)
        self.coming[self.n_draws % AHEAD] = fresh
        self.n_draws += 1
        prefetch(start + <index_t>(fresh * count))
        fresh = self.coming[(self.n_draws + AHEAD // 2) % AHEAD]
        prefetch(&self.member[0] + start[<index_t>(fresh * count)])
        return first + <index_t>(drawn * count)

    cdef inline void trade(self, offset_t start, offset_t end, index_t partner) noexcept nogil:
        """Between these places of the marked edge and all of the partner's."""
        cdef index_t* member = &self.member[0]
        cdef uint8_t* mark = &self.mark[0]
        cdef offset_t* places = &self.places[0]
        cdef offset_t p, i, j, count = 0, n_theirs
        cdef offset_t first = self.graph.edge_start[partner]
        cdef offset_t last = self.graph.edge_start[partner + 1]
        cdef index_t node
        for p in range(first, last):
            places[count] = p
            count += mark[member[p]] == OUTSIDE
        n_theirs = count
        if n_theirs < last - first:
            for p in range(first, last):
                mark[member[p]] *= SHARED
        for p in range(start, end):
            places[count] = p
            count += mark[member[p]] == INSIDE
        if n_theirs < last - first:
            for p in range(first, last):
                mark[member[p]] //= SHARED

        for i in range(count - 1, n_theirs - 1, -1):
            j = <offset_t>(uniform(&self.stream) * (i + 1))
            node = member[places[j]]
            member[places[j]] = member[places[i]]
            member[places[i]] = node
            mark[node] = INSIDE
        for i in range(n_theirs):
            mark[member[places[i]]] = OUTSIDE

    cdef void take_turn(self, index_t edge, index_t first, index_t count) noexcept nogil:
        cdef offset_t p, stop
        cdef offset_t start = self.graph.edge_start[edge], end = self.graph.edge_start[edge + 1]
        cdef index_t partner
        for p in range(start, end):
            self.mark[self.member[p]] = INSIDE
        p = start
        while p < end:
            partner = self.partner(first, count)
            stop = min(p + size_of(self.graph, partner), end)
            if partner != edge:
                self.trade(p, stop, partner)
            p = stop
        for p in range(start, end):
            self.mark[self.member[p]] = OUTSIDE


def shuffled_members(Incidence graph, bint by_size, offset_t rounds, uint64_t key):
    """New members for edges that come in ascending size. With `by_size`, only equals trade."""
    cdef Trader trader = Trader(graph, key)
    cdef Heartbeat heart = Heartbeat()
    cdef index_t edge, group, first
    cdef offset_t _
    if (np.diff(graph.sizes()) < 0).any():
        raise ValueError("the edges must be sorted by size")
    # Group i is the edges from bounds[i] on, and the empty ones are in none.
    cdef const offset_t[::1] bounds = np.unique(np.cumsum(graph.edges_by_size()))
    with nogil:
        for _ in range(rounds):
            for group in range(bounds.shape[0] - 1):
                first = <index_t>bounds[group if by_size else 0]
                for edge in range(<index_t>bounds[group], <index_t>bounds[group + 1]):
                    trader.take_turn(edge, first, <index_t>bounds[group + 1] - first)
                    tick(heart, 4 * <offset_t>size_of(graph, edge))
    return trader.member.base
