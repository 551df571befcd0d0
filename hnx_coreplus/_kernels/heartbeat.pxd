cimport cython
from libc.stdint cimport int64_t


@cython.final
cdef class Heartbeat:
    cdef int64_t credit
    cdef int64_t done
    cdef object report

    cdef int beat(self) except -1 nogil


cdef inline int tick(Heartbeat heart, int64_t work) except -1 nogil:
    heart.credit -= work
    return heart.beat() if heart.credit < 0 else 0
