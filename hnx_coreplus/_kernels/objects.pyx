"""Reading labels out of Python's lists and NumPy's arrays of objects, in one pass.

The objects lie scattered, so each is asked for some turns before it is read. These loops hold the
GIL, and give up with None at the first value of another type.
"""

from cpython.buffer cimport PyBUF_STRIDES, PyBuffer_Release, PyObject_GetBuffer
from cpython.long cimport PyLong_AsLongLongAndOverflow
from cpython.object cimport PyObject
from cpython.sequence cimport PySequence_Fast_GET_SIZE, PySequence_Fast_ITEMS
from cpython.unicode cimport PyUnicode_DATA, PyUnicode_GET_LENGTH
from libc.stdint cimport int64_t, uint8_t

from .common cimport offset_t, prefetch
from .texts cimport TextNumbering

import numpy as np

cdef extern from "Python.h":
    bint PyUnicode_IS_ASCII(object text)


def offsets_of_lists(tuple lists):
    """Where each list starts among the values of all; None unless all are lists or tuples."""
    cdef offset_t[::1] start = np.zeros(len(lists) + 1, np.int64)
    cdef Py_ssize_t i
    for i in range(len(lists)):
        if i + 16 < len(lists):
            prefetch(<PyObject*>lists[i + 16])
        if not is_listed(lists[i]):
            return None
        start[i + 1] = start[i] + PySequence_Fast_GET_SIZE(lists[i])
    return start.base


def integers_in_lists(tuple lists, offset_t n_values):
    """The values of all the lists, if they are ints of 64 bits."""
    cdef int64_t[::1] numbers = np.empty(n_values, np.int64)
    cdef Py_ssize_t i, j, count = 0
    cdef int overflow = 0
    for i in range(len(lists)):
        values = list_at(lists, i)
        for j in range(PySequence_Fast_GET_SIZE(values)):
            value = <object>PySequence_Fast_ITEMS(values)[j]
            if count == n_values or type(value) is not int:
                return None
            numbers[count] = PyLong_AsLongLongAndOverflow(value, &overflow)
            count += 1
            if overflow:
                return None
    return numbers.base if count == n_values else None


def texts_in_lists(tuple lists, TextNumbering numbering not None):
    """Feed the values of all the lists to the numbering, and finish it."""
    cdef Py_ssize_t i, j
    for i in range(len(lists)):
        values, j = list_at(lists, i), 0
        # A signal handler can run any code meanwhile, so the size is read anew.
        while j < PySequence_Fast_GET_SIZE(values):
            if j + 16 < PySequence_Fast_GET_SIZE(values):
                prefetch_label(PySequence_Fast_ITEMS(values)[j + 16])
            if not add_text(numbering, <object>PySequence_Fast_ITEMS(values)[j]):
                return None
            j += 1
    return numbering.finish()


def texts_in_array(values, TextNumbering numbering not None, const int64_t[::1] chosen=None):
    """The same for an array, which may be strided and read-only, or for its chosen places."""
    if not isinstance(values, np.ndarray) or values.dtype != object or values.ndim != 1:
        raise TypeError("values must be a flat array of objects")
    cdef Py_buffer view
    cdef Py_ssize_t i, count = len(values) if chosen is None else chosen.shape[0]
    cdef const int64_t* places = NULL
    cdef PyObject* value
    if chosen is not None and count:
        places = &chosen[0]
        if not 0 <= np.min(chosen) <= np.max(chosen) < len(values):
            raise IndexError("there is no such value")
    PyObject_GetBuffer(values, &view, PyBUF_STRIDES)
    try:
        for i in range(count):
            if i + 32 < count:
                prefetch(cell_at(&view, places, i + 32))
                prefetch_label(cell_at(&view, places, i + 16)[0])
            value = cell_at(&view, places, i)[0]
            if value == NULL or not add_text(numbering, <object>value):
                return None
    finally:
        PyBuffer_Release(&view)
    return numbering.finish()


cdef inline PyObject** cell_at(Py_buffer* view, const int64_t* places, Py_ssize_t i) noexcept:
    return <PyObject**>(<char*>view.buf + (i if places == NULL else places[i]) * view.strides[0])


cdef inline bint add_text(TextNumbering numbering, value) except -1:
    cdef bytes encoded
    if type(value) is str and PyUnicode_IS_ASCII(value):
        numbering.add(<uint8_t*>PyUnicode_DATA(value), PyUnicode_GET_LENGTH(value))
    elif type(value) is str:
        encoded = (<str>value).encode("utf-8", "surrogatepass")
        numbering.add(encoded, len(encoded))
    elif value is None or (type(value) is float and <double>value != <double>value):
        numbering.add_missing()
    else:
        return False
    return True


cdef inline list_at(tuple lists, Py_ssize_t i):
    """One list, after asking for later ones: the list, then its items, then what they point to."""
    cdef Py_ssize_t j
    if i + 24 < len(lists):
        prefetch(<PyObject*>lists[i + 24])
        if is_listed(lists[i + 16]):
            prefetch(PySequence_Fast_ITEMS(lists[i + 16]))
        soon = lists[i + 8]
        for j in range(min(PySequence_Fast_GET_SIZE(soon), 16) if is_listed(soon) else 0):
            prefetch_label(PySequence_Fast_ITEMS(soon)[j])
    if not is_listed(lists[i]):
        raise TypeError("each must be a list or a tuple")
    return lists[i]


cdef inline bint is_listed(values) noexcept:
    return type(values) is list or type(values) is tuple


cdef inline void prefetch_label(PyObject* label) noexcept:
    # A short string's characters lie behind its header, often on the next cache line.
    prefetch(label)
    prefetch(<void*>(<size_t>label + 56))
