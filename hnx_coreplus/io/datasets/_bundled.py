"""The datasets that come with HyperNetX and NetworkX.

Importing HyperNetX takes seconds, so its files are read where they are as expected.
"""

from __future__ import annotations

import ast
import re
import unicodedata
import warnings
from collections.abc import Iterable
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from ...hypergraph._labeled import LabeledIncidence
from ...hypergraph.convert._collections import from_edges

# Knuth spells the names in TeX. These are the combining forms of its accents.
_ACCENTS = {"'": "\u0301", "`": "\u0300", "^": "\u0302", "c": "\u0327"}


def lesmis() -> LabeledIncidence:
    try:
        scenes, cast = _lesmis_from_file()
    except (OSError, KeyError, ValueError):
        scenes, cast = _lesmis_from_hypernetx()
    described = {
        symbol: {"FullName": _accented(name), "Description": _accented(description.strip())}
        for symbol, name, description in cast
    }
    rows = {symbol: described.get(symbol) for scene in scenes.values() for symbol in scene}
    return from_edges(scenes.values(), list(scenes), node_rows=rows)


def davis() -> LabeledIncidence:
    import networkx as nx

    graph = nx.davis_southern_women_graph()
    events = graph.graph["bottom"]
    return from_edges([sorted(graph[event]) for event in events], events)


def genes() -> LabeledIncidence:
    linked: dict[str, list[str]] = {}
    try:
        for gene, disease in map(str.split, _toy_file("disGene.txt").splitlines()):
            linked.setdefault(disease, []).append(gene)
    except (OSError, ValueError):
        data = _from_hypernetx("GeneData")
        # Its loader leaves the file's carriage returns in the names.
        linked = {name.strip(): list(data.disease_gene_network[name]) for name in data.diseases}
    diseases = sorted(linked)
    return from_edges([linked[disease] for disease in diseases], diseases)


def _lesmis_from_file() -> tuple[dict[str, list[str]], Iterable[Any]]:
    texts = {
        ast.unparse(statement.targets[0]): str(statement.value.value)
        for statement in ast.parse(_toy_file("lesmis.py")).body
        if isinstance(statement, ast.Assign) and isinstance(statement.value, ast.Constant)
    }
    # A line is a chapter with its scenes, as in 1.1.2:MY,ME;ME,MB
    scenes = {
        f"{chapter}.{number}": scene.split(",")
        for chapter, listed in re.findall(r"([\d.]+):(\S+)", texts["interactions"])
        for number, scene in enumerate(listed.split(";"))
    }
    return scenes, re.findall(r"(\w+) (.*),(.*)", texts["names"])


def _lesmis_from_hypernetx() -> tuple[dict[str, list[str]], Iterable[Any]]:
    book = _from_hypernetx("LesMis")
    scenes: dict[str, list[str]] = {}
    for *place, _, character in book.df_scenes.itertuples(index=False):
        scenes.setdefault(".".join(str(part).strip() for part in place), []).append(character)
    return scenes, book.df_names.itertuples(index=False)


def _toy_file(name: str) -> str:
    spec = find_spec("hypernetx")
    if spec is None or spec.origin is None:
        raise FileNotFoundError(name)
    return (Path(spec.origin).parent / "utils" / "toys" / name).read_text("utf-8")


def _from_hypernetx(loader: str) -> Any:
    with warnings.catch_warnings():
        # Its loaders use pandas in deprecated ways, which users cannot help.
        warnings.simplefilter("ignore")
        import hypernetx

        return getattr(hypernetx, loader)()


def _accented(text: str) -> str:
    marked = re.sub(r"\\(['`^c])\{?(\w)\}?", lambda found: found[2] + _ACCENTS[found[1]], text)
    return unicodedata.normalize("NFC", marked)
