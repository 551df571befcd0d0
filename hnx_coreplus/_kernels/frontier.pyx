"""The nodes' side of a peeling: their degrees, and the queue of those that have to leave."""

cimport cython
from libc.math cimport INFINITY, ceil, nextafter
from libc.stdint cimport INT32_MAX
from libc.string cimport memcpy

from .common cimport offset_t, prefetch
from .heartbeat cimport Heartbeat, tick
from .incidence cimport degree_of, prefetch_edges

import numpy as np

# The stamp of a node that never left.
STAYED = INT32_MAX
# Sums of float weights that differ by less than this share count as equal.
WEIGHT_TOLERANCE = 1e-12

cdef enum:
    GATHERED = 1024
    MOST_MEAN_WEIGHT = 128


cdef class Frontier:
    """What the counted and the weighted degrees have in common."""

    def __cinit__(self, Incidence graph not None, *_):
        self.graph = graph
        # One spare place, because the queue is written before the test that keeps the entry.
        self.queue = np.empty(graph.n_nodes + 1, np.int32)
        self.stamps = np.full(graph.n_nodes, STAYED, np.int32)

    cdef index_t next_node(self) noexcept nogil:
        """The next node to leave, level by level, or -1 when all have left and are stamped."""
        if self.head == self.tail:
            self.stamp(self.open_stamp)
            self.open_stamp = self.open_next_level()
            if self.open_stamp < 0:
                return -1
        self.head += 1
        return self.queue[self.head - 1]

    cdef void stamp(self, index_t mark) noexcept nogil:
        """Mark the nodes queued since the last stamp."""
        cdef Py_ssize_t i
        for i in range(self.stamped, self.tail):
            self.stamps[self.queue[i]] = mark
        self.stamped = self.tail

    cdef index_t open_next_level(self) noexcept nogil:
        """Queue the nodes of the lowest degree; return the level's stamp, or -1 at the end."""
        return -1

    cdef void open_below(self, double k) noexcept nogil:
        """Queue every node whose degree is, or later falls, under k."""

    cdef void drop_edges(self, const index_t* edges, Py_ssize_t count) noexcept nogil:
        """Take these edges out of their members' degrees."""

    cdef object levels(self):
        """Each node's level, after every level has been opened and stamped."""
        return self.stamps.base


@cython.final
cdef class CountFrontier(Frontier):
    """Degrees that count, or that add up small whole weights.

    Opening a level scans the survivors alone. A node survives no more levels than its
    degree, so all the scans together are linear, and cheaper than moving nodes between buckets.
    """

    def __cinit__(self, Incidence graph, index_t[::1] degrees not None, weights=None):
        self.degree, self.weight = degrees, weights
        self.survivors = np.arange(graph.n_nodes, dtype=np.int32)
        self.n_survivors = graph.n_nodes
        self.level = -1

    cdef index_t open_next_level(self) noexcept nogil:
        cdef index_t node, degree, lowest = INT32_MAX, level = self.level
        cdef Py_ssize_t i, kept = 0, tail = self.tail, count = self.n_survivors
        # The next level is nearly always the one above, so its nodes are queued on the way.
        for i in range(count):
            if i + 16 < count:
                prefetch(&self.degree[self.survivors[i + 16]])
            node = self.survivors[i]
            degree = self.degree[node]
            self.queue[tail] = node
            tail += degree == level + 1
            self.survivors[kept] = node
            kept += degree > level + 1
        self.n_survivors = kept
        if tail > self.tail:
            self.tail = tail
            self.level = level + 1
            return self.level
        if kept == 0:
            return -1
        for i in range(kept):
            lowest = min(lowest, self.degree[self.survivors[i]])
        self.open_level(lowest)
        return lowest

    cdef void open_below(self, double k) noexcept nogil:
        self.open_level(<index_t>(min(ceil(k), <double>INT32_MAX) - 1))

    cdef void open_level(self, index_t level) noexcept nogil:
        cdef Py_ssize_t i, tail = self.tail
        cdef index_t node
        for i in range(self.n_survivors):
            node = self.survivors[i]
            self.queue[tail] = node
            tail += self.degree[node] <= level
        self.tail = tail
        self.level = level

    cdef void lower_degrees(self, const index_t* nodes, Py_ssize_t count) noexcept nogil:
        cdef Py_ssize_t i, tail = self.tail
        cdef index_t level = self.level
        for i in range(count):
            if i + 16 < count:
                prefetch(&self.degree[nodes[i + 16]])
            # Degrees go on falling after a node has left, so each meets the level only once.
            self.degree[nodes[i]] -= 1
            if self.degree[nodes[i]] == level:
                self.queue[tail] = nodes[i]
                tail += 1
        self.tail = tail

    cdef void drop_edges(self, const index_t* edges, Py_ssize_t count) noexcept nogil:
        cdef index_t members[GATHERED + 8]
        cdef Py_ssize_t i, size, n_members = 0
        cdef offset_t start
        if self.weight is not None:
            self.drop_weighted(edges, count)
            return
        for i in range(count):
            prefetch_edges(self.graph, edges, i, count)
            start = self.graph.edge_start[edges[i]]
            size = self.graph.edge_start[edges[i] + 1] - start
            if size <= 8 and start + 8 <= self.graph.n_incidences:
                # Copying too much is faster than a loop whose length cannot be predicted.
                memcpy(&members[n_members], &self.graph.member[start], 8 * sizeof(index_t))
                n_members += size
            elif size:
                self.lower_degrees(&self.graph.member[start], size)
            if n_members >= GATHERED:
                self.lower_degrees(members, n_members)
                n_members = 0
        self.lower_degrees(members, n_members)

    cdef void drop_weighted(self, const index_t* edges, Py_ssize_t count) noexcept nogil:
        cdef Py_ssize_t i, tail = self.tail
        cdef index_t node, before, weight, level = self.level
        cdef offset_t p
        for i in range(count):
            prefetch_edges(self.graph, edges, i, count)
            if i + 16 < count:
                prefetch(&self.weight[edges[i + 16]])
            weight = self.weight[edges[i]]
            for p in range(self.graph.edge_start[edges[i]], self.graph.edge_start[edges[i] + 1]):
                node = self.graph.member[p]
                before = self.degree[node]
                self.degree[node] = before - weight
                self.queue[tail] = node
                tail += (before > level) & (before - weight <= level)
        self.tail = tail


