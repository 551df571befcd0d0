"""A (k,t)-hypercore from which nodes can be removed, and put back.

Slacks and degrees depend only on which nodes are gone, not on the order in which they went.
The undo log therefore holds nodes alone, and any of them can be put back at any time.
"""

cimport cython

from .common cimport offset_t, prefetch
from .heartbeat cimport tick
from .incidence cimport degree_of, prefetch_edges

import numpy as np

cdef enum:
    BATCH = 256
    TRAIL = 1 << 16


@cython.final
cdef class Collapse:
    """Edge e can lose slack[e] more members. The array is kept, and changed."""

    def __cinit__(self, Incidence graph not None, index_t[::1] slack not None, index_t k):
        cdef index_t node, edge
        cdef offset_t p
        if slack.shape[0] != graph.n_edges:
            raise ValueError("there must be one slack for each edge")
        self.graph = graph
        self.heart = Heartbeat()
        self.k = k
        self.slack = slack
        self.degree = graph.degrees()
        self.gone = np.zeros(graph.n_nodes, np.uint8)
        self.outdone_in = np.zeros(graph.n_nodes, np.int64)
        self.log = np.empty(graph.n_nodes, np.int32)
        self.trail = np.empty(TRAIL, np.int32)
        with nogil:
            for edge in range(graph.n_edges):
                if slack[edge] < 0:
                    for p in range(graph.edge_start[edge], graph.edge_start[edge + 1]):
                        self.degree[graph.member[p]] -= 1
            for node in range(graph.n_nodes):
                if self.degree[node] < k:
                    self.enter(node)
            self.cascade(0)
        self.n_outside = self.n_gone

    cdef void enter(self, index_t node) noexcept nogil:
        self.gone[node] = True
        self.log[self.n_gone] = node
        self.n_gone += 1

    cdef int shift(self, index_t node, index_t step) except -1 nogil:
        """Take the node out of its edges (step -1) or put it back (+1)."""
        cdef index_t turned[BATCH + 1]
        cdef index_t i, edge, other, n_turned, brink = 0 if step < 0 else -1
        cdef offset_t p, q, stop, start = self.graph.node_start[node]
        cdef offset_t end = self.graph.node_start[node + 1]
        while start < end:
            stop = min(start + BATCH, end)
            n_turned = 0
            for p in range(start, stop):
                if p + 16 < end:
                    prefetch(&self.slack[self.graph.edge_at[p + 16]])
                edge = self.graph.edge_at[p]
                turned[n_turned] = edge
                n_turned += self.slack[edge] == brink
                self.slack[edge] += step
            start = stop
            for i in range(n_turned):
                prefetch_edges(self.graph, turned, i, n_turned)
                edge = turned[i]
                for q in range(self.graph.edge_start[edge], self.graph.edge_start[edge + 1]):
                    other = self.graph.member[q]
                    self.degree[other] += step
                    self.trail[self.n_trail % TRAIL] = other
                    self.n_trail += 1
                    if (self.degree[other] < self.k) & (self.gone[other] == 0) & (step < 0):
                        self.enter(other)
        return tick(self.heart, degree_of(self.graph, node) + 1)

    cdef int cascade(self, index_t start) except -1 nogil:
        while start < self.n_gone:
            self.shift(self.log[start], -1)
            start += 1
        return 0

    cdef index_t take_out(self, index_t node) except -1 nogil:
        """Remove a node of the core; return how many nodes that removes in all."""
        cdef index_t start = self.n_gone
        if not 0 <= node < self.graph.n_nodes or self.gone[node]:
            raise ValueError("the node is not in the core")
        self.n_trail = 0
        self.enter(node)
        self.cascade(start)
        return self.n_gone - start

    cdef void undo_by_trail(self, index_t n_gone) noexcept nogil:
        cdef index_t node
        cdef offset_t p
        for p in range(<offset_t>self.n_trail):
            self.degree[self.trail[p]] += 1
        while self.n_gone > n_gone:
            self.n_gone -= 1
            node = self.log[self.n_gone]
            self.gone[node] = False
            for p in range(self.graph.node_start[node], self.graph.node_start[node + 1]):
                self.slack[self.graph.edge_at[p]] += 1

    cdef int undo_to(self, index_t n_gone) except -1 nogil:
        """Undo the last `take_out`, before which `n_gone` nodes were gone."""
        if self.n_trail <= TRAIL:
            self.undo_by_trail(n_gone)
        while self.n_gone > n_gone:
            self.n_gone -= 1
            self.shift(self.log[self.n_gone], 1)
            self.gone[self.log[self.n_gone]] = False
        return 0

    @property
    def reduction(self):
        return self.n_gone - self.n_outside

    @property
    def degrees(self):
        return np.asarray(self.degree)

    def core(self):
        """The nodes that remain."""
        return np.flatnonzero(self.gone.base == 0).astype(np.int32)

    def holds(self, index_t node):
        return not self.gone.base[node]

    def remove(self, index_t node):
        """Remove a node of the core, and return its followers."""
        cdef index_t start = self.n_gone
        with nogil:
            self.take_out(node)
        return self.log.base[start + 1:self.n_gone].copy()

    def keep_out_only(self, collapsers):
        """Put back every node that is in the core without these collapsers, which are gone."""
        cdef uint8_t[::1] pinned = np.zeros(self.graph.n_nodes, np.uint8)
        cdef index_t[::1] returning = self.log.base[self.n_outside:self.n_gone].copy()
        cdef index_t i, node, start
        pinned.base[collapsers] = True
        with nogil:
            self.n_gone = self.n_outside
            for i in range(returning.shape[0]):
                node = returning[i]
                if pinned[node]:
                    self.enter(node)
                else:
                    self.shift(node, 1)
                    self.gone[node] = False
            start = self.n_gone
            for i in range(returning.shape[0]):
                if not self.gone[returning[i]] and self.degree[returning[i]] < self.k:
                    self.enter(returning[i])
            self.cascade(start)

    def try_each(self, const index_t[::1] candidates, index_t limit):
        """How many nodes each candidate would remove, trying at most `limit` of them.

        One that is gone, or follows a candidate tried before and so cannot beat it, gets 0.
        """
        cdef index_t[::1] gains = np.zeros(candidates.shape[0], np.int32)
        cdef index_t i, j, node, start = self.n_gone
        self.n_calls += 1
        with nogil:
            for i in range(candidates.shape[0]):
                if limit == 0:
                    break
                node = candidates[i]
                if not self.gone[node] and self.outdone_in[node] != self.n_calls:
                    limit -= 1
                    gains[i] = self.take_out(node)
                    for j in range(start, self.n_gone):
                        self.outdone_in[self.log[j]] = self.n_calls
                    self.undo_to(start)
        return gains.base
