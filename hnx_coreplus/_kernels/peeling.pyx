"""The one peeling behind the (k,t)-, the (k;ℓ)- and the classic core.

They differ only in `needs`: needs[s] members keep an edge of size s alive. Nodes and edges
leave in batches, so that memory can be requested well before it is read.
"""

cimport cython

from .common cimport index_t, offset_t, prefetch
from .frontier cimport CountFrontier, Frontier
from .heartbeat cimport Heartbeat, tick
from .incidence cimport Incidence, size_of

import numpy as np

from .frontier import weight_frontier

cdef enum:
    BATCH = 2048


@cython.final
cdef class Peeling:
    cdef Incidence graph
    cdef Frontier frontier
    cdef Heartbeat heart
    # How many more members an edge can lose; it is dead below 0.
    cdef index_t[::1] slack
    cdef index_t struck[BATCH]
    cdef Py_ssize_t n_struck

    def __cinit__(self, Incidence graph not None, const index_t[::1] needs not None, weights):
        cdef index_t edge
        if needs.shape[0] <= graph.max_size or np.min(needs) < 1:
            raise ValueError("every edge size must need at least one member")
        self.graph = graph
        self.heart = Heartbeat()
        if weights is None:
            self.frontier = CountFrontier(graph, graph.degrees())
        else:
            self.frontier = weight_frontier(graph, weights)
        # An edge that is too small from the start is struck once, with nothing to spare.
        self.slack = np.empty(graph.n_edges, np.int32)
        with nogil:
            for edge in range(graph.n_edges):
                self.slack[edge] = size_of(graph, edge) - needs[size_of(graph, edge)]
                if self.slack[edge] < 0:
                    self.slack[edge] = 0
                    self.strike(edge)
            self.apply_strikes()

    cdef inline int strike(self, index_t edge) except -1 nogil:
        """Note that the edge has one member less to spare."""
        self.struck[self.n_struck] = edge
        self.n_struck += 1
        return self.apply_strikes() if self.n_struck == BATCH else 0

    cdef int apply_strikes(self) except -1 nogil:
        cdef Py_ssize_t i, n_dead = 0, count = self.n_struck
        cdef index_t edge
        for i in range(count):
            if i + 24 < count:
                prefetch(&self.slack[self.struck[i + 24]])
            edge = self.struck[i]
            self.struck[n_dead] = edge
            n_dead += self.slack[edge] == 0
            self.slack[edge] -= self.slack[edge] >= 0
        self.n_struck = 0
        self.frontier.drop_edges(self.struck, n_dead)
        return tick(self.heart, count + 1)

    cdef int peel_round(self) except -1 nogil:
        """Remove the nodes that are queued now, which may queue others."""
        cdef Py_ssize_t i, end = self.frontier.tail
        cdef index_t* queue = &self.frontier.queue[0]
        cdef offset_t p
        for i in range(self.frontier.head, end):
            if i + 8 < end:
                prefetch(&self.graph.node_start[queue[i + 8]])
            if i + 4 < end and self.graph.n_incidences:
                prefetch(&self.graph.edge_at[0] + self.graph.node_start[queue[i + 4]])
            for p in range(self.graph.node_start[queue[i]], self.graph.node_start[queue[i] + 1]):
                self.strike(self.graph.edge_at[p])
        self.frontier.head = end
        return self.apply_strikes()

    cdef int peel(self, index_t mark) except -1 nogil:
        """Remove nodes until none is queued, and stamp them."""
        while self.frontier.head < self.frontier.tail:
            self.peel_round()
        self.frontier.stamp(mark)
        return 0


def coreness(Incidence graph, needs, weights=None):
    """Each node's highest k (the paper's Algorithm 2), of the weights' type if there are any."""
    cdef Peeling peeling = Peeling(graph, needs, weights)
    cdef index_t level
    with nogil:
        level = peeling.frontier.open_next_level()
        while level >= 0:
            peeling.peel(level)
            level = peeling.frontier.open_next_level()
    levels = peeling.frontier.levels()
    return levels if weights is None else levels.astype(weights.dtype)


def leaving_rounds(Incidence graph, needs, double k, weights=None):
    """The round, from 1, in which each node leaves the k-core, or STAYED (Algorithm 1)."""
    cdef Peeling peeling = Peeling(graph, needs, weights)
    cdef index_t round_number = 0
    with nogil:
        peeling.frontier.open_below(k)
        while peeling.frontier.head < peeling.frontier.tail:
            round_number += 1
            peeling.frontier.stamp(round_number)
            peeling.peel_round()
    return peeling.frontier.stamps.base


def last_thresholds(Incidence graph, ladder, double k, weights=None):
    """The last threshold at which each node is in the k-core, or -1 (Algorithm 3).

    Passing a/s takes one spare member from every edge of size s. That happens s - 1 times to
    each, so the whole sweep is linear and needs no priority queue.
    """
    cdef Peeling peeling = Peeling(graph, np.full(graph.max_size + 1, 2, np.int32), weights)
    cdef const offset_t[::1] rung_start = ladder.rung_offsets, size_start = ladder.size_offsets
    cdef const index_t[::1] rung_size = ladder.rung_sizes, edge_of_size = ladder.edges_by_size
    cdef index_t rung, last_rung = <index_t>rung_start.shape[0] - 2
    cdef offset_t i, p
    with nogil:
        peeling.frontier.open_below(k)
        peeling.peel(-1)
        for rung in range(last_rung):
            for i in range(rung_start[rung], rung_start[rung + 1]):
                for p in range(size_start[rung_size[i]], size_start[rung_size[i] + 1]):
                    peeling.strike(edge_of_size[p])
            peeling.apply_strikes()
            peeling.peel(rung)
    return np.minimum(peeling.frontier.stamps.base, last_rung)
