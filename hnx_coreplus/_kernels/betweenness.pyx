"""Brandes' algorithm, without the graph of all neighbours.

A sum over a node's neighbours is a sum over its edges' members, in which a neighbour that shares c
edges comes up c times. So the search walks the incidences, and corrects by 1 - c for the pairs
with c > 1, which are few. Without any edges, the pairs alone are the graph, with factors of 1.
"""

cimport cython
from libc.stdint cimport uint8_t

from .common cimport index_t, offset_t
from .heartbeat cimport Heartbeat, tick
from .incidence cimport Incidence, degree_of, size_of

import numpy as np


@cython.final
cdef class Brandes:
    cdef Incidence graph, pairs
    cdef const float[::1] factor
    cdef Heartbeat heart
    # Nodes and edges in the order of the search. Level i begins at node_from[i] and edge_from[i].
    cdef index_t[::1] nodes, edges, node_from, edge_from
    cdef uint8_t[::1] node_is_met, edge_is_met
    # `signal` is zero outside the one level that is being summed over.
    cdef double[::1] paths, signal, edge_sum, dependency

    def __cinit__(self, Incidence graph not None, Incidence pairs not None, factor, heart):
        if not graph.n_nodes == pairs.n_nodes == pairs.n_edges or len(factor) != pairs.n_incidences:
            raise ValueError("the pairs must have one edge for each node, and a factor each")
        self.graph, self.pairs, self.factor, self.heart = graph, pairs, factor, heart
        self.nodes = np.empty(graph.n_nodes + 1, np.int32)
        self.edges = np.empty(graph.n_edges + 1, np.int32)
        self.node_from = np.empty(<offset_t>graph.n_nodes + 2, np.int32)
        self.edge_from = np.empty(<offset_t>graph.n_nodes + 2, np.int32)
        self.node_is_met = np.zeros(graph.n_nodes, np.uint8)
        self.edge_is_met = np.zeros(graph.n_edges + 1, np.uint8)
        self.paths = np.zeros(graph.n_nodes)
        self.signal = np.zeros(graph.n_nodes)
        self.edge_sum = np.zeros(graph.n_edges)
        self.dependency = np.zeros(graph.n_nodes)

    cdef void meet_next_level(self, index_t level, bint by_pairs) noexcept nogil:
        cdef index_t i, item, n_nodes = self.node_from[level + 1], n_edges = self.edge_from[level]
        cdef index_t* nodes = &self.nodes[0]
        cdef index_t* edges = &self.edges[0]
        cdef uint8_t* node_is_met = &self.node_is_met[0]
        cdef uint8_t* edge_is_met = &self.edge_is_met[0]
        for i in range(self.node_from[level], self.node_from[level + 1]):
            item = nodes[i]
            if by_pairs:
                n_nodes = meet_members(self.pairs, item, nodes, n_nodes, node_is_met)
            elif degree_of(self.graph, item):
                n_edges = meet(
                    &self.graph.edge_at[self.graph.node_start[item]],
                    degree_of(self.graph, item), edges, n_edges, edge_is_met,
                )
        for i in range(self.edge_from[level], n_edges):
            n_nodes = meet_members(self.graph, edges[i], nodes, n_nodes, node_is_met)
        self.node_from[level + 2], self.edge_from[level + 1] = n_nodes, n_edges

    cdef inline double around(self, index_t node) noexcept nogil:
        """The sum of `signal` over the node's neighbours, once `edge_sum` is ready."""
        cdef const offset_t* start = &self.pairs.edge_start[node]
        cdef double even = 0, odd = 0
        cdef offset_t p
        for p in range(self.graph.node_start[node], self.graph.node_start[node + 1]):
            even += self.edge_sum[self.graph.edge_at[p]]
        # Two sums, since each addition has to wait for the one before.
        for p in range(start[0], start[1] - 1, 2):
            even += self.factor[p] * self.signal[self.pairs.member[p]]
            odd += self.factor[p + 1] * self.signal[self.pairs.member[p + 1]]
        if (start[1] - start[0]) % 2:
            odd += self.factor[start[1] - 1] * self.signal[self.pairs.member[start[1] - 1]]
        return even + odd

    cdef void sum_edges(self, index_t level) noexcept nogil:
        """The edges that were met from a level join it to the next."""
        cdef index_t i, edge
        cdef offset_t p
        cdef double total
        for i in range(self.edge_from[level], self.edge_from[level + 1]):
            edge, total = self.edges[i], 0
            for p in range(self.graph.edge_start[edge], self.graph.edge_start[edge + 1]):
                total += self.signal[self.graph.member[p]]
            self.edge_sum[edge] = total

    cdef void clear(self, index_t node_level, index_t edge_level) noexcept nogil:
        cdef index_t i
        for i in range(self.node_from[node_level], self.node_from[node_level + 1]):
            self.signal[self.nodes[i]] = 0
        for i in range(self.edge_from[edge_level], self.edge_from[edge_level + 1]):
            self.edge_sum[self.edges[i]] = 0

    cdef int search(self, index_t source, double* total) except -1 nogil:
        cdef index_t i, node, level = 0, deepest
        cdef bint by_pairs = self.graph.n_edges == 0
        self.nodes[0], self.node_is_met[source], self.paths[source] = source, True, 1
        self.node_from[0], self.node_from[1], self.edge_from[0] = 0, 1, 0
        while True:
            self.meet_next_level(level, by_pairs)
            if self.node_from[level + 2] == self.node_from[level + 1]:
                break
            for i in range(self.node_from[level], self.node_from[level + 1]):
                self.signal[self.nodes[i]] = self.paths[self.nodes[i]]
            self.sum_edges(level)
            for i in range(self.node_from[level + 1], self.node_from[level + 2]):
                node = self.nodes[i]
                self.paths[node] = self.around(node)
                self.dependency[node] = 0
                tick(self.heart, 4 * (degree_of(self.graph, node) + size_of(self.pairs, node)))
            self.clear(level, level)
            level += 1

        deepest = level
        for level in range(deepest - 1, 0, -1):
            for i in range(self.node_from[level + 1], self.node_from[level + 2]):
                node = self.nodes[i]
                self.signal[node] = (1 + self.dependency[node]) / self.paths[node]
            self.sum_edges(level)
            for i in range(self.node_from[level], self.node_from[level + 1]):
                node = self.nodes[i]
                self.dependency[node] = self.paths[node] * self.around(node)
                total[node] += self.dependency[node]
            self.clear(level + 1, level)

        for i in range(self.node_from[deepest + 1]):
            self.node_is_met[self.nodes[i]] = False
        for i in range(self.edge_from[deepest + 1]):
            self.edge_is_met[self.edges[i]] = False
        return tick(self.heart, 1)


