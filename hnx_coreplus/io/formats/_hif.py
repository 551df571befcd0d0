"""Reading the Hypergraph Interchange Format, with the checks of its schema."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from ..._arguments import brief
from ..._errors import warn
from ...hypergraph._labeled import LabeledIncidence, from_pairs
from ...hypergraph._numbering import number
from ...hypergraph._properties import Properties
from ._document import Document, Path

# The direction of a node that is listed in both the head and the tail of an edge.
BOTH = "both"

_TOP_LEVEL = {"network-type", "metadata", "nodes", "edges", "incidences"}
_ID_FIELDS = {"nodes": ("node",), "edges": ("edge",), "incidences": ("edge", "node")}


def looks_like_hif(root: Any) -> bool:
    if not isinstance(root, dict):
        return False
    return "incidences" in root or root.keys() <= _TOP_LEVEL


def read_hif(document: Document) -> LabeledIncidence:
    root = document.expect(document.root, dict, ())
    _check_fields(document, root, (), ("incidences",), _TOP_LEVEL)
    _check_choice(document, root, (), "network-type", ("undirected", "directed", "asc"))
    metadata = document.expect(root.get("metadata", {}), dict, ("metadata",))
    node_records, edge_records, incidences = (_records(document, name) for name in _ID_FIELDS)

    node_ids, nodes = number([key[-1] for key in (*node_records, *incidences)])
    edge_ids, edges = number([key[0] for key in (*edge_records, *incidences)])
    labeled = from_pairs(
        nodes,
        edges,
        node_ids[len(node_records) :],
        edge_ids[len(edge_records) :],
        _properties(incidences.values()),
    )
    return replace(
        labeled,
        node_properties=_properties(node_records.get((node,), {}) for node in nodes.values),
        edge_properties=_properties(edge_records.get((edge,), {}) for edge in edges.values),
        name=metadata.get("name"),
        metadata=metadata,
        network_type=root.get("network-type"),
    )


def _records(document: Document, section: str) -> dict[tuple[Any, ...], dict[str, Any]]:
    """The section's checked records by id, with repeated ones merged."""
    id_fields = _ID_FIELDS[section]
    allowed = {*id_fields, "weight", "attrs", *(["direction"] if section == "incidences" else [])}
    records: dict[tuple[Any, ...], dict[str, Any]] = {}
    conflicts = []
    for index, record in enumerate(
        document.expect(document.root.get(section, []), list, (section,))
    ):
        path = (section, index)
        _check_fields(document, document.expect(record, dict, path), path, id_fields, allowed)
        _check_choice(document, record, path, "direction", ("head", "tail"))
        document.expect(record.get("attrs", {}), dict, (*path, "attrs"))
        if type(record.get("weight", 1)) not in (int, float):
            reason = f"must be a number, got {brief(record['weight'])}"
            raise document.error((*path, "weight"), reason)
        key = tuple(document.label(record[field], (*path, field)) for field in id_fields)
        first = records.setdefault(key, record)
        if first is not record and not _merge(first, record):
            conflicts.append(path)
    if conflicts:
        warn(str(document.error(conflicts[0], "contradicts an earlier record, which was kept")))
    return records


def _merge(first: dict[str, Any], repeat: dict[str, Any]) -> bool:
    """Add what `first` lacks; return whether the two agree on the rest."""
    if (
        "direction" in repeat
        and first.setdefault("direction", repeat["direction"]) != repeat["direction"]
    ):
        first["direction"] = BOTH
    pairs = [(first.setdefault("attrs", {}), *item) for item in repeat.get("attrs", {}).items()]
    if "weight" in repeat:
        pairs.append((first, "weight", repeat["weight"]))
    agreements = [target.setdefault(name, value) == value for target, name, value in pairs]
    return all(agreements)


def _check_fields(
    document: Document,
    record: dict[str, Any],
    path: Path,
    required: Iterable[str],
    allowed: set[str],
) -> None:
    for field in required:
        if field not in record:
            raise document.error(path, f"lacks the field {field!r}, which HIF requires")
    for field in record:
        if field not in allowed:
            raise document.error((*path, field), "is not a field of HIF")


def _check_choice(
    document: Document, record: dict[str, Any], path: Path, field: str, choices: tuple[str, ...]
) -> None:
    if field in record and record[field] not in choices:
        reason = f"must be one of {', '.join(choices)}, got {brief(record[field])}"
        raise document.error((*path, field), reason)


def _properties(records: Iterable[dict[str, Any]]) -> Properties:
    listed = list(records)
    return Properties.from_lists(
        {name: [record.get(name) for record in listed] for name in ("weight", "direction")},
        [record.get("attrs") for record in listed],
    )
