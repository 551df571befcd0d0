cimport cython
from libc.stdint cimport int64_t, uint8_t

from .common cimport index_t
from .heartbeat cimport Heartbeat
from .incidence cimport Incidence


@cython.final
cdef class Collapse:
    cdef Incidence graph
    cdef Heartbeat heart
    cdef index_t k
    cdef index_t[::1] slack, degree
    cdef uint8_t[::1] gone
    # The last call of try_each in which a node followed a candidate.
    cdef int64_t[::1] outdone_in
    cdef int64_t n_calls
    # The undo log: the nodes that are gone, in order. The first n_outside were never in the core.
    cdef index_t[::1] log
    cdef index_t n_gone, n_outside
    # The latest nodes to lose a degree. If all of a trial's fit, undoing it reads no edge.
    cdef index_t[::1] trail
    cdef size_t n_trail

    cdef void enter(self, index_t node) noexcept nogil
    cdef int shift(self, index_t node, index_t step) except -1 nogil
    cdef int cascade(self, index_t start) except -1 nogil
    cdef index_t take_out(self, index_t node) except -1 nogil
    cdef void undo_by_trail(self, index_t n_gone) noexcept nogil
    cdef int undo_to(self, index_t n_gone) except -1 nogil
