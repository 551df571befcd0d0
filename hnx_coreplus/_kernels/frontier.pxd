cimport cython

from .common cimport index_t
from .heap cimport Heap
from .incidence cimport Incidence


cdef class Frontier:
    cdef Incidence graph
    # queue[:head] have left, queue[head:tail] are about to, queue[:stamped] carry a stamp.
    cdef index_t[::1] queue, stamps
    cdef Py_ssize_t head, tail, stamped
    cdef index_t open_stamp

    cdef index_t next_node(self) noexcept nogil
    cdef void stamp(self, index_t mark) noexcept nogil
    cdef index_t open_next_level(self) noexcept nogil
    cdef void open_below(self, double k) noexcept nogil
    cdef void drop_edges(self, const index_t* edges, Py_ssize_t count) noexcept nogil
    cdef object levels(self)


@cython.final
cdef class CountFrontier(Frontier):
    cdef index_t[::1] degree, survivors, weight
    cdef Py_ssize_t n_survivors
    cdef index_t level

    cdef void open_level(self, index_t level) noexcept nogil
    cdef void lower_degrees(self, const index_t* nodes, Py_ssize_t count) noexcept nogil
    cdef void drop_weighted(self, const index_t* edges, Py_ssize_t count) noexcept nogil


cdef struct Load:
    double total    # with `residue`, a sum of twice the usual precision
    double residue
    double summed   # the total when it was last added up afresh


@cython.final
cdef class WeightFrontier(Frontier):
    cdef double[::1] share, level_values
    cdef Load* load
    cdef object load_memory
    cdef Heap heap
    cdef double tolerance, cutoff
    cdef index_t n_levels

    cdef void add_up(self, index_t node) noexcept nogil
    cdef void lower_share(self, index_t edge, double share, double amount) noexcept nogil
    cdef void open_up_to(self, double cutoff) noexcept nogil
