"""Numbering Python's objects as a dict would, in batches that hide the memory latency.

A look-up waits for three loads: the value, its slot and the label in that slot. A batch asks for
each of them ahead. This is the one kernel that holds the GIL, since it calls hash and equality.
"""

cimport cython
from cpython.buffer cimport PyBUF_STRIDES, PyBuffer_Release, PyObject_GetBuffer
from cpython.exc cimport PyErr_CheckSignals
from cpython.list cimport PyList_GET_ITEM
from cpython.long cimport PyLong_AsLongLongAndOverflow
from cpython.object cimport Py_EQ, PyObject, PyObject_Hash, PyObject_RichCompareBool
from cpython.ref cimport Py_XDECREF, Py_XINCREF
from cpython.sequence cimport PySequence_Fast_GET_SIZE, PySequence_Fast_ITEMS
from libc.stdint cimport int64_t, uint8_t, uint32_t, uint64_t

from .common cimport index_t, offset_t, prefetch, scramble

import numpy as np

from .incidence import check_counts

CHANGED = "an edge changed its size while it was read"

cdef enum:
    BATCH = 128

cdef struct Slot:
    PyObject* label  # NULL in a free slot; `Numbering.distinct` holds the reference
    uint32_t short_hash
    index_t id


def number_objects(values):
    """For an object array: the ids in order of first sight, the distinct values, their types."""
    if not isinstance(values, np.ndarray) or values.dtype != object or values.ndim != 1:
        raise TypeError("values must be a flat array of objects")
    cdef Numbering numbering = Numbering(len(values))
    cdef Py_buffer view
    cdef Py_ssize_t i
    PyObject_GetBuffer(values, &view, PyBUF_STRIDES)
    try:
        for i in range(view.shape[0]):
            numbering.add((<PyObject**>(<char*>view.buf + i * view.strides[0]))[0])
        return numbering.finish()
    finally:
        PyBuffer_Release(&view)


def offsets_of_lists(tuple edges):
    """Where each edge starts among the members of all; None unless all are lists or tuples."""
    cdef offset_t[::1] start = np.zeros(len(edges) + 1, np.int64)
    cdef Py_ssize_t e
    for e in range(len(edges)):
        if e + 16 < len(edges):
            prefetch(<PyObject*>edges[e + 16])
        edge = edges[e]
        if not is_listed(edge):
            return None
        start[e + 1] = start[e] + PySequence_Fast_GET_SIZE(edge)
    return start.base


def integer_members(tuple edges, offset_t n_members):
    """The members of all the edges, or None unless all are ints of 64 bits."""
    cdef int64_t[::1] values = np.empty(n_members, np.int64)
    cdef Py_ssize_t e, i, count = 0
    cdef int overflow = 0
    cdef PyObject* member
    for e in range(len(edges)):
        edge = edge_at(edges, e)
        for i in range(PySequence_Fast_GET_SIZE(edge)):
            member = PySequence_Fast_ITEMS(edge)[i]
            if count == n_members or type(<object>member) is not int:
                return None
            values[count] = PyLong_AsLongLongAndOverflow(<object>member, &overflow)
            count += 1
            if overflow:
                return None
    return values.base if count == n_members else None


def number_members(tuple edges, offset_t n_members):
    """As `number_objects`, for the members of all the edges."""
    cdef Numbering numbering = Numbering(n_members)
    cdef Py_ssize_t e, i
    for e in range(len(edges)):
        edge, i = edge_at(edges, e), 0
        # A label's own hash can run any code, so the size is read anew.
        while i < PySequence_Fast_GET_SIZE(edge):
            numbering.add(PySequence_Fast_ITEMS(edge)[i])
            i += 1
    return numbering.finish()


cdef inline edge_at(tuple edges, Py_ssize_t e):
    """One edge, after asking for later ones: the list, then its items, then what they point to."""
    cdef Py_ssize_t i
    if e + 24 < len(edges):
        prefetch(<PyObject*>edges[e + 24])
        if is_listed(edges[e + 16]):
            prefetch(PySequence_Fast_ITEMS(edges[e + 16]))
        soon = edges[e + 8]
        for i in range(min(PySequence_Fast_GET_SIZE(soon), 8) if is_listed(soon) else 0):
            prefetch(PySequence_Fast_ITEMS(soon)[i])
    if not is_listed(edges[e]):
        raise TypeError("each edge must be a list or a tuple")
    return edges[e]


cdef inline bint is_listed(edge) noexcept:
    return type(edge) is list or type(edge) is tuple


cdef inline void prefetch_label(PyObject* label) noexcept:
    # A short string's characters lie behind its header, often on the next cache line.
    prefetch(label)
    prefetch(<void*>(<size_t>label + 56))


