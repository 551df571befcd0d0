"""Breadth-first searches from 256 sources at once, each of which is a bit in four words.

Distances are symmetric, so a node adds up its distances from the sources as they reach it. A step
goes from nodes to their edges and on to the members, which needs no line graph.
"""

cimport cython
from libc.stdint cimport int64_t, uint8_t, uint64_t
from libc.string cimport memset

from .common cimport index_t, offset_t, prefetch
from .heartbeat cimport Heartbeat, tick
from .incidence cimport Incidence, degree_of, size_of

import numpy as np

cdef enum:
    WORDS = 4

SOURCES_AT_ONCE = 64 * WORDS

# Which searches have been here, and which are arriving. Together they fill one cache line.
cdef struct Visits:
    uint64_t seen[WORDS]
    uint64_t arriving[WORDS]


cdef inline int count_bits(uint64_t x) noexcept nogil:
    x -= (x >> 1) & 0x5555555555555555ULL
    x = (x & 0x3333333333333333ULL) + ((x >> 2) & 0x3333333333333333ULL)
    return <int>((((x + (x >> 4)) & 0x0F0F0F0F0F0F0F0FULL) * 0x0101010101010101ULL) >> 56)


@cython.final
cdef class Side:
    """The nodes or the edges, with lists of those that a search is at and that any has met."""

    cdef object memory
    cdef Visits* visits
    cdef index_t[::1] active, met
    cdef uint8_t[::1] is_active, is_met
    cdef index_t n_active, n_met

    def __cinit__(self, index_t count):
        cdef uint8_t[::1] memory = np.zeros((<int64_t>count + 2) * sizeof(Visits), np.uint8)
        self.memory = memory
        self.visits = <Visits*>&memory[64 - <size_t>&memory[0] % 64]
        self.active = np.empty(count + 1, np.int32)
        self.met = np.empty(count + 1, np.int32)
        self.is_active = np.zeros(count, np.uint8)
        self.is_met = np.zeros(count, np.uint8)

    cdef inline void send(self, const index_t* to, index_t count, uint64_t* bits) noexcept nogil:
        cdef uint8_t* is_active = &self.is_active[0]
        cdef index_t* active = &self.active[0]
        cdef Visits* visits = self.visits
        cdef index_t i, word, item, n_active = self.n_active
        for i in range(count):
            if i + 8 < count:
                prefetch(&visits[to[i + 8]])
            item = to[i]
            for word in range(WORDS):
                visits[item].arriving[word] |= bits[word]
            active[n_active] = item
            n_active += not is_active[item]
            is_active[item] = True
        self.n_active = n_active

    cdef inline bint receive(self, index_t place, uint64_t* bits) noexcept nogil:
        """Put the searches that are new to an active item into `bits`; false if there is none."""
        cdef index_t word, item = self.active[place]
        cdef Visits* visits = &self.visits[item]
        cdef uint64_t any_new = 0
        if place + 8 < self.n_active:
            prefetch(&self.visits[self.active[place + 8]])
        for word in range(WORDS):
            bits[word] = visits.arriving[word] & ~visits.seen[word]
            visits.seen[word] |= bits[word]
            any_new |= bits[word]
        self.is_active[item] = False
        self.met[self.n_met] = item
        self.n_met += not self.is_met[item]
        self.is_met[item] = True
        return any_new != 0

    cdef void forget(self) noexcept nogil:
        cdef index_t i
        for i in range(self.n_met):
            memset(&self.visits[self.met[i]], 0, sizeof(Visits))
            self.is_met[self.met[i]] = False
        self.n_met = 0


def distance_sums(Incidence graph, bint is_adjacency, const index_t[::1] sources, Heartbeat heart):
    """For each node, over the sources that reach it: the sums of d and of 1/d, and the largest d.

    With `is_adjacency`, edge v lists the neighbours of node v.
    """
    cdef Side nodes = Side(graph.n_nodes), edges = Side(graph.n_edges)
    cdef double[:, ::1] sums = np.zeros((graph.n_nodes, 3))
    cdef uint64_t bits[WORDS]
    cdef Py_ssize_t first = 0, lane
    cdef index_t i, node, edge, word, level, count
    cdef offset_t start
    cdef double reciprocal
    if len(sources) and not 0 <= np.min(sources) <= np.max(sources) < graph.n_nodes:
        raise ValueError("a source is out of range")
    if is_adjacency and graph.n_edges != graph.n_nodes:
        raise ValueError("an adjacency has one edge for each node")
    with nogil:
        while first < sources.shape[0]:
            for lane in range(min(64 * WORDS, sources.shape[0] - first)):
                memset(bits, 0, sizeof(bits))
                bits[lane // 64] = 1ULL << (lane % 64)
                nodes.send(&sources[first + lane], 1, bits)
            level = 0
            while nodes.n_active:
                reciprocal = 1.0 / level if level else 0
                for i in range(nodes.n_active):
                    if not nodes.receive(i, bits):
                        continue
                    node, count = nodes.active[i], 0
                    for word in range(WORDS):
                        count += count_bits(bits[word])
                    sums[node, 0] += <double>count * level
                    sums[node, 1] += count * reciprocal
                    sums[node, 2] = max(sums[node, 2], level)
                    if is_adjacency:
                        edges.send(&node, 1, bits)
                    elif degree_of(graph, node):
                        start = graph.node_start[node]
                        edges.send(&graph.edge_at[start], degree_of(graph, node), bits)
                    tick(heart, degree_of(graph, node) + 1)
                nodes.n_active = 0
                for i in range(edges.n_active):
                    edge = edges.active[i]
                    if edges.receive(i, bits) and size_of(graph, edge):
                        start = graph.edge_start[edge]
                        nodes.send(&graph.member[start], size_of(graph, edge), bits)
                edges.n_active = 0
                level += 1
            nodes.forget()
            edges.forget()
            first += 64 * WORDS
            heart.done = min(first, sources.shape[0])
    return sums.base
