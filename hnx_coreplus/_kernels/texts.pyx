"""Texts packed into one buffer: numbering them, and making Python's strings of them.

Text i is data[start[i]:start[i + 1]], in UTF-8. The distinct texts lie close together, so that
comparing with them seldom waits for memory, and look-ups go in batches that ask for their slots
ahead. A text that equals the one before it, as in a column of edges, needs no look-up.
"""

cimport cython
from cpython.exc cimport PyErr_CheckSignals
from cpython.ref cimport Py_INCREF
from cpython.tuple cimport PyTuple_New, PyTuple_SET_ITEM
from cpython.unicode cimport PyUnicode_DecodeUTF8
from libc.string cimport memcpy, memmove

from .common cimport prefetch, scramble

import numpy as np

from .incidence import MAX_ID, check_counts

cdef enum:
    MISSING = -1
    # Texts are read a word at a time, so `data` has this much room behind the last one.
    WORD = 8


@cython.final
cdef class TextNumbering:
    """Gives `n_values` texts their ids in order of first sight, and -1 to the missing ones."""

    def __cinit__(self, n_values, are_distinct=False):
        self.ids = np.empty(n_values, np.int32)
        self.are_distinct = are_distinct
        self.data, self.start = np.zeros(1024, np.uint8), np.zeros(4 * BATCH, np.int64)
        # Python's own random key, so that no file can be made to collide.
        self.seed = <uint64_t><int64_t>hash("seed")
        self.resize(4 * BATCH)

    def add_packed(
        self, const uint8_t[::1] data, const int64_t[::1] start, const uint8_t[::1] is_set
    ):
        """`is_set` may be None."""
        cdef const uint8_t* first = address(data)
        cdef Py_ssize_t i
        check_packed(data, start)
        if is_set is not None and is_set.shape[0] != start.shape[0] - 1:
            raise ValueError("there must be a mark for each text")
        for i in range(start.shape[0] - 1):
            if is_set is not None and not is_set[i]:
                self.add_missing()
            else:
                self.add(first + start[i], start[i + 1] - start[i])

    def finish(self):
        """The ids, and the distinct texts as `data` and `start`."""
        self.flush()
        if self.n_added < self.ids.shape[0]:
            raise RuntimeError("the data changed its size while it was read")
        start = self.start.base[:self.n_distinct + 1].copy()
        return self.ids.base, self.data.base[:self.start[self.n_distinct]].copy(), start

    cdef int add_missing(self) except -1:
        if self.n_added == self.ids.shape[0]:
            raise RuntimeError("the data changed its size while it was read")
        self.ids[self.n_added] = MISSING
        self.n_added += 1
        return 0

    cdef int add(self, const uint8_t* text, int64_t length) except -1:
        cdef Py_ssize_t place = <Py_ssize_t>self.n_distinct + self.n_waiting
        cdef int64_t end = self.start[place]
        self.add_missing()
        self.ids[self.n_added - 1] = 0
        if end + length + WORD > self.data.shape[0]:
            self.data = grown(self.data.base, 2 * (end + length + WORD))
        memcpy(&self.data[end], text, length)
        if self.n_waiting and end - self.start[place - 1] == length:
            if are_equal(&self.data[end - length], &self.data[end], length):
                return 0
        self.start[place + 1] = end + length
        self.first_use[self.n_waiting] = self.n_added - 1
        self.n_waiting += 1
        return self.flush() if self.n_waiting == BATCH else 0

    cdef int flush(self) except -1:
        cdef uint32_t[BATCH] hashes
        cdef index_t[BATCH] likely
        cdef int64_t[BATCH + 1] waiting
        cdef uint8_t* data = &self.data[0]
        cdef int64_t* start = &self.start[0]
        cdef index_t i, found
        cdef int64_t length
        cdef Py_ssize_t use
        cdef Slot* slot = NULL
        memcpy(waiting, start + self.n_distinct, (self.n_waiting + 1) * sizeof(int64_t))
        self.first_use[self.n_waiting] = self.n_added
        for i in range(0 if self.are_distinct else self.n_waiting):
            hashes[i] = hash_of(data + waiting[i], waiting[i + 1] - waiting[i], self.seed)
            prefetch(&self.slots[hashes[i] & self.mask])
        for i in range(0 if self.are_distinct else self.n_waiting):
            likely[i] = max(self.slots[hashes[i] & self.mask].id_plus_one - 1, 0)
            prefetch(start + likely[i])
        for i in range(0 if self.are_distinct else self.n_waiting):
            prefetch(data + start[likely[i]])

        for i in range(self.n_waiting):
            length, found = waiting[i + 1] - waiting[i], MISSING
            if not self.are_distinct:
                slot = find(self.slots, self.mask, hashes[i], data, start, waiting[i], length)
                found = slot.id_plus_one - 1
            if found == MISSING:
                found = self.n_distinct
                self.n_distinct += 1
                memmove(data + start[found], data + waiting[i], length)
                start[found + 1] = start[found] + length
                if not self.are_distinct:
                    slot[0] = Slot(hashes[i], found + 1)
            for use in range(self.first_use[i], self.first_use[i + 1]):
                if self.ids[use] != MISSING:
                    self.ids[use] = found
        self.n_waiting = 0

        if self.n_distinct + 2 * <int64_t>BATCH > self.start.shape[0]:
            check_counts(self.n_distinct + 2 * <int64_t>BATCH, 0)
            self.start = grown(self.start.base, min(2 * self.start.shape[0], MAX_ID))
        if not self.are_distinct and 3 * (<uint64_t>self.n_distinct + BATCH) > 2 * self.mask:
            self.resize(2 * (self.mask + 1))
        return PyErr_CheckSignals()

    cdef int resize(self, uint64_t n_slots) except -1:
        cdef uint64_t[::1] memory = np.zeros(n_slots, np.uint64)
        cdef Slot* slots = <Slot*>&memory[0]
        cdef uint64_t i, place
        for i in range(self.mask + 1 if self.slots != NULL else 0):
            if self.slots[i].id_plus_one:
                place = self.slots[i].short_hash & (n_slots - 1)
                while slots[place].id_plus_one:
                    place = (place + 1) & (n_slots - 1)
                slots[place] = self.slots[i]
        self.memory, self.slots, self.mask = memory, slots, n_slots - 1
        return 0


