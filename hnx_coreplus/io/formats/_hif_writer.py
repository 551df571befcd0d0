"""Writing the Hypergraph Interchange Format."""

from __future__ import annotations

import json
import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..._arguments import brief
from ...hypergraph._labeled import LabeledIncidence, edge_of_incidences
from ...hypergraph._labels import is_missing, plain
from ...hypergraph._properties import Properties
from ._document import MAX_NESTING
from ._hif import BOTH


def hif_text(labeled: LabeledIncidence) -> str:
    for kind, labels in (("node", labeled.nodes), ("edge", labeled.edges)):
        for label in labels.values:
            if type(label) not in (int, str):
                raise ValueError(
                    f"HIF cannot hold the {kind} label {brief(label)}; use ints or strings"
                )
    pairs = zip(
        labeled.edges.pick(edge_of_incidences(labeled.graph)),
        labeled.nodes.pick(labeled.graph.members),
        strict=True,
    )
    sections = {
        "nodes": _records(
            [{"node": node} for node in labeled.nodes.values], labeled.node_properties
        ),
        "edges": _records(
            [{"edge": edge} for edge in labeled.edges.values], labeled.edge_properties
        ),
        "incidences": _with_directions(
            _records([{"edge": e, "node": v} for e, v in pairs], labeled.incidence_properties)
        ),
    }
    is_directed = any("direction" in record for record in sections["incidences"])
    metadata = (
        labeled.metadata if labeled.name is None else {**labeled.metadata, "name": labeled.name}
    )
    encode = json.JSONEncoder(ensure_ascii=False).encode
    fields = {
        "network-type": encode(
            labeled.network_type or ("directed" if is_directed else "undirected")
        ),
        "metadata": encode(_as_json(metadata, "the metadata")),
    }
    # One record a line, for people and for diffs.
    for name, records in sections.items():
        fields[name] = "[" + ",".join(f"\n    {encode(record)}" for record in records) + "\n  ]"
    return "{\n" + ",\n".join(f'  "{name}": {value}' for name, value in fields.items()) + "\n}\n"


def _records(records: list[dict[str, Any]], properties: Properties) -> list[dict[str, Any]]:
    """Add each item's weight and attributes to its record."""
    if not properties and properties.default_weight == 1:
        return records
    columns = {name: column.tolist() for name, column in properties.columns.items()}
    for item, record in enumerate(records):
        owner = " and ".join(f"{kind} {brief(label)}" for kind, label in record.items())
        own = {name: column[item] for name, column in columns.items()}
        own = _as_json({name: value for name, value in own.items() if not is_missing(value)}, owner)
        if properties.default_weight != 1:
            own.setdefault("weight", _as_json(properties.default_weight, owner))
        # HIF's own field takes only numbers; any other weight stays an attribute.
        if type(own.get("weight")) in (int, float):
            record["weight"] = own.pop("weight")
        attributes = None if properties.attributes is None else properties.attributes[item]
        if attributes or own:
            record["attrs"] = {**_as_json(attributes or {}, owner), **own}
    return records


def _with_directions(incidences: list[dict[str, Any]]) -> list[dict[str, Any]]:
    records = []
    for record in incidences:
        direction = record.get("attrs", {}).get("direction")
        if direction not in ("head", "tail", BOTH):
            records.append(record)
            continue
        del record["attrs"]["direction"]
        if not record["attrs"]:
            del record["attrs"]
        for side in ("tail", "head") if direction == BOTH else (direction,):
            records.append({**record, "direction": side})
    return records


def _as_json(value: Any, owner: str, depth: int = 4) -> Any:
    """The value in JSON's types, or an error if that would change it."""
    value = value.tolist() if isinstance(value, np.ndarray) else plain(value)
    if value is None or isinstance(value, (bool, int, str)):
        return value
    if isinstance(value, float) and math.isfinite(value):
        return value
    if depth <= MAX_NESTING and isinstance(value, (list, tuple)):
        return [_as_json(item, owner, depth + 1) for item in value]
    if (
        depth <= MAX_NESTING
        and isinstance(value, Mapping)
        and all(isinstance(k, str) for k in value)
    ):
        return {key: _as_json(item, owner, depth + 1) for key, item in value.items()}
    raise ValueError(
        f"HIF cannot hold the value {brief(value)} of {owner}; "
        "use finite numbers, strings, lists, and dicts with string keys"
    )
