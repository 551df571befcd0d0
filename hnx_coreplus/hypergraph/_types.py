"""What a type checker knows of hypergraphs."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, Any, Concatenate, ParamSpec, Protocol, TypeAlias, cast, overload

if TYPE_CHECKING:
    import hypernetx as hnx

    from ._frozen import FrozenHypergraph

_Rest = ParamSpec("_Rest")


# By their methods, since most come from libraries that need not be installed or have no types.
class _ArrowTable(Protocol):
    def __arrow_c_stream__(self) -> object: ...


class _Hypergraphx(Protocol):
    def get_edges(self) -> object: ...


HypergraphLike: TypeAlias = Iterable[Any] | _ArrowTable | _Hypergraphx
SubHypergraph: TypeAlias = "FrozenHypergraph | hnx.Hypergraph"


class _KeepsFrozen(Protocol[_Rest]):
    @overload
    def __call__(
        self, H: FrozenHypergraph, *args: _Rest.args, **kwargs: _Rest.kwargs
    ) -> FrozenHypergraph: ...
    @overload
    def __call__(
        self, H: HypergraphLike, *args: _Rest.args, **kwargs: _Rest.kwargs
    ) -> hnx.Hypergraph: ...


def keeps_frozen(
    function: Callable[Concatenate[HypergraphLike, _Rest], SubHypergraph],
) -> _KeepsFrozen[_Rest]:
    """Give a function two overloads: frozen in and out, and HyperNetX out of anything else."""
    return cast("_KeepsFrozen[_Rest]", function)