cdef inline Slot* find(
    Slot* slots, uint64_t mask, uint32_t short_hash,
    const uint8_t* data, const int64_t* start, int64_t first, int64_t length,
) noexcept:
    """The slot of the text at data[first:first + length], or the free one where it belongs."""
    cdef uint64_t place = short_hash & mask
    cdef index_t known
    while slots[place].id_plus_one:
        known = slots[place].id_plus_one - 1
        if slots[place].short_hash == short_hash and start[known + 1] - start[known] == length:
            if are_equal(data + start[known], data + first, length):
                break
        place = (place + 1) & mask
    return &slots[place]


cdef inline uint64_t word_at(const uint8_t* text, int64_t n_left) noexcept:
    """The next bytes, with zeros for those beyond the text's end."""
    cdef const char* ones = b"\xff\xff\xff\xff\xff\xff\xff\xff\0\0\0\0\0\0\0\0"
    cdef uint64_t word, mask
    memcpy(&word, text, WORD)
    memcpy(&mask, ones + max(WORD - n_left, 0), WORD)
    return word & mask


cdef inline bint are_equal(const uint8_t* one, const uint8_t* other, int64_t length) noexcept:
    cdef uint64_t difference = 0
    cdef int64_t i
    for i in range(0, length, 8):
        difference |= word_at(one + i, length - i) ^ word_at(other + i, length - i)
    return difference == 0


cdef inline uint32_t hash_of(const uint8_t* text, int64_t length, uint64_t state) noexcept:
    cdef int64_t i
    for i in range(0, length, 8):
        state = scramble(state ^ word_at(text + i, length - i))
    return (state >> 32) + <uint32_t>length


cdef grown(array, size):
    larger = np.empty(size, array.dtype)
    larger[:len(array)] = array
    return larger


cdef inline const uint8_t* address(const uint8_t[::1] data) noexcept:
    return &data[0] if data.shape[0] else <const uint8_t*>b""


cdef int check_packed(const uint8_t[::1] data, const int64_t[::1] start) except -1:
    cdef Py_ssize_t i
    for i in range(start.shape[0] - 1):
        if not 0 <= start[i] <= start[i + 1] <= data.shape[0]:
            raise ValueError("a text lies outside its buffer")
    return 0


def unpack(const uint8_t[::1] data, const int64_t[::1] start):
    """The texts as a tuple of strings."""
    cdef Py_ssize_t i
    cdef const char* first = <const char*>address(data)
    check_packed(data, start)
    texts = PyTuple_New(start.shape[0] - 1)
    for i in range(start.shape[0] - 1):
        text = PyUnicode_DecodeUTF8(first + start[i], start[i + 1] - start[i], "surrogatepass")
        # Most become keys, and a string keeps the hash that is cheapest now, while it is in cache.
        hash(text)
        Py_INCREF(text)
        PyTuple_SET_ITEM(texts, i, text)
    return texts


def gather(const uint8_t[::1] data, const int64_t[::1] start, const int64_t[::1] chosen):
    """The chosen texts, packed anew."""
    cdef int64_t[::1] new_start = np.zeros(chosen.shape[0] + 1, np.int64)
    cdef const uint8_t* first = address(data)
    cdef Py_ssize_t i
    check_packed(data, start)
    for i in range(chosen.shape[0]):
        if not 0 <= chosen[i] < start.shape[0] - 1:
            raise IndexError("there is no such text")
        new_start[i + 1] = new_start[i] + start[chosen[i] + 1] - start[chosen[i]]
    cdef uint8_t[::1] packed = np.empty(new_start[chosen.shape[0]] + 1, np.uint8)
    for i in range(chosen.shape[0]):
        memcpy(&packed[new_start[i]], first + start[chosen[i]], new_start[i + 1] - new_start[i])
    return packed.base, new_start.base


def fingerprints(const uint8_t[::1] data, const int64_t[::1] start):
    """Hashes that are blind to letter case, blanks and a final . or .0; 0 beyond ASCII."""
    cdef uint64_t[::1] prints = np.empty(start.shape[0] - 1, np.uint64)
    cdef const uint8_t* first = address(data)
    cdef Py_ssize_t i
    check_packed(data, start)
    with nogil:
        for i in range(prints.shape[0]):
            prints[i] = fingerprint(first + start[i], start[i + 1] - start[i])
    return prints.base


cdef inline uint64_t fingerprint(const uint8_t* text, Py_ssize_t length) noexcept nogil:
    cdef uint64_t state = 0
    cdef uint8_t all_bits = 0
    cdef Py_ssize_t i
    while length and text[length - 1] <= 32:
        length -= 1
    if length > 1 and text[length - 1] == c'0' and text[length - 2] == c'.':
        length -= 2
    while length and (text[length - 1] == c'.' or text[length - 1] <= 32):
        length -= 1
    for i in range(length):
        all_bits |= text[i]
        state = (state << 7 | state >> 57) + (text[i] | 32) if text[i] > 32 else state
    return 0 if all_bits > 127 else scramble(state) | 1
