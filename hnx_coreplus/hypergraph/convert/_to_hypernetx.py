"""Building an `hnx.Hypergraph`: the one module that touches HyperNetX's private attributes."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from copy import deepcopy
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._labeled import LabeledIncidence, edge_of_incidences
from .._labels import Labels, TextLabels
from .._properties import ATTRIBUTES, Properties
from ._property_frames import with_values, write_properties

# The releases whose insides this module has been tested against.
_KNOWN_VERSIONS = frozenset({"2.4.3"})


def stored_pairs(H: Any) -> Any:
    """The frame of edges and nodes, to be read only: the public one is a copy."""
    import hypernetx as hnx

    store = H.incidences.incidence_store
    return store._data if hnx.__version__ in _KNOWN_VERSIONS else store.data


def labels_in(H: Any, side: str) -> set[Any]:
    """The "edges" or the "nodes" of H, as they are now."""
    return set(stored_pairs(H).iloc[:, int(side == "nodes")].unique().tolist())


def store_properties(store: Any, columns: dict[Any, dict[Any, Any]]) -> None:
    """What `store.set_property` does for each label and name."""
    import hypernetx as hnx

    if hnx.__version__ in _KNOWN_VERSIONS:
        with _without_collections():
            store._data = with_values(store.properties, store.default_properties, columns)
        return
    for name, column in columns.items():
        for label, value in column.items():
            store.set_property(label, name, value)


def to_hypernetx(labeled: LabeledIncidence) -> Any:
    import hypernetx as hnx

    if hnx.__version__ in _KNOWN_VERSIONS and labeled.graph.n_incidences:
        with _without_collections():
            return fill_stores(labeled)
    return call_constructor(labeled)


@contextmanager
def _without_collections() -> Iterator[None]:
    """Making a list for every edge would set off a search of the whole heap, again and again."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def call_constructor(labeled: LabeledIncidence) -> Any:
    """The public way, which is slow on large data."""
    import hypernetx as hnx

    incidences, edges, nodes = _frames(labeled)
    return hnx.Hypergraph(
        incidences.reset_index() if len(incidences) else None,
        misc_cell_properties_col=ATTRIBUTES,
        misc_properties_col=ATTRIBUTES,
        edge_properties=None if edges is None else edges.reset_index(),
        node_properties=None if nodes is None else nodes.reset_index(),
        default_cell_weight=labeled.incidence_properties.default_weight,
        default_edge_weight=labeled.edge_properties.default_weight,
        default_node_weight=labeled.node_properties.default_weight,
        name=deepcopy(labeled.name),
    )


def fill_stores(labeled: LabeledIncidence) -> Any:
    """The same result, without the constructor's row-by-row work."""
    import hypernetx as hnx
    import pandas as pd
    from hypernetx.classes.hyp_view import HypergraphView
    from hypernetx.classes.incidence_store import IncidenceStore
    from hypernetx.classes.property_store import PropertyStore

    def view(level: int, frame: Any, properties: Properties) -> Any:
        return HypergraphView(store, level, PropertyStore(frame, properties.default_weight))

    graph = labeled.graph
    incidences, edges, nodes = _frames(labeled)
    store = IncidenceStore.__new__(IncidenceStore)
    pairs = incidences.index
    # HyperNetX makes categories of these for its state, and has nothing to sort if they are ready.
    store._data = pd.DataFrame(
        {
            name: pd.Categorical.from_codes(codes, level.rename(None), validate=False)
            for name, codes, level in zip(pairs.names, pairs.codes, pairs.levels, strict=True)
        }
    )

    H = hnx.Hypergraph.__new__(hnx.Hypergraph)
    H.name = deepcopy(labeled.name)
    H._E = view(2, incidences, labeled.incidence_properties)
    H._edges = view(0, edges, labeled.edge_properties)
    H._nodes = view(1, nodes, labeled.node_properties)
    H._set_default_state()
    H._dataframe = incidences.reset_index()
    store._data = H._dataframe[["edges", "nodes"]].copy()

    edge_ranks, node_ranks = H._state_dict["data"].T
    store._elements = _lists(
        labeled.edges,
        _in_order(edge_of_incidences(graph), edge_ranks),
        labeled.nodes.pick(graph.members),
        graph.edge_offsets,
    )
    store._memberships = _lists(
        labeled.nodes,
        _in_order(graph.members, node_ranks),
        labeled.edges.pick(graph.memberships),
        graph.node_offsets,
    )
    return H


def _in_order(ids: NDArray[np.int32], ranks: NDArray[Any]) -> NDArray[np.int32]:
    """The distinct ids, in the order in which HyperNetX sorts their labels."""
    ordered = np.empty(ranks.max() + 1, np.int32)
    ordered[ranks] = ids
    return ordered


def _lists(
    keys: Labels, ids: NDArray[np.int32], flat: list[Any], offsets: NDArray[np.int64]
) -> dict[Any, list[Any]]:
    spans = zip(keys.pick(ids), offsets[ids].tolist(), offsets[ids + 1].tolist(), strict=True)
    return {key: flat[start:end] for key, start, end in spans}


def _frames(labeled: LabeledIncidence) -> tuple[Any, Any, Any]:
    """The property frames of the incidences, the edges and the nodes; None if there is none."""
    import pandas as pd

    def frame(properties: Properties, labels: Labels) -> Any:
        if not properties or not len(labels):
            return None
        return write_properties(properties, labels.to_index("uid"))

    graph = labeled.graph
    levels, codes = zip(
        _level(labeled.edges, edge_of_incidences(graph)),
        _level(labeled.nodes, graph.members),
        strict=True,
    )
    pairs = pd.MultiIndex(levels, codes, names=["edges", "nodes"], verify_integrity=False)
    return (
        write_properties(labeled.incidence_properties, pairs),
        frame(labeled.edge_properties, labeled.edges),
        frame(labeled.node_properties, labeled.nodes),
    )


def _level(labels: Labels, ids: NDArray[np.int32]) -> tuple[Any, NDArray[Any]]:
    """The labels in use as pandas would sort them, and the rank of each id."""
    import pandas as pd

    index = labels.to_index("uid")
    if isinstance(labels, TextLabels):
        used = np.flatnonzero(np.bincount(ids)).tolist()
        order = np.array(sorted(used, key=labels.values.__getitem__), np.intp)
        rank_of = np.empty(len(labels), np.int32)
        rank_of[order] = np.arange(len(order))
        return index.take(order), rank_of[ids]
    ranked = pd.MultiIndex.from_arrays([index.take(ids)])
    return ranked.levels[0], ranked.codes[0]
