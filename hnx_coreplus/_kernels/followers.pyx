"""Each node's number of direct followers, kept up to date as a core collapses.

An edge is endangered if it has no member to spare. u follows v directly if they share more
endangered edges than u can afford to lose. No pair is stored: u's part in the counts is worked
out when it is added, and once more when it is taken back.
"""

cimport cython
from libc.stdint cimport int64_t, uint8_t

from .collapse cimport Collapse
from .common cimport index_t, offset_t, prefetch
from .heartbeat cimport tick
from .incidence cimport Incidence, prefetch_edges, size_of

import numpy as np

cdef enum:
    BATCH = 256


@cython.final
cdef class DirectFollowers:
    cdef Collapse core
    cdef Incidence graph
    cdef index_t[::1] count, shared, found, touched, raised
    cdef index_t n_touched, n_raised
    cdef uint8_t[::1] follows, is_touched, is_raised
    # At least the most endangered edges that a node shares with any one other. A hub can afford
    # far more than that, and is not looked at again.
    cdef int64_t[::1] exposure

    def __cinit__(self, Collapse core not None):
        cdef index_t node, n_nodes = core.graph.n_nodes
        self.core = core
        self.graph = core.graph
        self.count = np.zeros(n_nodes, np.int32)
        self.shared = np.zeros(n_nodes, np.int32)
        self.found = np.empty(n_nodes + 1, np.int32)
        self.touched = np.empty(n_nodes, np.int32)
        self.raised = np.empty(n_nodes, np.int32)
        self.is_raised = np.zeros(n_nodes, np.uint8)
        self.follows = np.zeros(n_nodes, np.uint8)
        self.is_touched = np.zeros(n_nodes, np.uint8)
        self.exposure = np.zeros(n_nodes, np.int64)
        with nogil:
            for node in range(n_nodes):
                if not core.gone[node]:
                    self.exposure[node] = self.tally(node, 1)

    cdef index_t tally(self, index_t node, index_t change) except -1 nogil:
        """Add `change` to the count of all whom the node follows; return its exposure."""
        cdef index_t endangered[BATCH + 1]
        cdef index_t i, edge, other, n_endangered, n_found = 0, exposure = 0
        cdef index_t affordable = self.core.degree[node] - self.core.k
        cdef offset_t p, start = self.graph.node_start[node], end = self.graph.node_start[node + 1]
        while start < end:
            n_endangered = 0
            for p in range(start, min(start + BATCH, end)):
                if p + 16 < end:
                    prefetch(&self.core.slack[self.graph.edge_at[p + 16]])
                endangered[n_endangered] = self.graph.edge_at[p]
                n_endangered += self.core.slack[self.graph.edge_at[p]] == 0
            start += BATCH
            for i in range(n_endangered):
                prefetch_edges(self.graph, endangered, i, n_endangered)
                edge = endangered[i]
                for p in range(self.graph.edge_start[edge], self.graph.edge_start[edge + 1]):
                    other = self.graph.member[p]
                    self.found[n_found] = other
                    n_found += self.shared[other] == 0
                    self.shared[other] += 1
                tick(self.core.heart, size_of(self.graph, edge))
        for i in range(n_found):
            other = self.found[i]
            if other != node and not self.core.gone[other]:
                exposure = max(exposure, self.shared[other])
                if self.shared[other] > affordable:
                    self.count[other] += change
                    if change > 0 and not self.is_raised[other]:
                        self.is_raised[other] = True
                        self.raised[self.n_raised] = other
                        self.n_raised += 1
            self.shared[other] = 0
        self.follows[node] = change > 0 and exposure > affordable
        return exposure

    cdef inline void touch(self, index_t node) noexcept nogil:
        if not self.is_touched[node]:
            self.is_touched[node] = True
            self.touched[self.n_touched] = node
            self.n_touched += 1

    cdef int touch_around(self, index_t leaver) except -1 nogil:
        """Note the members of the leaver's edges that are now endangered or dead."""
        cdef index_t edge
        cdef offset_t p, q
        self.touch(leaver)
        for p in range(self.graph.node_start[leaver], self.graph.node_start[leaver + 1]):
            edge = self.graph.edge_at[p]
            if self.core.slack[edge] <= 0:
                for q in range(self.graph.edge_start[edge], self.graph.edge_start[edge + 1]):
                    self.touch(self.graph.member[q])
                    self.exposure[self.graph.member[q]] += self.core.slack[edge] == 0
                tick(self.core.heart, size_of(self.graph, edge))
        return 0

    @property
    def counts(self):
        return np.asarray(self.count)

    def remove(self, index_t collapser):
        """Remove a node from the core, update the counts, and return whose may have risen."""
        cdef index_t i, node, start = self.core.n_gone
        with nogil:
            for i in range(self.n_raised):
                self.is_raised[self.raised[i]] = False
            self.n_raised = 0
            # A trial shows whose parts will change; they are taken back in the old state.
            self.core.take_out(collapser)
            for i in range(start, self.core.n_gone):
                self.touch_around(self.core.log[i])
            self.core.undo_to(start)
            for i in range(self.n_touched):
                if self.follows[self.touched[i]]:
                    self.tally(self.touched[i], -1)

            self.core.take_out(collapser)
            for i in range(self.n_touched):
                node = self.touched[i]
                self.is_touched[node] = False
                if self.core.gone[node]:
                    continue
                if self.exposure[node] > self.core.degree[node] - self.core.k:
                    self.exposure[node] = self.tally(node, 1)
            self.n_touched = 0
        return self.raised.base[:self.n_raised].copy()
