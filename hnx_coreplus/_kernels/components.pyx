"""Connected components by union-find. SciPy's would need a graph, and cannot be interrupted."""

from .common cimport index_t, offset_t, prefetch, root_of
from .heartbeat cimport Heartbeat, tick
from .incidence cimport Incidence, size_of

import numpy as np


def components(Incidence graph):
    """Each node's component, numbered from 0 in the order of their first nodes."""
    cdef index_t[::1] parent = np.arange(graph.n_nodes, dtype=np.int32)
    cdef Heartbeat heart = Heartbeat()
    cdef index_t edge, node, first, second, count = 0
    cdef offset_t p
    with nogil:
        for edge in range(graph.n_edges):
            for p in range(graph.edge_start[edge] + 1, graph.edge_start[edge + 1]):
                if p + 16 < graph.n_incidences:
                    prefetch(&parent[graph.member[p + 16]])
                first = root_of(&parent[0], graph.member[p - 1])
                second = root_of(&parent[0], graph.member[p])
                parent[max(first, second)] = min(first, second)
            tick(heart, size_of(graph, edge))
        # A parent comes before its children, so it already holds its number.
        for node in range(graph.n_nodes):
            if parent[node] == node:
                parent[node] = count
                count += 1
            else:
                parent[node] = parent[parent[node]]
    return parent.base
