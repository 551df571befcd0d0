"""The second-order random walks of node2vec."""

from libc.stdint cimport int64_t, uint64_t

from .common cimport index_t, offset_t, scramble, uniform
from .heartbeat cimport Heartbeat, tick

import numpy as np

cdef enum:
    MAX_REJECTIONS = 32


cdef inline bint holds(const index_t* ascending, offset_t count, index_t node) noexcept nogil:
    cdef offset_t middle, low = 0, high = count
    while low < high:
        middle = (low + high) // 2
        if ascending[middle] < node:
            low = middle + 1
        else:
            high = middle
    return low < count and ascending[low] == node


def random_walks(
    const offset_t[::1] offsets,
    const index_t[::1] neighbors,
    const index_t[::1] starts,
    Py_ssize_t length,
    double p,
    double q,
    uint64_t key,
):
    """One walk a row. The graph is symmetric with sorted rows, and no start is isolated."""
    cdef index_t[:, ::1] walks = np.empty((starts.shape[0], length), np.int32)
    cdef Heartbeat heart = Heartbeat()
    cdef uint64_t stream = scramble(key)
    cdef double lowest = min(p, q, 1.0), weight, total
    # By the distance from the node before: 0, 1 or 2. The largest is 1.
    cdef double[3] weights = [lowest / p, lowest, lowest / q]
    cdef Py_ssize_t row, step
    cdef int64_t attempt, degree
    cdef index_t before, trial, chosen
    cdef offset_t first
    cdef bint scanning
    with nogil:
        for row in range(starts.shape[0]):
            walks[row, 0] = starts[row]
            for step in range(1, length):
                first = offsets[walks[row, step - 1]]
                degree = offsets[walks[row, step - 1] + 1] - first
                before = walks[row, max(step - 2, 0)]
                chosen = neighbors[first]
                total = 0
                # Rejection sampling; if it keeps failing, one weighted pass over the neighbours.
                for attempt in range(MAX_REJECTIONS + degree):
                    scanning = attempt >= MAX_REJECTIONS
                    if scanning:
                        trial = neighbors[first + attempt - MAX_REJECTIONS]
                    else:
                        trial = neighbors[first + <offset_t>(uniform(&stream) * degree)]
                    weight = weights[0] if trial == before else weights[2 - holds(
                        &neighbors[offsets[before]], offsets[before + 1] - offsets[before], trial
                    )]
                    total = total + weight if scanning else 0
                    if uniform(&stream) * (total if scanning else 1) < weight:
                        chosen = trial
                        if not scanning:
                            break
                    tick(heart, 8)
                walks[row, step] = chosen
    return walks.base