cdef inline void add_to(Load* load, double amount) noexcept nogil:
    # Knuth's two-sum: what rounding takes from the total goes to the residue.
    cdef double total = load.total + amount
    cdef double absorbed = total - load.total
    load.residue += (load.total - (total - absorbed)) + (amount - absorbed)
    load.total = total


@cython.final
cdef class WeightFrontier(Frontier):
    """Degrees that add up the shares of a node's edges. It keeps and changes `shares`."""

    def __cinit__(self, Incidence graph, double[::1] shares not None, double tolerance):
        cdef double[:, ::1] memory = np.zeros((graph.n_nodes + 1, 3))
        cdef Heartbeat heart = Heartbeat()
        cdef index_t node
        if shares.shape[0] != graph.n_edges:
            raise ValueError("there must be one weight for each edge")
        self.share = shares
        self.tolerance = tolerance
        self.cutoff = -INFINITY
        self.load_memory = memory.base
        self.load = <Load*>&memory[0, 0]
        self.level_values = np.empty(graph.n_nodes)
        self.heap = Heap(graph.n_nodes)
        with nogil:
            for node in range(graph.n_nodes):
                self.add_up(node)
                self.heap.put(node, self.load[node].summed)
                tick(heart, degree_of(graph, node))

    cdef void add_up(self, index_t node) noexcept nogil:
        cdef Load* load = &self.load[node]
        cdef offset_t p
        load.total = load.residue = 0
        for p in range(self.graph.node_start[node], self.graph.node_start[node + 1]):
            add_to(load, self.share[self.graph.edge_at[p]])
        load.summed = load.total + load.residue

    cdef void lower_share(self, index_t edge, double share, double amount) noexcept nogil:
        """The edge's share falls by `amount`, to `share`."""
        cdef offset_t p
        cdef index_t node
        cdef Load* load
        self.share[edge] = share
        for p in range(self.graph.edge_start[edge], self.graph.edge_start[edge + 1]):
            node = self.graph.member[p]
            if self.heap.place[node] < 0:
                continue
            load = &self.load[node]
            add_to(load, -amount)
            # Little is left of a large sum, so its rounding errors would begin to show.
            if load.total + load.residue < 1e-3 * load.summed:
                self.add_up(node)
            self.heap.put(node, load.total + load.residue)
        self.open_up_to(self.cutoff)

    cdef void open_up_to(self, double cutoff) noexcept nogil:
        self.cutoff = cutoff
        while self.heap.count and not self.heap.key[0] > cutoff:
            self.queue[self.tail] = self.heap.item[0]
            self.tail += 1
            self.heap.discard(self.heap.item[0])

    cdef index_t open_next_level(self) noexcept nogil:
        if self.heap.count == 0:
            return -1
        self.level_values[self.n_levels] = self.heap.key[0]
        self.n_levels += 1
        self.open_up_to(self.heap.key[0] * (1 + self.tolerance))
        return self.n_levels - 1

    cdef void open_below(self, double k) noexcept nogil:
        self.open_up_to(nextafter(k * (1 - self.tolerance), -INFINITY))

    cdef void drop_edges(self, const index_t* edges, Py_ssize_t count) noexcept nogil:
        cdef Py_ssize_t i
        for i in range(count):
            prefetch_edges(self.graph, edges, i, count)
            self.lower_share(edges[i], 0, self.share[edges[i]])

    cdef object levels(self):
        return self.level_values.base[self.stamps.base]


def frontier_for(Incidence graph, weights):
    """The fastest frontier for these edge weights, or for None."""
    cdef index_t[::1] degree, weight
    cdef index_t edge
    cdef offset_t p
    if weights is None:
        return CountFrontier(graph, graph.degrees())
    if len(weights) != graph.n_edges:
        raise ValueError("there must be one weight for each edge")
    if weights.dtype.kind != "i" or weights.min(initial=0) < 0:
        return weight_frontier(graph, weights)
    # The scans of the survivors cost at most the sum of all degrees.
    total = np.einsum("i,i", weights, graph.sizes(), dtype=np.float64)
    if total > min(MOST_MEAN_WEIGHT * graph.n_incidences, INT32_MAX - 1):
        return weight_frontier(graph, weights)
    degree, weight = np.zeros(graph.n_nodes, np.int32), weights.astype(np.int32)
    with nogil:
        for edge in range(graph.n_edges):
            for p in range(graph.edge_start[edge], graph.edge_start[edge + 1]):
                degree[graph.member[p]] += weight[edge]
    return CountFrontier(graph, degree, weight)


def weight_frontier(Incidence graph, shares):
    """A frontier on a copy of the shares; whole numbers are compared exactly."""
    tolerance = 0 if shares.dtype.kind == "i" else WEIGHT_TOLERANCE
    return WeightFrontier(graph, shares.astype(np.float64), tolerance)
