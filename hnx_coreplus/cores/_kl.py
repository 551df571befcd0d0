"""The (k;ℓ)-hypercore, in which every edge needs the same number of members."""

from __future__ import annotations

from typing import Any

from .._arguments import as_count
from .._kernels.peeling import coreness
from .._progress import busy_bar
from ..hypergraph._frozen import HypergraphLike, like_input
from ..hypergraph._labels import Label
from ..hypergraph._weights import Weight, as_weighted
from ._needs import needs_for_count
from ._peeled import as_degree, peel_core


def kl_hypercore(
    H: HypergraphLike,
    k: float | None = None,
    ell: int = 2,
    *,
    weight: Weight = None,
    progress: bool | None = None,
) -> Any:
    """The largest sub-hypergraph whose nodes are in `k` edges and whose edges have `ell` members.

    It is the (α,β)-core of the star expansion with α = k and β = ℓ, and for `ell=2` the
    (k,0)-hypercore. `H`, `k`, `weight` and the result are as in `kt_hypercore`.

    Examples
    --------
    >>> cp.kl_hypercore([[1, 2], [1, 3], [1, 2, 3, 4], [1, 3, 4, 5, 6]], k=2, ell=3).incidence_dict
    {2: [1, 3, 4], 3: [1, 3, 4]}

    References
    ----------
    Limnios et al. (2021), as defined in Bu, Lee and Shin (2023).
    """
    degree, count = None if k is None else as_degree(k, weight), as_count(ell, "ell")
    labeled, weights = as_weighted(H, weight, with_properties=True)
    with busy_bar(progress):
        return like_input(
            H, peel_core(labeled, degree, needs_for_count(labeled.graph, count), weights)
        )


def l_hypercoreness(
    H: HypergraphLike, ell: int = 2, *, weight: Weight = None, progress: bool | None = None
) -> dict[Label, Any]:
    """For each node, the largest k such that it is in the (k;ℓ)-hypercore.

    Examples
    --------
    >>> cp.l_hypercoreness([[1, 2], [1, 3], [1, 2, 3, 4], [1, 3, 4, 5, 6]], ell=3)
    {1: 2, 2: 1, 3: 2, 4: 2, 5: 1, 6: 1}
    """
    count = as_count(ell, "ell")
    labeled, weights = as_weighted(H, weight)
    with busy_bar(progress):
        return labeled.nodes.to_dict(
            coreness(labeled.graph, needs_for_count(labeled.graph, count), weights)
        )
