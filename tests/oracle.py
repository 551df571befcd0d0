"""Slow answers, straight from the definitions. Edges are a list of member collections."""

from collections import Counter
from fractions import Fraction
from itertools import combinations, count, product, takewhile


def nodes_of(edges):
    return list(dict.fromkeys(node for edge in edges for node in edge))


def fixed_point(edges, is_alive, stays, removed=()):
    """Drop nodes until all stay. Returns edge id → remaining members."""
    originals = [set(edge) for edge in edges]
    nodes = set(nodes_of(edges)) - set(removed)
    while True:
        alive = {i: e & nodes for i, e in enumerate(originals) if is_alive(len(e & nodes), len(e))}
        edges_at = {node: {} for node in nodes}
        for i, members in alive.items():
            for node in members:
                edges_at[node][i] = members
        staying = {node for node in nodes if stays(node, edges_at[node])}
        if staying == nodes:
            return alive
        nodes = staying


def members(core):
    return set().union(*core.values())


def weighs(k, weights):
    return lambda _, own: sum(1 if weights is None else weights[i] for i in own) >= k


def kt_core(edges, k, t, weights=None, removed=()):
    a, s = Fraction(t).as_integer_ratio()
    return fixed_point(
        edges, lambda left, size: left >= 2 and left * s >= a * size, weighs(k, weights), removed
    )


def kl_core(edges, k, ell, weights=None):
    return fixed_point(edges, lambda left, _: left >= ell, weighs(k, weights))


def neighbor_core(edges, k, d=1):
    def stays(node, own):
        return len(own) >= d and len(members(own) - {node}) >= k

    return fixed_point(edges, lambda left, size: left == size >= 2, stays)


def km_core(edges, k, m):
    core = fixed_point(
        edges, lambda left, _: left >= m, lambda _, own: len(set(map(frozenset, own.values()))) >= k
    )
    firsts = {frozenset(edge): i for i, edge in reversed(core.items())}
    return {i: edge for i, edge in core.items() if i in firsts.values()}


def kg_core(edges, k, g):
    def stays(node, own):
        shared = Counter(other for edge in own.values() for other in edge - {node})
        return sum(times >= g for times in shared.values()) >= k

    return fixed_point(edges, lambda left, _: left >= 2, stays)


def clique_w_core(edges, k, weights=None):
    def stays(_, own):
        return (
            sum((len(e) - 1) * (1 if weights is None else weights[i]) for i, e in own.items()) >= k
        )

    return fixed_point(edges, lambda left, _: left >= 2, stays)


def coreness(edges, core_at):
    values = dict.fromkeys(nodes_of(edges), 0)
    for k, core in enumerate(takewhile(bool, map(core_at, count(1))), 1):
        values.update(dict.fromkeys(members(core), k))
    return values


def t_coreness(edges, t, weights=None):
    return coreness(edges, lambda k: kt_core(edges, k, t, weights))


def thresholds(edges):
    return sorted({Fraction(a, len(set(e))) for e in edges for a in range(2, len(set(e)) + 1)})


def k_fraction(edges, k, weights=None):
    values = dict.fromkeys(nodes_of(edges), -1)
    for t in thresholds(edges):
        values.update(dict.fromkeys(members(kt_core(edges, k, t, weights)), t))
    return values


def km_score(edges, weighting):
    sizes = Counter(len(edge) for edge in set(map(frozenset, edges)) if len(edge) >= 2)
    scores = dict.fromkeys(nodes_of(edges), 0.0)
    for m in range(2, max(sizes, default=0) + 1):
        shell = coreness(edges, lambda k, m=m: km_core(edges, k, m))
        share = 1 if weighting == "uniform" else sizes[m] / sizes.total()
        for node, k in shell.items():
            scores[node] += share * k / max(shell.values())
    return scores


def covered(edges, chosen, t):
    return sum(len(set(edge) & set(chosen)) >= Fraction(t) * len(set(edge)) for edge in edges)


def outbreak_sizes(edges, sources, beta, gamma):
    """The exact distribution of hyperSIR's final size, by following every outcome."""
    known = {}

    def outcomes(chances):
        for happened in product((False, True), repeat=len(chances)):
            weight = 1.0
            for chance, happens in zip(chances.values(), happened, strict=True):
                weight *= chance if happens else 1 - chance
            if weight:
                yield {n for n, happens in zip(chances, happened, strict=True) if happens}, weight

    def from_state(susceptible, infected):
        if not infected:
            return {len(everyone) - len(susceptible): 1.0}
        if (susceptible, infected) not in known:
            escape = dict.fromkeys(susceptible, 1.0)
            for edge in map(set, edges):
                for node in edge & susceptible:
                    escape[node] *= 1 - min(2 * beta * len(edge & infected) / len(edge), 1)
            sizes, idle = Counter(), 0.0
            for (caught, p), (cured, q) in product(
                list(outcomes({node: 1 - chance for node, chance in escape.items()})),
                list(outcomes(dict.fromkeys(infected, gamma))),
            ):
                if not caught and not cured:
                    idle = p * q
                    continue
                for size, r in from_state(susceptible - caught, infected - cured | caught).items():
                    sizes[size] += p * q * r
            known[susceptible, infected] = {size: p / (1 - idle) for size, p in sizes.items()}
        return known[susceptible, infected]

    everyone = frozenset(nodes_of(edges))
    return from_state(everyone - set(sources), frozenset(sources))


def greedy_collapsers(edges, k, t, budget, method, n_candidates):
    """The paper's Algorithm 5, with ties going to the earlier node."""
    chosen, order = [], nodes_of(edges)
    while len(chosen) < budget and (core := kt_core(edges, k, t, removed=chosen)):
        degree = Counter(node for edge in core.values() for node in edge)
        endangered = Counter()
        for i, edge in core.items():
            if len(edge) == 2 or len(edge) - 1 < Fraction(t) * len(set(edges[i])):
                for u, v in combinations(edge, 2):
                    endangered.update([(u, v), (v, u)])
        direct = Counter(v for (u, v), shared in endangered.items() if shared > degree[u] - k)
        plus = method == "hycom+"
        ranked = sorted(
            direct or degree, key=lambda v: (-plus * direct[v], -degree[v], order.index(v))
        )
        waiting, left = ranked if direct else ranked[:1], {}
        while waiting and len(left) != n_candidates:
            left[waiting[0]] = members(kt_core(edges, k, t, removed=[*chosen, waiting[0]]))
            waiting = [node for node in waiting if node in left[waiting[0]]]
        chosen.append(min(left, key=lambda node: len(left[node])))
    return chosen
