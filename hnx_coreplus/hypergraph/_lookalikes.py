"""Labels that differ for a computer and not for the eye."""

from __future__ import annotations

import re
import unicodedata

from .._errors import warn
from ._labeled import LabeledIncidence

_WHOLE_DECIMAL = re.compile(r"(-?[0-9]+)\.0")
_SHOWN = 60


def warn_of_lookalikes(labeled: LabeledIncidence, source: str) -> None:
    for kind, labels in (("node", labeled.nodes), ("edge", labeled.edges)):
        seen: dict[str, str] = {}
        twins = []
        for label in labels.unusual():
            looks = _looks(label)
            if looks != label:
                twin = looks if looks in labels else seen.setdefault(looks, label)
                if twin != label:
                    twins.append((twin, label))
        if twins:
            first, second = twins[0]
            more = f", and so do {len(twins) - 1:,} more pairs" if len(twins) > 1 else ""
            warn(
                f"{source}: the {kind} labels {first[:_SHOWN]!a} and {second[:_SHOWN]!a} "
                f"differ only by {_difference(first, second)}{more}. They stay two {kind}s; "
                "spell them alike if they are one"
            )


def _looks(label: str) -> str:
    if whole := _WHOLE_DECIMAL.fullmatch(label):
        return whole[1]
    if not label.isprintable():
        label = "".join(c for c in label if unicodedata.category(c) != "Cf")
    return " ".join(unicodedata.normalize("NFC", label).split())


def _difference(first: str, second: str) -> str:
    for character in sorted(set(first) ^ set(second)):
        if not character.isprintable():
            return f"a {unicodedata.name(character, 'line break or tab').lower()}"
    if first.split() == second.split():
        return "spaces"
    return "a final .0" if second.endswith(".0") else "how an accent is encoded"
