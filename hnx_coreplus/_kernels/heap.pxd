cimport cython

from .common cimport index_t


@cython.final
cdef class Heap:
    cdef index_t count
    cdef index_t[::1] item, place
    cdef double[::1] key

    cdef void put(self, index_t item, double key) noexcept nogil
    cdef void discard(self, index_t item) noexcept nogil
    cdef void sift(self, Py_ssize_t hole, index_t item, double key) noexcept nogil
