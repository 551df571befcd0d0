import oracle
import pytest
from hypothesis import given
from hypothesis import strategies as st
from samples import fractions, hypergraphs, random_edges

import hnx_coreplus as cp

cases = given(
    hypergraphs | st.integers(0, 999).map(random_edges), st.integers(0, 8), fractions.filter(bool)
)


@cases
def test_the_papers_methods(edges, budget, t):
    degree, coreness = cp.degree(edges), oracle.t_coreness(edges, t)
    by_degree = sorted(degree, key=degree.get, reverse=True)
    greedy = by_degree[: min(budget, 1)]
    while len(greedy) < min(budget, len(degree)):
        others = [node for node in by_degree if node not in greedy]
        greedy.append(max(others, key=lambda node: oracle.covered(edges, [*greedy, node], t)))
    expected = {
        "degree": by_degree[:budget],
        "hypercoreness": sorted(by_degree, key=coreness.get, reverse=True)[:budget],
        "greedy": greedy,
    }
    for method, nodes in expected.items():
        result = cp.max_cover(edges, budget, t, method)
        assert (result.nodes, result.covered) == (nodes, oracle.covered(edges, nodes, t))
        assert result.curve == [oracle.covered(edges, nodes[: i + 1], t) for i in range(len(nodes))]


@cases
def test_refined_is_never_worse_and_no_swap_improves_it(edges, budget, t):
    best, everyone = cp.max_cover(edges, budget, t, "refined"), set(oracle.nodes_of(edges))
    chosen = set(best.nodes)
    assert len(chosen) == len(best.nodes) == min(budget, len(everyone))
    assert best.covered == oracle.covered(edges, chosen, t)
    for method in ("hypercoreness", "degree", "greedy"):
        assert best.covered >= cp.max_cover(edges, budget, t, method).covered
    swaps = (chosen - {old} | {new} for old in chosen for new in everyone - chosen)
    assert all(oracle.covered(edges, swapped, t) <= best.covered for swapped in swaps)


def test_one_member_can_cover_an_edge():
    assert cp.max_cover([[1, 2], [1, 3], [1]], 1, 0.5).covered == 3


@pytest.mark.parametrize("bad", [{"t": 0}, {"budget": -1}, {"method": "best"}])
def test_bad_arguments_are_named(bad):
    with pytest.raises(ValueError, match=f"^{next(iter(bad))} must be"):
        cp.max_cover([[1, 2]], **{"budget": 1, "t": 1, **bad})
