"""The hyperSIR process.

In each step, an edge with i infected members out of s infects each susceptible member with
probability p = min(2βi/s, 1).

At a small β nearly all those trials fail, so the sampler thins a Poisson process. Every
membership of an infected node fires at the rate Λ = -ln(1 - 2β) and aims at a random member of
its edge, which is therefore hit at the rate iΛ/s. A hit counts with probability
-ln(1 - p) / (iΛ/s), which convexity keeps between 2β/Λ and 1. The member then escapes with
probability exactly 1 - p, independently of everything else.
"""

cimport cython
from libc.math cimport log, log1p
from libc.stdint cimport int64_t, uint8_t, uint64_t

from .common cimport index_t, offset_t, scramble, uniform
from .heartbeat cimport Heartbeat, tick
from .incidence cimport Incidence, degree_of, size_of

import numpy as np

cdef enum:
    SUSCEPTIBLE, CAUGHT, INFECTED, RECOVERED

# Above this β, drawing every trial is the faster way.
cdef double THINNING_LIMIT = 0.25


@cython.final
cdef class Epidemic:
    cdef Incidence graph
    cdef Heartbeat heart
    cdef double beta, gamma, rate
    cdef uint64_t stream
    cdef uint8_t[::1] state
    # Everyone who caught it, in order; and those who are infected now.
    cdef index_t[::1] cases, active
    cdef index_t n_cases, n_active
    # Infected members of the `counted` edges in this step; 0 for all other edges.
    cdef index_t[::1] infected_in, counted
    cdef index_t n_counted
    cdef bint recording
    cdef int64_t[::1] infected_at, recovered_at

    def __cinit__(self, Incidence graph not None, double beta, double gamma, Heartbeat heart):
        self.graph = graph
        self.heart = heart
        self.beta = beta
        self.gamma = gamma
        self.rate = -log1p(-2 * min(beta, THINNING_LIMIT))
        # The system hands out zeroed pages as they are touched, so this costs no pass.
        self.state = np.zeros(graph.n_nodes, np.uint8)
        self.infected_in = np.zeros(graph.n_edges, np.int32)
        self.cases = np.empty(graph.n_nodes, np.int32)
        self.active = np.empty(graph.n_nodes, np.int32)
        self.counted = np.empty(graph.n_edges, np.int32)

    cdef inline void infect(self, index_t node) noexcept nogil:
        self.state[node] = CAUGHT
        self.cases[self.n_cases] = node
        self.n_cases += 1

    cdef int seed(self, index_t node) except -1 nogil:
        if not 0 <= node < self.graph.n_nodes:
            raise ValueError("a source is out of range")
        if self.state[node] == SUSCEPTIBLE:
            self.infect(node)
        return 0

    cdef double chance(self, index_t edge) noexcept nogil:
        return 2 * self.beta * self.infected_in[edge] / size_of(self.graph, edge)

    cdef int count_infected(self, index_t edge) except -1 nogil:
        cdef offset_t p
        for p in range(self.graph.edge_start[edge], self.graph.edge_start[edge + 1]):
            self.infected_in[edge] += self.state[self.graph.member[p]] == INFECTED
        self.counted[self.n_counted] = edge
        self.n_counted += 1
        return tick(self.heart, size_of(self.graph, edge))

    cdef int spread_by_thinning(self) except -1 nogil:
        # The infected nodes' memberships lie end to end, each one unit long.
        cdef double mean_gap = 1 / self.rate, sure = 2 * self.beta / self.rate
        cdef double draw, position = -log(1 - uniform(&self.stream)) * mean_gap
        cdef index_t i, node, edge, size, target, degree
        cdef int64_t work = 0
        for i in range(self.n_active):
            node = self.active[i]
            degree = degree_of(self.graph, node)
            work += degree
            while position < degree:
                edge = self.graph.edge_at[self.graph.node_start[node] + <offset_t>position]
                position -= log(1 - uniform(&self.stream)) * mean_gap
                size = size_of(self.graph, edge)
                target = <index_t>(uniform(&self.stream) * size)
                target = self.graph.member[self.graph.edge_start[edge] + target]
                if self.state[target] != SUSCEPTIBLE:
                    continue
                draw = uniform(&self.stream)
                if draw >= sure:
                    if self.infected_in[edge] == 0:
                        self.count_infected(edge)
                    if draw * self.chance(edge) >= -log1p(-self.chance(edge)) * sure:
                        continue
                self.infect(target)
            position -= degree
        return tick(self.heart, work)

    cdef int spread_by_trials(self) except -1 nogil:
        cdef index_t i, node, edge
        cdef offset_t p
        cdef double chance
        for i in range(self.n_active):
            node = self.active[i]
            for p in range(self.graph.node_start[node], self.graph.node_start[node + 1]):
                edge = self.graph.edge_at[p]
                if self.infected_in[edge] == 0:
                    self.counted[self.n_counted] = edge
                    self.n_counted += 1
                self.infected_in[edge] += 1
        for i in range(self.n_counted):
            edge = self.counted[i]
            chance = self.chance(edge)
            for p in range(self.graph.edge_start[edge], self.graph.edge_start[edge + 1]):
                node = self.graph.member[p]
                if self.state[node] == SUSCEPTIBLE and uniform(&self.stream) < chance:
                    self.infect(node)
            tick(self.heart, size_of(self.graph, edge))
        return 0

    cdef bint can_spread(self) noexcept nogil:
        """Whether some infected node shares an edge with a susceptible one."""
        cdef index_t i, node, edge
        cdef offset_t p, q
        for i in range(self.n_active):
            node = self.active[i]
            for p in range(self.graph.node_start[node], self.graph.node_start[node + 1]):
                edge = self.graph.edge_at[p]
                if self.infected_in[edge]:
                    continue
                self.infected_in[edge] = 1
                self.counted[self.n_counted] = edge
                self.n_counted += 1
                for q in range(self.graph.edge_start[edge], self.graph.edge_start[edge + 1]):
                    if self.state[self.graph.member[q]] == SUSCEPTIBLE:
                        return self.beta > 0
        return False

    cdef void forget_counts(self) noexcept nogil:
        while self.n_counted:
            self.n_counted -= 1
            self.infected_in[self.counted[self.n_counted]] = 0

    cdef int run(self) except -1 nogil:
        """Run an outbreak from the seeded nodes."""
        cdef index_t i, node, still, n_started = 0
        cdef int64_t step = 0
        cdef bint over
        while self.n_active or n_started < self.n_cases:
            for i in range(n_started, self.n_cases):
                node = self.cases[i]
                self.state[node] = INFECTED
                self.active[self.n_active] = node
                self.n_active += 1
                if self.recording:
                    self.infected_at[node] = step
            n_started = self.n_cases
            step += 1
            # At a tiny γ the size is settled long before the last node recovers.
            if step >= 64 and step & (step - 1) == 0 and not self.recording:
                over = not self.can_spread()
                self.forget_counts()
                if over:
                    break

            if self.beta > THINNING_LIMIT:
                self.spread_by_trials()
            elif self.beta > 0:
                self.spread_by_thinning()
            self.forget_counts()

            still = 0
            for i in range(self.n_active):
                node = self.active[i]
                if self.gamma < 1 and uniform(&self.stream) >= self.gamma:
                    self.active[still] = node
                    still += 1
                else:
                    self.state[node] = RECOVERED
                    if self.recording:
                        self.recovered_at[node] = step
            self.n_active = still
            tick(self.heart, still + 4)
        return 0

    cdef void reset(self) noexcept nogil:
        self.n_active = 0
        while self.n_cases:
            self.n_cases -= 1
            self.state[self.cases[self.n_cases]] = SUSCEPTIBLE