@cython.final
cdef class Numbering:
    cdef index_t[::1] ids
    cdef uint8_t[::1] memory
    cdef Slot* slots
    cdef uint64_t mask
    cdef list distinct
    cdef set kinds
    cdef object last_kind
    # Borrowed, which is safe as no Python code runs until `flush` has taken hold of them.
    cdef PyObject* batch[BATCH]
    cdef Py_ssize_t n_waiting, n_done

    def __cinit__(self, n_values):
        self.ids = np.empty(n_values, np.int32)
        self.distinct, self.kinds = [], set()
        self.resize(4 * BATCH)

    cdef inline int add(self, PyObject* value) except -1:
        prefetch_label(value)
        self.batch[self.n_waiting] = value
        self.n_waiting += 1
        return self.flush() if self.n_waiting == BATCH else 0

    cdef finish(self):
        self.flush()
        if self.n_done < self.ids.shape[0]:
            raise RuntimeError(CHANGED)
        return self.ids.base, self.distinct, self.kinds

    cdef int flush(self) except -1:
        cdef uint32_t[BATCH] hashes
        cdef Py_ssize_t i, count = self.n_waiting
        cdef index_t current = 0
        if self.n_done + count > self.ids.shape[0]:
            raise RuntimeError(CHANGED)
        for i in range(count):
            Py_XINCREF(self.batch[i])
        try:
            if 3 * <uint64_t>(len(self.distinct) + BATCH) > 2 * self.mask:
                self.resize(2 * (self.mask + 1))
            for i in range(count):
                hashes[i] = scramble(PyObject_Hash(<object>self.batch[i])) >> 32
                prefetch(&self.slots[hashes[i] & self.mask])
            for i in range(count):
                prefetch_label(self.first_candidate(hashes[i]).label)
            for i in range(count):
                if i == 0 or self.batch[i] != self.batch[i - 1]:
                    current = self.id_of(<object>self.batch[i], hashes[i])
                self.ids[self.n_done + i] = current
        finally:
            for i in range(count):
                Py_XDECREF(self.batch[i])
        self.n_done, self.n_waiting = self.n_done + count, 0
        return PyErr_CheckSignals()

    cdef inline Slot* first_candidate(self, uint32_t short_hash) noexcept:
        cdef uint64_t place = short_hash & self.mask
        while self.slots[place].label != NULL and self.slots[place].short_hash != short_hash:
            place = (place + 1) & self.mask
        return &self.slots[place]

    cdef inline index_t id_of(self, value, uint32_t short_hash) except -1:
        cdef uint64_t place = short_hash & self.mask
        cdef Slot* slot = &self.slots[place]
        while slot.label != NULL:
            if slot.short_hash == short_hash:
                if PyObject_RichCompareBool(<object>slot.label, value, Py_EQ):
                    return slot.id
            place = (place + 1) & self.mask
            slot = &self.slots[place]
        if len(self.distinct) >= 2**31 - 2:
            check_counts(len(self.distinct) + 1, 0)
        self.distinct.append(value)
        slot[0] = Slot(<PyObject*>value, short_hash, <index_t>len(self.distinct) - 1)
        if type(value) is not self.last_kind:
            self.last_kind = type(value)
            self.kinds.add(self.last_kind)
        return slot.id

    cdef int resize(self, uint64_t n_slots) except -1:
        cdef uint8_t[::1] memory = np.zeros(n_slots * sizeof(Slot), np.uint8)
        cdef Slot* slots = <Slot*>&memory[0]
        cdef uint64_t i, place
        for i in range(self.mask + 1 if self.slots != NULL else 0):
            if self.slots[i].label != NULL:
                place = self.slots[i].short_hash & (n_slots - 1)
                while slots[place].label != NULL:
                    place = (place + 1) & (n_slots - 1)
                slots[place] = self.slots[i]
        self.memory, self.slots, self.mask = memory, slots, n_slots - 1
        return 0


@cython.boundscheck(True)
def unusual_texts(list labels):
    """The strings that hold more than visible ASCII with single spaces inside, or end in .0."""
    cdef Py_UCS4 character, last, before_last
    cdef bint is_unusual
    cdef Py_ssize_t i
    found = []
    for i in range(len(labels)):
        if i + 16 < len(labels):
            prefetch_label(PyList_GET_ITEM(labels, i + 16))
        label = labels[i]
        if type(label) is str:
            is_unusual, last, before_last = False, " ", " "
            for character in <str>label:
                is_unusual |= (character < 32) | (character > 126)
                is_unusual |= (character == 32) & (last == 32)
                before_last, last = last, character
            if is_unusual or last == " " or (before_last == "." and last == "0"):
                found.append(label)
    return found
