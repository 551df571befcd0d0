"""Edges that are equal as sets: in the input, and as a peeling cuts them down."""

cimport cython
from libc.stdint cimport uint8_t, uint64_t

from .common cimport index_t, offset_t, prefetch, scramble
from .frontier cimport CountFrontier
from .heartbeat cimport Heartbeat, tick
from .incidence cimport Incidence, size_of

import numpy as np


@cython.final
cdef class EdgeSet:
    """A hash set of the edges with at least `min_size` members left, one of each kind.

    A hash is a sum over the members, so losing one updates it at once. Equal hashes are
    only a hint: the members are compared before two edges count as one.
    """

    cdef Incidence graph
    cdef Heartbeat heart
    cdef index_t min_size
    cdef uint64_t mask
    cdef uint64_t[::1] hash
    cdef index_t[::1] first_in_bucket, next_in_bucket, remaining
    cdef uint8_t[::1] held, gone, marked

    def __cinit__(self, Incidence graph not None, index_t min_size):
        cdef index_t edge
        cdef offset_t p
        self.graph = graph
        self.heart = Heartbeat()
        self.min_size = min_size
        self.mask = 2 ** int(graph.n_edges).bit_length() - 1
        self.first_in_bucket = np.full(self.mask + 1, -1, np.int32)
        self.next_in_bucket = np.empty(graph.n_edges, np.int32)
        self.hash = np.zeros(graph.n_edges, np.uint64)
        self.remaining = graph.sizes()
        self.held = np.zeros(graph.n_edges, np.uint8)
        self.gone = np.zeros(graph.n_nodes, np.uint8)
        self.marked = np.zeros(graph.n_nodes, np.uint8)
        with nogil:
            for edge in range(graph.n_edges):
                for p in range(graph.edge_start[edge], graph.edge_start[edge + 1]):
                    self.hash[edge] += scramble(graph.member[p])
                tick(self.heart, size_of(graph, edge))
            for edge in range(graph.n_edges):
                if edge < graph.n_edges - 8:
                    prefetch(&self.first_in_bucket[self.hash[edge + 8] & self.mask])
                self.admit(edge)
                tick(self.heart, size_of(graph, edge))

    cdef bint admit(self, index_t edge) noexcept nogil:
        """Add the edge, unless it is too small or its equal is there."""
        cdef uint64_t bucket = self.hash[edge] & self.mask
        cdef index_t other
        if self.remaining[edge] < self.min_size:
            return False
        other = self.first_in_bucket[bucket]
        while other >= 0:
            if self.hash[other] == self.hash[edge] and self.same_members(edge, other):
                return False
            other = self.next_in_bucket[other]
        self.next_in_bucket[edge] = self.first_in_bucket[bucket]
        self.first_in_bucket[bucket] = edge
        self.held[edge] = True
        return True

    cdef bint shrink(self, index_t edge, index_t node) noexcept nogil:
        """Take a node out of a held edge; return whether the edge is still held."""
        cdef index_t* link = &self.first_in_bucket[self.hash[edge] & self.mask]
        while link[0] != edge:
            link = &self.next_in_bucket[link[0]]
        link[0] = self.next_in_bucket[edge]
        self.held[edge] = False
        self.hash[edge] -= scramble(node)
        self.remaining[edge] -= 1
        return self.admit(edge)

    cdef bint same_members(self, index_t edge, index_t other) noexcept nogil:
        cdef index_t shared = 0
        cdef offset_t p
        for p in range(self.graph.edge_start[edge], self.graph.edge_start[edge + 1]):
            self.marked[self.graph.member[p]] = not self.gone[self.graph.member[p]]
        for p in range(self.graph.edge_start[other], self.graph.edge_start[other + 1]):
            shared += self.marked[self.graph.member[p]]
        for p in range(self.graph.edge_start[edge], self.graph.edge_start[edge + 1]):
            self.marked[self.graph.member[p]] = False
        return shared == self.remaining[edge] == self.remaining[other]


def distinct_edges(Incidence graph, index_t min_size):
    """Mark the first of each group of equal edges with at least `min_size` members."""
    return EdgeSet(graph, min_size).held.base.view(bool)


def distinct_coreness(Incidence graph, index_t min_size):
    """Coreness where edges need `min_size` members and equal ones count once."""
    cdef EdgeSet edges = EdgeSet(graph, min_size)
    cdef CountFrontier frontier = CountFrontier(graph, graph.degrees())
    cdef index_t node, edge
    cdef offset_t p
    with nogil:
        for edge in range(graph.n_edges):
            if not edges.held[edge]:
                frontier.drop_edges(&edge, 1)
        node = frontier.next_node()
        while node >= 0:
            edges.gone[node] = True
            for p in range(graph.node_start[node], graph.node_start[node + 1]):
                edge = graph.edge_at[p]
                if edges.held[edge] and not edges.shrink(edge, node):
                    frontier.drop_edges(&edge, 1)
                tick(edges.heart, 4)
            node = frontier.next_node()
    return frontier.levels()
