"""Single passes over a text: lines of plain integers, and the outline of JSON."""

from libc.stdint cimport int64_t, uint8_t

from .heartbeat cimport Heartbeat, tick

import numpy as np


cdef inline bint is_digit(uint8_t byte) noexcept nogil:
    return 48 <= byte <= 57


def scan_integers(const uint8_t[::1] text, uint8_t separator):
    """The integers, and where each non-empty line starts among them; None if there is more.

    A plain integer has at most 18 digits, no sign and no leading zero. Lines end in a line feed.
    With a space as the separator any spaces and tabs separate; another separator has to stand
    between every two integers of a line.
    """
    cdef Py_ssize_t i, first, length = text.shape[0], n_values = 0, n_lines = 1
    cdef bint after_digit = False, separated = True, plain = True
    cdef uint8_t byte
    cdef int64_t value
    cdef Heartbeat heart = Heartbeat()
    with nogil:
        for i in range(length):
            n_values += is_digit(text[i]) & (not after_digit)
            n_lines += (text[i] == 10) & (i > 0 and text[i - 1] != 10)
            after_digit = is_digit(text[i])
    cdef int64_t[::1] values = np.empty(n_values, np.int64)
    cdef int64_t[::1] line_start = np.zeros(n_lines + 1, np.int64)

    i = n_values = n_lines = 0
    with nogil:
        while i < length and plain:
            byte = text[i]
            if is_digit(byte):
                first = i
                value = 0
                while i < length and is_digit(text[i]) and i - first < 18:
                    value = 10 * value + (text[i] - 48)
                    i += 1
                plain = separated and (byte != 48 or i == first + 1)
                if plain:
                    values[n_values] = value
                    n_values += 1
                separated = False
                continue
            if byte == 10:
                if n_values > line_start[n_lines]:
                    n_lines += 1
                    line_start[n_lines] = n_values
                separated = True
                tick(heart, 4)
            elif byte == separator or (byte == 9 and separator == 32):
                separated = True
            elif byte != 32:
                plain = False
            i += 1
    if not plain:
        return None
    if n_values > line_start[n_lines]:
        n_lines += 1
        line_start[n_lines] = n_values
    return values.base, line_start.base[:n_lines + 1]


def outline_json(const uint8_t[::1] text, Py_ssize_t step):
    """The deepest nesting, the number of keys, and outermost commas at least `step` apart."""
    cdef Py_ssize_t i = 0, depth = 0, deepest = 0, n_keys = 0, last_cut = 0
    cdef Py_ssize_t length = text.shape[0]
    cdef uint8_t byte
    cdef Heartbeat heart = Heartbeat()
    cuts = []
    with nogil:
        while i < length:
            byte = text[i]
            if byte == c'"':
                i += 1
                while i < length and text[i] != c'"':
                    i += 2 if text[i] == c'\\' else 1
            elif byte == c':':
                n_keys += 1
                tick(heart, 1)
            elif byte == c'[' or byte == c'{':
                depth += 1
                deepest = max(deepest, depth)
            elif byte == c']' or byte == c'}':
                depth -= 1
            elif byte == c',' and depth == 1 and i - last_cut >= step:
                last_cut = i
                with gil:
                    cuts.append(i)
            i += 1
    return deepest, n_keys, cuts