cdef inline index_t meet(
    const index_t* items, index_t n_items, index_t* order, index_t count, uint8_t* is_met
) noexcept nogil:
    """Append the items that are new to order[:count], and return the new count."""
    cdef index_t i, item
    for i in range(n_items):
        item = items[i]
        order[count] = item
        count += not is_met[item]
        is_met[item] = True
    return count


cdef inline index_t meet_members(
    Incidence graph, index_t edge, index_t* order, index_t count, uint8_t* is_met
) noexcept nogil:
    if size_of(graph, edge) == 0:
        return count
    return meet(&graph.member[graph.edge_start[edge]], size_of(graph, edge), order, count, is_met)


def dependencies(
    Incidence graph, Incidence pairs, factor, const index_t[::1] sources, Heartbeat heart
):
    """For each node, its shares of the shortest paths from the sources to all others, added up.

    Edge v of `pairs` lists the nodes that are paired with v, and `factor` runs beside its members.
    """
    cdef Brandes brandes = Brandes(graph, pairs, factor, heart)
    cdef double[::1] total = np.zeros(graph.n_nodes + 1)
    cdef Py_ssize_t i
    with nogil:
        for i in range(sources.shape[0]):
            if not 0 <= sources[i] < graph.n_nodes:
                raise ValueError("a source is out of range")
            brandes.search(sources[i], &total[0])
            heart.done = i + 1
    return total.base[:graph.n_nodes]
