"""The arguments that the commands share."""

from __future__ import annotations

import errno
import functools
import os
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

import hnx_coreplus as cp

from ._output import TABLE_SUFFIXES, emit, output_option

READING_OPTIONS = (
    "format",
    "edge_column",
    "node_column",
    "header",
    "delimiter",
    "comments",
    "encoding",
)


class _Fraction(click.ParamType):
    name = "fraction"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        from .._arguments import as_threshold

        try:
            as_threshold(value, "it")
        except ValueError as error:
            self.fail(str(error), param, ctx)
        return value


def number(text: str) -> int | float:
    return int(text) if text.isdecimal() else float(text)


def column(text: str) -> int | str:
    return int(text) if text.isdecimal() else text


def t_option(**settings: Any) -> Callable[[Any], Any]:
    help = "The share of its members that an edge needs, such as 0.6 or 2/3."
    return click.option("--t", type=_Fraction(), **{"help": help, **settings})


def k_option(**settings: Any) -> Callable[[Any], Any]:
    return click.option("--k", type=number, **{"help": "The degree that a node needs.", **settings})


weight_option = click.option(
    "--weight", metavar="NAME", help="Weigh the edges by this property, such as 'weight'."
)
top_option = click.option(
    "--top", type=click.IntRange(0), default=20, help="Rows on a terminal; 0 for all."
)


def stacked(*decorators: Callable[[Any], Any]) -> Callable[[Any], Any]:
    return lambda function: functools.reduce(lambda f, d: d(f), reversed(decorators), function)


def reads_source(command: Callable[..., Any]) -> Any:
    """Add SOURCE and the reading options, and hand the command the hypergraph."""

    @stacked(
        click.argument("source"),
        click.option("--simplify", is_flag=True, help="Drop duplicate edges and singletons."),
        click.option(
            "--format",
            metavar="NAME",
            help="Of SOURCE: edgelist, incidence, benson, hmetis, hif, xgi, hypergraphx or json.",
        ),
        click.option("--edge-column", type=column, help="Its title, or its position from 0."),
        click.option("--node-column", type=column, help="Its title, or its position from 0."),
        click.option("--header/--no-header", default=None, help="Whether SOURCE has titles."),
        click.option("--delimiter", metavar="CHAR", help="What separates cells; \\t for a tab."),
        click.option("--comments", metavar="CHARS", help="What begins a comment line."),
        click.option("--encoding", metavar="NAME", help="The text encoding of SOURCE."),
    )
    @functools.wraps(command)
    def wrapper(source: str, simplify: bool, **arguments: Any) -> Any:
        F = _load(source, {name: arguments.pop(name) for name in READING_OPTIONS})
        return command(cp.simplify(F) if simplify else F, **arguments)

    return wrapper


def prints_table(command: Callable[..., Any]) -> Any:
    """Add the output options, and emit the table that the command returns."""

    @stacked(output_option(TABLE_SUFFIXES), top_option)
    @functools.wraps(command)
    def wrapper(*hypergraph: Any, output: Path | None, top: int, **arguments: Any) -> None:
        emit(command(*hypergraph, **arguments), output, top)

    return wrapper


def _load(source: str, options: dict[str, Any]) -> cp.FrozenHypergraph:
    from ..io.datasets._loading import dataset_named

    if options["delimiter"] == "\\t":
        options["delimiter"] = "\t"
    if not os.path.isfile(source) and dataset_named(source) and not _is_benson_folder(source):
        return cp.load_dataset(source)
    if source != "-" and not os.path.exists(os.path.expanduser(source)):
        reason = "no such file or dataset; `hnx-coreplus datasets` lists the names"
        raise FileNotFoundError(errno.ENOENT, reason, source)
    return cp.read_hypergraph(sys.stdin.buffer if source == "-" else source, **options)


def _is_benson_folder(source: str) -> bool:
    return any(Path(source).glob("*nverts*"))
