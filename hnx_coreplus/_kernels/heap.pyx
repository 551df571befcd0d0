"""A binary min-heap of ids whose keys can change."""

cimport cython

import numpy as np


cdef inline bint precedes(double key, index_t item, double other_key, index_t other) noexcept nogil:
    return key < other_key or (key == other_key and item < other)


@cython.final
cdef class Heap:
    """item[0] has the lowest key, key[0]; among equal keys it is the lowest id."""

    def __cinit__(self, index_t capacity):
        self.item = np.empty(capacity, np.int32)
        self.key = np.empty(capacity, np.float64)
        self.place = np.full(capacity, -1, np.int32)

    cdef void put(self, index_t item, double key) noexcept nogil:
        """Insert the item, or change its key."""
        if self.place[item] < 0:
            self.place[item] = self.count
            self.count += 1
        self.sift(self.place[item], item, key)

    cdef void discard(self, index_t item) noexcept nogil:
        cdef index_t hole = self.place[item]
        if hole < 0:
            return
        self.place[item] = -1
        self.count -= 1
        if hole < self.count:
            self.sift(hole, self.item[self.count], self.key[self.count])

    cdef void sift(self, Py_ssize_t hole, index_t item, double key) noexcept nogil:
        """Move the hole up or down to where the item belongs, and fill it."""
        cdef Py_ssize_t other
        while True:
            other = (hole - 1) // 2
            if hole == 0 or not precedes(key, item, self.key[other], self.item[other]):
                other = 2 * hole + 1
                if other + 1 < self.count:
                    other += precedes(
                        self.key[other + 1], self.item[other + 1], self.key[other], self.item[other]
                    )
                if other >= self.count or precedes(key, item, self.key[other], self.item[other]):
                    break
            self.item[hole] = self.item[other]
            self.key[hole] = self.key[other]
            self.place[self.item[hole]] = <index_t>hole
            hole = other
        self.item[hole] = item
        self.key[hole] = key
        self.place[item] = <index_t>hole
