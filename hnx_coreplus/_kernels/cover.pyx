"""A set of chosen nodes, with what each other node would add to the edges it covers."""

cimport cython
from libc.stdint cimport int64_t, uint8_t

from .common cimport index_t, offset_t
from .heap cimport Heap
from .heartbeat cimport Heartbeat, tick
from .incidence cimport Incidence, size_of

import numpy as np


@cython.final
cdef class Cover:
    """Edge e is covered by missing[e] chosen members. `by_rank` orders nodes of equal gain."""

    cdef Incidence graph
    cdef Heartbeat heart
    cdef readonly int64_t covered
    cdef index_t[::1] missing, gain, by_rank, rank
    cdef uint8_t[::1] chosen
    # The unchosen nodes by gain. Those in `stale` are put right only when the best is wanted.
    cdef Heap heap
    cdef uint8_t[::1] is_stale
    cdef index_t[::1] stale
    cdef index_t n_stale

    def __cinit__(self, Incidence graph not None, missing, by_rank):
        cdef index_t edge, node
        self.graph = graph
        self.heart = Heartbeat()
        self.missing = missing.astype(np.int32)
        self.by_rank = by_rank.astype(np.int32)
        rank = np.empty(graph.n_nodes, np.int32)
        rank[by_rank] = np.arange(graph.n_nodes)
        self.rank = rank
        self.gain = np.zeros(graph.n_nodes, np.int32)
        self.chosen = np.zeros(graph.n_nodes, np.uint8)
        self.heap = Heap(graph.n_nodes)
        self.is_stale = np.zeros(graph.n_nodes, np.uint8)
        self.stale = np.empty(graph.n_nodes, np.int32)
        with nogil:
            for node in range(graph.n_nodes):
                self.make_stale(node)
            for edge in range(graph.n_edges):
                self.covered += self.missing[edge] <= 0
                if self.missing[edge] == 1:
                    self.offer(edge, 1)

    cdef inline void make_stale(self, index_t node) noexcept nogil:
        if not self.is_stale[node]:
            self.is_stale[node] = True
            self.stale[self.n_stale] = node
            self.n_stale += 1

    cdef int offer(self, index_t edge, index_t change) except -1 nogil:
        cdef offset_t p
        for p in range(self.graph.edge_start[edge], self.graph.edge_start[edge + 1]):
            self.gain[self.graph.member[p]] += change
            self.make_stale(self.graph.member[p])
        return tick(self.heart, size_of(self.graph, edge))

    cdef int toggle(self, index_t node) except -1 nogil:
        """Choose the node, or let it go."""
        cdef index_t edge, before, step = 1 if self.chosen[node] else -1
        cdef offset_t p
        self.chosen[node] = not self.chosen[node]
        self.make_stale(node)
        for p in range(self.graph.node_start[node], self.graph.node_start[node + 1]):
            edge = self.graph.edge_at[p]
            before = self.missing[edge]
            self.missing[edge] = before + step
            self.covered += (before + step <= 0) - (before <= 0)
            if before == 1 or before + step == 1:
                self.offer(edge, -1 if before == 1 else 1)
        return tick(self.heart, 16)

    cdef index_t best(self) noexcept nogil:
        """The unchosen node that adds most. There must be one."""
        cdef index_t node
        while self.n_stale:
            self.n_stale -= 1
            node = self.stale[self.n_stale]
            self.is_stale[node] = False
            if self.chosen[node]:
                self.heap.discard(self.rank[node])
            else:
                self.heap.put(self.rank[node], -self.gain[node])
        return self.by_rank[self.heap.item[0]]

    def choose(self, const index_t[::1] nodes):
        """Add these unchosen nodes, and return the number of covered edges after each."""
        cdef int64_t[::1] curve = np.empty(nodes.shape[0], np.int64)
        cdef Py_ssize_t i
        with nogil:
            for i in range(nodes.shape[0]):
                self.toggle(nodes[i])
                curve[i] = self.covered
        return curve.base

    def choose_greedily(self, index_t count):
        """Add the best node `count` times, and return them. Enough must be left."""
        cdef index_t[::1] nodes = np.empty(count, np.int32)
        cdef index_t i
        with nogil:
            for i in range(count):
                nodes[i] = self.best()
                self.toggle(nodes[i])
        return nodes.base

    def swap(self, index_t[::1] nodes):
        """Exchange the chosen `nodes`, in place, until no single exchange covers more."""
        cdef Py_ssize_t i = 0, unchanged = 0
        cdef index_t rival
        with nogil:
            while unchanged < nodes.shape[0]:
                self.toggle(nodes[i])
                rival = self.best()
                unchanged += 1
                if self.gain[rival] > self.gain[nodes[i]]:
                    nodes[i] = rival
                    unchanged = 1
                self.toggle(nodes[i])
                i = (i + 1) % nodes.shape[0]
