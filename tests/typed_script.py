"""A user's script, which `test_editor.py` hands to mypy. It is never run."""

from fractions import Fraction
from typing import TYPE_CHECKING, Any

import networkx as nx
import numpy as np

import hnx_coreplus as cp

if TYPE_CHECKING:
    from typing_extensions import assert_type


def script(F: cp.FrozenHypergraph, stored: cp.HypercoreDecomposition) -> None:
    assert_type(cp.kt_hypercore(F, 2, "2/3"), cp.FrozenHypergraph)
    assert_type(cp.kt_hypercore(H=F, k=2), cp.FrozenHypergraph)
    assert_type(cp.simplify(cp.largest_component(F)), cp.FrozenHypergraph)
    assert_type(cp.kl_hypercore(F, ell=3), cp.FrozenHypergraph)
    assert_type(cp.km_hypercore(cp.kg_hypercore(F, 1, 2), 1, 2), cp.FrozenHypergraph)
    assert_type(cp.neighbor_degree_hypercore(cp.neighbor_hypercore(F), 1, 2), cp.FrozenHypergraph)
    assert_type(cp.hypercore_decomposition(F).core(2), cp.FrozenHypergraph)
    assert_type(cp.t_hypercoreness(F), dict[Any, int])
    assert_type(cp.degree(F, weight="weight"), dict[Any, float])
    assert_type(cp.k_fraction(F, 2, exact=True), dict[Any, Fraction])
    assert_type(cp.hsmd(stored, F), float)
    cp.degree([[1, 2]]), cp.degree({"a": {1, 2}}), cp.degree(nx.Graph())
    cp.freeze(np.eye(2), "matrix")

    cp.t_hypercoreness(42)  # type: ignore[call-overload]
    cp.kt_hypercore(42)  # type: ignore[call-overload]
    cp.kt_hypercore(F, kk=2)  # type: ignore[call-overload]
    cp.kt_hypercore(F).draw()  # type: ignore[attr-defined]
    cp.plot.core(None)  # type: ignore[arg-type]
    cp.max_cover(F, 3, 0.5, "gredy")  # type: ignore[arg-type]
    cp.find_collapsers(F, 2, 0.5, 1, "hycom++")  # type: ignore[arg-type]
    cp.hyper_eigenvector_centrality(F, "logexp")  # type: ignore[arg-type]
    cp.km_hypercoreness(F, "even")  # type: ignore[arg-type]
    cp.distance_matrix([F], "hsdm")  # type: ignore[arg-type]
    cp.freeze(F, "table")  # type: ignore[arg-type]
    cp.read_hypergraph("x", "xls")  # type: ignore[arg-type]
    cp.write_hypergraph(F, "x", "xls")  # type: ignore[arg-type]
