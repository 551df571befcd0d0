"""The searches for collapsers, on node ids."""

from __future__ import annotations

from collections.abc import Callable, Sequence

import numpy as np
from numpy.typing import NDArray

from .._kernels.collapse import Collapse
from .._kernels.followers import DirectFollowers
from .._kernels.incidence import MAX_ID, Incidence

# How many outsiders are tried in each collapser's place.
_SHORTLIST = 100


class Search:
    """Searches on one core, which each of them puts back as it needs."""

    # Two greedy searches, and swaps on the result of each.
    REFINING_PHASES = 4

    def __init__(
        self,
        graph: Incidence,
        slack: NDArray[np.int32],
        k: int,
        budget: int,
        report: Callable[[int], None],
    ) -> None:
        self.core = Collapse(graph, slack, k)
        self.budget, self.report, self.rounds = budget, report, 0

    def greedy(self, method: str, limit: int, start: Sequence[int] = ()) -> list[int]:
        """The paper's Algorithm 5, going on from the collapsers in `start`."""
        core, chosen = self.core, list(start)
        self.replay(chosen)
        direct = DirectFollowers(core)
        while len(chosen) < self.budget:
            candidates = np.flatnonzero(direct.counts).astype(np.int32)
            if len(candidates) == 0:
                candidates = core.core()
                if len(candidates) == 0:
                    break
                candidates = candidates[[core.degrees[candidates].argmax()]]
            priority = core.degrees[candidates].astype(np.int64)
            if method == "hycom+":
                priority += direct.counts[candidates].astype(np.int64) << 32
            if limit == 1 and method != "hyperckc":
                best = candidates[priority.argmax()]
            else:
                candidates = candidates[np.argsort(-priority, kind="stable")]
                gains = core.try_each(candidates, MAX_ID if method == "hyperckc" else limit)
                best = candidates[gains.argmax()]
            chosen.append(int(best))
            direct.remove(chosen[-1])
            self._count_rounds(1)
        return chosen

    def refined(self) -> list[int]:
        best: list[int] = []
        most = 0
        for method in ("hyperckc", "hycom+"):
            chosen = self._swap(self.greedy(method, 1))
            self._count_rounds(self.budget)
            # A swap can turn a collapser into a follower, which frees its place.
            chosen = self.greedy("hyperckc", 1, self._still_needed(chosen))
            if self.core.reduction > most:
                best, most = chosen, self.core.reduction
        return best

    def replay(self, collapsers: Sequence[int]) -> list[NDArray[np.int32]]:
        """Remove these nodes from the whole core, and return the followers of each."""
        self.core.keep_out_only([])
        return [self.core.remove(node) for node in collapsers]

    def _swap(self, chosen: list[int]) -> list[int]:
        """Give each collapser's place to the best rival, until a whole pass changes nothing."""
        core, improved = self.core, True
        while improved and len(core.core()):
            improved = False
            outsiders = self._by_degree(core.core())
            gains = core.try_each(outsiders, MAX_ID)
            shortlist = outsiders[np.argsort(-gains, kind="stable")[:_SHORTLIST]]
            for place, node in enumerate(chosen):
                before, remaining = core.reduction, core.core()
                core.keep_out_only(chosen[:place] + chosen[place + 1 :])
                returned = np.setdiff1d(core.core(), remaining, assume_unique=True)
                rivals = np.concatenate([self._by_degree(returned), shortlist])
                gains = core.try_each(rivals, MAX_ID)
                if core.reduction + gains.max() > before:
                    chosen[place], improved = int(rivals[gains.argmax()]), True
                    core.remove(chosen[place])
                elif core.holds(node):
                    core.remove(node)
        return chosen

    def _still_needed(self, chosen: list[int]) -> list[int]:
        self.core.keep_out_only([])
        needed = []
        for node in chosen:
            if self.core.holds(node):
                self.core.remove(node)
                needed.append(node)
        return needed

    def _by_degree(self, nodes: NDArray[np.int32]) -> NDArray[np.int32]:
        return nodes[np.argsort(-self.core.degrees[nodes], kind="stable")]

    def _count_rounds(self, count: int) -> None:
        self.rounds = min(self.rounds + count, self.REFINING_PHASES * self.budget)
        self.report(self.rounds)
