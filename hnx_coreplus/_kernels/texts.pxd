cimport cython
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t

from .common cimport index_t

cdef enum:
    BATCH = 64

cdef struct Slot:
    uint32_t short_hash
    index_t id_plus_one  # 0 in a free slot


@cython.final
cdef class TextNumbering:
    cdef index_t[::1] ids
    cdef Py_ssize_t n_added
    cdef bint are_distinct
    # The distinct texts, and behind them those that wait for their look-up.
    cdef uint8_t[::1] data
    cdef int64_t[::1] start
    cdef index_t n_distinct, n_waiting
    # For each waiting text, the first of the values that are equal to it in a row.
    cdef Py_ssize_t first_use[BATCH + 1]
    cdef uint64_t[::1] memory
    cdef Slot* slots
    cdef uint64_t mask, seed

    cdef int add(self, const uint8_t* text, int64_t length) except -1
    cdef int add_missing(self) except -1
    cdef int flush(self) except -1
    cdef int resize(self, uint64_t n_slots) except -1