def outbreak(Incidence graph, const index_t[::1] sources, double beta, double gamma, uint64_t key):
    """One outbreak: its cases in order, and the steps at which they fell ill and recovered."""
    cdef Epidemic epidemic = Epidemic(graph, beta, gamma, Heartbeat())
    cdef Py_ssize_t i
    epidemic.recording = True
    epidemic.infected_at = np.empty(graph.n_nodes, np.int64)
    epidemic.recovered_at = np.empty(graph.n_nodes, np.int64)
    epidemic.stream = scramble(key)
    with nogil:
        for i in range(sources.shape[0]):
            epidemic.seed(sources[i])
        epidemic.run()
    cases = epidemic.cases.base[:epidemic.n_cases]
    return cases, epidemic.infected_at.base[cases], epidemic.recovered_at.base[cases]


def total_outbreak_sizes(
    Incidence graph,
    const index_t[::1] sources,
    int64_t first_run,
    int64_t end_run,
    double beta,
    double gamma,
    uint64_t key,
    Heartbeat heart not None,
):
    """For each source, the summed sizes of its runs from `first_run` to before `end_run`.

    A run's random stream depends only on the key, the source and the run's number.
    """
    cdef Epidemic epidemic = Epidemic(graph, beta, gamma, heart)
    cdef int64_t[::1] totals = np.zeros(sources.shape[0], np.int64)
    cdef Py_ssize_t i
    cdef int64_t run
    with nogil:
        for i in range(sources.shape[0]):
            for run in range(first_run, end_run):
                epidemic.stream = scramble(scramble(scramble(key) ^ <uint64_t>sources[i]) ^ run)
                epidemic.seed(sources[i])
                epidemic.run()
                totals[i] += epidemic.n_cases
                epidemic.reset()
                heart.done += 1
    return totals.base
