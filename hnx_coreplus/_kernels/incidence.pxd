cimport cython

from .common cimport index_t, offset_t, prefetch


@cython.final
cdef class Incidence:
    cdef readonly index_t n_nodes, n_edges, max_size
    cdef readonly offset_t n_incidences
    cdef const offset_t[::1] edge_start, node_start
    cdef const index_t[::1] member, edge_at
    cdef object size_counts


cdef inline index_t size_of(Incidence graph, index_t edge) noexcept nogil:
    return <index_t>(graph.edge_start[edge + 1] - graph.edge_start[edge])


cdef inline index_t degree_of(Incidence graph, index_t node) noexcept nogil:
    return <index_t>(graph.node_start[node + 1] - graph.node_start[node])


cdef inline void prefetch_edges(
    Incidence graph, const index_t* edges, offset_t position, offset_t end
) noexcept nogil:
    # For a loop over edges[position:end]. Members are two dependent loads away, so the
    # offset is requested first and the members some turns later.
    if position + 16 < end:
        prefetch(&graph.edge_start[edges[position + 16]])
    if position + 8 < end and graph.n_incidences:
        prefetch(&graph.member[0] + graph.edge_start[edges[position + 8]])
