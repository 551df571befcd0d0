"""The arrays that every kernel reads, and the only door to them."""

cimport cython

from .heartbeat cimport Heartbeat, tick

import numpy as np

MAX_ID = 2**31 - 2


def check_counts(n_nodes, n_edges):
    """Refuse a hypergraph whose ids would not fit in 32 bits."""
    for count, kind in ((n_nodes, "nodes"), (n_edges, "edges")):
        if not 0 <= count <= MAX_ID:
            raise ValueError(f"H has {count:,} {kind}; at most {MAX_ID:,} are supported")


cdef sealed(array):
    # NumPy lets anyone make an array writable again, unless its buffer says no.
    return np.asarray(memoryview(array).toreadonly())


@cython.final
cdef class Incidence:
    """Which nodes are in which edges, stored from both sides.

    Edge e holds members[edge_offsets[e]:edge_offsets[e + 1]], and node v is in
    memberships[node_offsets[v]:node_offsets[v + 1]], in ascending order. The constructor
    checks its arrays and keeps them without a copy: the caller must let go of them.
    """

    def __cinit__(self, n_nodes, edge_offsets, members):
        check_counts(n_nodes, len(edge_offsets) - 1)
        self.edge_start = sealed(edge_offsets)
        self.member = sealed(members)
        self.n_nodes = n_nodes
        self.n_edges = len(edge_offsets) - 1
        self.n_incidences = len(members)
        self.max_size = check_offsets(self.edge_start, self.n_incidences)
        self.node_start, self.edge_at = transpose(self)

    def __reduce__(self):
        return Incidence, (self.n_nodes, self.edge_offsets, self.members)

    @property
    def edge_offsets(self):
        return self.edge_start.base.view()

    @property
    def members(self):
        return self.member.base.view()

    @property
    def node_offsets(self):
        return self.node_start.base.view()

    @property
    def memberships(self):
        return self.edge_at.base.view()

    def sizes(self):
        return differences(self.edge_offsets)

    def degrees(self):
        return differences(self.node_offsets)

    def edges_by_size(self):
        """How many edges have 0, 1, ..., max_size members."""
        cdef offset_t[::1] counts
        cdef index_t edge
        if self.size_counts is None:
            counts = np.zeros(self.max_size + 1, np.int64)
            with nogil:
                for edge in range(self.n_edges):
                    counts[size_of(self, edge)] += 1
            self.size_counts = sealed(counts.base)
        return self.size_counts.view()


cdef differences(offsets):
    result = np.empty(len(offsets) - 1, np.int32)
    return np.subtract(offsets[1:], offsets[:len(result)], out=result, casting="unsafe")


cdef index_t check_offsets(const offset_t[::1] start, offset_t n_incidences) except -1:
    """Return the largest size."""
    cdef Py_ssize_t edge, n_edges = start.shape[0] - 1
    cdef offset_t largest = 0
    cdef bint ordered = n_edges >= 0 and start[0] == 0 and start[n_edges] == n_incidences
    with nogil:
        for edge in range(n_edges):
            if not ordered or start[edge + 1] < start[edge]:
                ordered = False
                break
            largest = max(largest, start[edge + 1] - start[edge])
    if not ordered:
        raise ValueError("edge offsets must rise from 0 to the number of incidences")
    check_counts(largest, n_edges)
    return <index_t>largest


cdef tuple transpose(Incidence graph):
    # Counted two places up, so that filling moves each cursor to where its offset belongs.
    offsets = np.zeros(<offset_t>graph.n_nodes + 2, np.int64)
    memberships = np.empty(graph.n_incidences, np.int32)
    cdef offset_t[::1] cursor = offsets
    cdef index_t[::1] edge_at = memberships
    cdef const index_t[::1] member = graph.member
    cdef offset_t p, end = graph.n_incidences
    cdef Py_ssize_t node
    cdef index_t edge
    cdef Heartbeat heart = Heartbeat()
    with nogil:
        for p in range(end):
            node = member[p]
            if not 0 <= node < graph.n_nodes:
                raise ValueError("an edge holds a node id that is out of range")
            cursor[node + 2] += 1
            tick(heart, 1)
        for node in range(graph.n_nodes):
            cursor[node + 2] += cursor[node + 1]
        for edge in range(graph.n_edges):
            for p in range(graph.edge_start[edge], graph.edge_start[edge + 1]):
                if p + 32 < end:
                    prefetch(&cursor[member[p + 32] + 1])
                    prefetch(&edge_at[0] + cursor[member[p + 16] + 1])
                node = member[p]
                edge_at[cursor[node + 1]] = edge
                cursor[node + 1] += 1
            tick(heart, size_of(graph, edge))
        for node in range(graph.n_nodes):
            for p in range(cursor[node] + 1, cursor[node + 1]):
                if edge_at[p] == edge_at[p - 1]:
                    raise RepeatedMember("an edge holds a node twice")
            tick(heart, cursor[node + 1] - cursor[node])
    return sealed(offsets[:graph.n_nodes + 1]), sealed(memberships)


class RepeatedMember(ValueError):
    """The arrays are sound, but some edge lists a node more than once."""
