"""Neighbours in the clique expansion, and its cores, found without building it."""

cimport cython
from libc.stdint cimport int64_t

from .common cimport index_t, offset_t
from .frontier cimport CountFrontier, WeightFrontier
from .heartbeat cimport Heartbeat, tick
from .incidence cimport Incidence, degree_of, prefetch_edges, size_of

import numpy as np

from .frontier import weight_frontier


@cython.final
cdef class Neighbors:
    """Lists the nodes that share at least `min_shared` edges with a given one."""

    cdef Incidence graph
    cdef Heartbeat heart
    cdef index_t min_shared
    cdef index_t[::1] shared, found, found_shares

    def __cinit__(self, Incidence graph not None, index_t min_shared):
        self.graph = graph
        self.heart = Heartbeat()
        self.min_shared = min_shared
        self.shared = np.zeros(graph.n_nodes, np.int32)
        self.found = np.empty(graph.n_nodes + 1, np.int32)
        self.found_shares = np.empty(graph.n_nodes + 1, np.int32)

    cdef index_t gather(self, index_t node, offset_t horizon) except -1 nogil:
        """Fill `found` and return its length. Memberships up to `horizon` are read soon."""
        cdef index_t edge, other, i, count = 0, kept = 0
        cdef offset_t p, q
        for p in range(self.graph.node_start[node], self.graph.node_start[node + 1]):
            prefetch_edges(self.graph, &self.graph.edge_at[0], p, horizon)
            edge = self.graph.edge_at[p]
            for q in range(self.graph.edge_start[edge], self.graph.edge_start[edge + 1]):
                other = self.graph.member[q]
                self.found[count] = other
                count += self.shared[other] == 0
                self.shared[other] += 1
            tick(self.heart, size_of(self.graph, edge))
        for i in range(count):
            other = self.found[i]
            self.found[kept] = other
            self.found_shares[kept] = self.shared[other]
            kept += (self.shared[other] >= self.min_shared) & (other != node)
            self.shared[other] = 0
        return kept


def count_pairs(Incidence graph, int64_t limit):
    """The number of edges of the clique expansion, or some number above `limit`."""
    cdef Neighbors neighbors = Neighbors(graph, 1)
    cdef int64_t ends = 0
    cdef index_t node
    with nogil:
        for node in range(graph.n_nodes):
            ends += neighbors.gather(node, graph.n_incidences)
            if ends // 2 > limit:
                break
    return ends // 2


def shared_pairs(Incidence graph, index_t min_shared, int64_t limit):
    """Each node's neighbours that share `min_shared` edges with it, as offsets, ids and shares.

    None if there are more than `limit` pairs.
    """
    cdef Neighbors neighbors = Neighbors(graph, min_shared)
    cdef offset_t[::1] start = np.zeros(<offset_t>graph.n_nodes + 1, np.int64)
    cdef index_t[:, ::1] entries = np.empty((graph.n_nodes + 1, 2), np.int32)
    cdef index_t node, i, count
    with nogil:
        for node in range(graph.n_nodes):
            count = 0
            if degree_of(graph, node) >= min_shared:
                count = neighbors.gather(node, graph.n_incidences)
            start[node + 1] = start[node] + count
            if start[node + 1] // 2 > limit:
                with gil:
                    return None
            if start[node + 1] > entries.shape[0]:
                with gil:
                    entries = np.concatenate([entries, np.empty_like(entries)])
            for i in range(count):
                entries[start[node] + i, 0] = neighbors.found[i]
                entries[start[node] + i, 1] = neighbors.found_shares[i]
    ids, shares = entries.base[:start[graph.n_nodes]].T
    return start.base, ids.copy(), shares


def pair_coreness(Incidence graph, index_t min_shared):
    """Coreness in the graph of the pairs that share at least `min_shared` edges."""
    cdef Neighbors neighbors = Neighbors(graph, min_shared)
    cdef index_t[::1] degree = np.empty(graph.n_nodes, np.int32)
    cdef CountFrontier frontier = CountFrontier(graph, degree)
    cdef index_t node, count
    with nogil:
        for node in range(graph.n_nodes):
            degree[node] = neighbors.gather(node, graph.n_incidences)
        node = frontier.next_node()
        while node >= 0:
            count = neighbors.gather(node, graph.node_start[node + 1])
            frontier.lower_degrees(&neighbors.found[0], count)
            node = frontier.next_node()
    return frontier.levels()


def shared_edge_coreness(Incidence graph, index_t[::1] strengths not None):
    """Coreness where a pair weighs its shared edges. `strengths` are the weighted degrees."""
    cdef CountFrontier frontier = CountFrontier(graph, strengths)
    cdef Heartbeat heart = Heartbeat()
    cdef index_t node
    with nogil:
        node = frontier.next_node()
        while node >= 0:
            if degree_of(graph, node):
                # Each member of the node's edges loses one pair for each of them.
                frontier.drop_edges(&graph.edge_at[graph.node_start[node]], degree_of(graph, node))
            tick(heart, <int64_t>degree_of(graph, node) * graph.max_size)
            node = frontier.next_node()
    return frontier.levels()


def shared_weight_coreness(Incidence graph, weights):
    """Coreness where a pair weighs the sum of its shared edges' weights."""
    others = np.maximum(graph.sizes() - 1, 0).astype(np.int32)
    cdef WeightFrontier frontier = weight_frontier(graph, weights * others)
    cdef index_t[::1] n_others = others
    cdef double[::1] weight = weights.astype(np.float64)
    cdef Heartbeat heart = Heartbeat()
    cdef index_t node, edge
    cdef offset_t p
    with nogil:
        node = frontier.next_node()
        while node >= 0:
            for p in range(graph.node_start[node], graph.node_start[node + 1]):
                edge = graph.edge_at[p]
                if n_others[edge]:
                    n_others[edge] -= 1
                    frontier.lower_share(edge, weight[edge] * n_others[edge], weight[edge])
                tick(heart, size_of(graph, edge))
            node = frontier.next_node()
    return frontier.levels().astype(weights.dtype)
