"""Peeling by distinct neighbours, where an edge dies with its first member.

Exact counts would need a counter for every pair. In their place, a node keeps a lower bound.
Counting its neighbours credits each to the first edge that shows it, and stops once there are
plenty; when an edge dies, only that credit is lost. A node is counted again only when its bound
falls under k. Memory is linear in the incidences.
"""

cimport cython
from libc.stdint cimport INT32_MAX, int64_t, uint8_t, uint32_t

from .common cimport index_t, offset_t, prefetch
from .heartbeat cimport Heartbeat, tick
from .incidence cimport Incidence, size_of

import numpy as np

cdef enum:
    LARGE_EDGE = 64
    CHUNK = 32
    GONE = -1

cdef struct Node:
    int64_t reach    # the other members of its edges, with repeats: an upper bound
    index_t bound    # the credit of its live edges; GONE once it has left
    index_t degree


@cython.final
cdef class NeighborPeeling:
    cdef Incidence graph
    cdef Heartbeat heart
    cdef int64_t[:, ::1] node_memory
    cdef Node* node
    cdef index_t[::1] credit, coreness
    cdef uint8_t[::1] alive, suspected
    # A node's edges, less the first n_dropped, which are dead. Those with credit come first.
    cdef index_t[::1] edges_of, n_dropped
    cdef uint32_t[::1] seen
    cdef uint32_t count_number
    # A ring of the nodes that may fall short.
    cdef index_t[::1] suspects, survivors, scratch
    cdef Py_ssize_t head, n_suspects, n_survivors
    cdef index_t k, d

    def __cinit__(self, Incidence graph not None):
        cdef index_t edge, size
        cdef offset_t p
        cdef Node* node
        self.graph = graph
        self.heart = Heartbeat()
        self.node_memory = np.zeros((graph.n_nodes + 1, 2), np.int64)
        self.node = <Node*>&self.node_memory[0, 0]
        self.credit = np.zeros(graph.n_incidences, np.int32)
        self.coreness = np.full(graph.n_nodes, INT32_MAX, np.int32)
        self.alive = (graph.sizes() >= 2).view(np.uint8)
        self.suspected = np.zeros(graph.n_nodes, np.uint8)
        self.edges_of = graph.memberships.copy()
        self.n_dropped = np.zeros(graph.n_nodes, np.int32)
        self.seen = np.zeros(graph.n_nodes, np.uint32)
        self.suspects = np.empty(graph.n_nodes, np.int32)
        self.survivors = np.arange(graph.n_nodes, dtype=np.int32)
        self.n_survivors = graph.n_nodes
        self.scratch = np.empty(np.max(graph.degrees(), initial=0) + 1, np.int32)
        with nogil:
            for edge in range(graph.n_edges):
                size = size_of(graph, edge)
                for p in range(graph.edge_start[edge], graph.edge_start[edge + 1]):
                    if p + 24 < graph.n_incidences:
                        prefetch(&self.node[graph.member[p + 24]])
                    node = &self.node[graph.member[p]]
                    node.reach += size - 1
                    node.degree += size >= 2
                    # A large edge is credited unread, so that it is not read for each member.
                    if size > LARGE_EDGE and node.bound == 0:
                        node.bound = self.credit[p] = size - 1
                tick(self.heart, size)

    cdef inline void suspect(self, index_t v) noexcept nogil:
        cdef Py_ssize_t place = self.head + self.n_suspects
        self.suspects[place if place < self.graph.n_nodes else place - self.graph.n_nodes] = v
        self.suspected[v] = True
        self.n_suspects += 1

    cdef index_t live_edges(self, const index_t* edges, index_t count, index_t* out) noexcept nogil:
        cdef index_t i, n_live = 0
        for i in range(count):
            out[n_live] = edges[i]
            n_live += self.alive[edges[i]]
        for i in range(min(n_live, <index_t>CHUNK)):
            prefetch(&self.graph.edge_start[out[i]])
        for i in range(min(n_live, <index_t>CHUNK)):
            prefetch(&self.graph.member[self.graph.edge_start[out[i]]])
            prefetch(&self.credit[self.graph.edge_start[out[i]]])
        return n_live

    cdef index_t recount(self, index_t v) except -1 nogil:
        """Renew the node's bound. It is exact if it is under k."""
        cdef offset_t p, own = 0, first = self.graph.node_start[v] + self.n_dropped[v]
        cdef offset_t read = first, end = self.graph.node_start[v + 1]
        cdef int64_t plenty = 3 * <int64_t>self.k + 8
        cdef index_t old_credit = self.node[v].bound, count = 0, n_read = 0, n_witnesses = 0
        cdef index_t i, edge, other, new, n_live
        cdef index_t* kept = &self.scratch[0]
        cdef uint32_t number = self.count_number + 1
        if number == 0:
            self.seen[:] = 0
            number = 1
        self.count_number = self.seen[v] = number

        while read < end and (count < plenty or old_credit):
            i = <index_t>min(end - read, <offset_t>CHUNK)
            n_live = self.live_edges(&self.edges_of[read], i, kept + n_read)
            read += i
            for i in range(n_read, n_read + n_live):
                edge = kept[i]
                new = 0
                for p in range(self.graph.edge_start[edge], self.graph.edge_start[edge + 1]):
                    other = self.graph.member[p]
                    new += self.seen[other] != number
                    self.seen[other] = number
                    own = p if other == v else own
                old_credit -= self.credit[own]
                self.credit[own] = new
                count += new
                kept[i] = kept[n_witnesses]
                kept[n_witnesses] = edge
                n_witnesses += new > 0
                tick(self.heart, size_of(self.graph, edge))
            n_read += n_live

        for i in range(n_read):
            self.edges_of[read - n_read + i] = kept[i]
        self.n_dropped[v] += <index_t>(read - first) - n_read
        self.node[v].bound = count
        return count

    cdef int remove(self, index_t v) except -1 nogil:
        cdef offset_t p, read = self.graph.node_start[v] + self.n_dropped[v]
        cdef offset_t end = self.graph.node_start[v + 1]
        cdef index_t dying[CHUNK + 1]
        cdef index_t i, edge, size, other
        cdef Node* node
        self.coreness[v] = self.k - 1
        while read < end and self.node[v].degree:
            size = <index_t>min(end - read, <offset_t>CHUNK)
            read += size
            for i in range(self.live_edges(&self.edges_of[read - size], size, dying)):
                edge = dying[i]
                self.alive[edge] = False
                size = size_of(self.graph, edge)
                for p in range(self.graph.edge_start[edge], self.graph.edge_start[edge + 1]):
                    other = self.graph.member[p]
                    node = &self.node[other]
                    node.reach -= size - 1
                    node.bound -= self.credit[p]
                    node.degree -= 1
                    if (node.bound < self.k or node.degree < self.d) and not self.suspected[other]:
                        self.suspect(other)
                tick(self.heart, size)
        self.node[v].bound = GONE
        return 0

    cdef int peel(self, index_t k, index_t d) except -1 nogil:
        """Remove nodes until all have k neighbours and d edges."""
        cdef Py_ssize_t i
        cdef index_t v
        self.k, self.d = k, d
        for i in range(self.n_survivors):
            v = self.survivors[i]
            if self.node[v].bound < k or self.node[v].degree < d:
                self.suspect(v)
        tick(self.heart, self.n_survivors)
        while self.n_suspects:
            v = self.suspects[self.head]
            self.head = self.head + 1 if self.head + 1 < self.graph.n_nodes else 0
            self.n_suspects -= 1
            if self.node[v].degree < d or self.node[v].reach < k or self.recount(v) < k:
                self.remove(v)
            else:
                self.suspected[v] = False
        return 0

    cdef index_t safe_level(self, bint with_degree) noexcept nogil:
        """Forget the nodes that left, and return a k that all the others are known to meet."""
        cdef Py_ssize_t i, kept = 0
        cdef index_t v, lowest = INT32_MAX
        for i in range(self.n_survivors):
            v = self.survivors[i]
            if self.node[v].bound != GONE:
                self.survivors[kept] = v
                kept += 1
                lowest = min(lowest, self.node[v].bound)
                if with_degree:
                    lowest = min(lowest, self.node[v].degree)
        self.n_survivors = kept
        return lowest


def neighbor_coreness(Incidence graph, bint with_degree):
    """Each node's highest k, where it needs k neighbours and, `with_degree`, k edges too."""
    cdef NeighborPeeling peeling = NeighborPeeling(graph)
    cdef index_t level
    with nogil:
        level = peeling.safe_level(with_degree)
        while peeling.n_survivors:
            peeling.peel(level + 1, level + 1 if with_degree else 0)
            level = peeling.safe_level(with_degree)
    return peeling.coreness.base


def neighbor_core(Incidence graph, index_t k, index_t d):
    """Mark the nodes that keep k neighbours and d edges."""
    cdef NeighborPeeling peeling = NeighborPeeling(graph)
    with nogil:
        peeling.peel(k, d)
    return peeling.coreness.base == INT32_MAX
