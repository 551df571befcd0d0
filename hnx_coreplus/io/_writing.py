"""`write_hypergraph`: from a path to the right writer."""

from __future__ import annotations

import os
from typing import Literal, TypeAlias, get_args

import numpy as np

from .._arguments import as_choice, brief
from .._errors import warn
from ..hypergraph._frozen import as_labeled
from ..hypergraph._labeled import LabeledIncidence
from ..hypergraph._types import HypergraphLike
from ._atomic import write_atomically
from ._unpacking import suffix_of
from .formats._delimited_writer import edge_list_text, table_text
from .formats._delimiters import DELIMITER_OF_SUFFIX, SPACE
from .formats._hif_writer import hif_pieces
from .formats._parquet import parquet_bytes

_Format: TypeAlias = Literal["hif", "incidence", "edgelist", "parquet"]
FORMAT_OF_SUFFIX: dict[str, _Format] = {
    ".json": "hif",
    ".hif": "hif",
    ".csv": "incidence",
    ".tsv": "incidence",
    ".txt": "edgelist",
    ".edgelist": "edgelist",
    ".parquet": "parquet",
}


def write_hypergraph(
    H: HypergraphLike, path: str | os.PathLike[str], format: _Format | None = None
) -> None:
    """Write a hypergraph to a file, which is replaced only once the new one is whole.

    Parameters
    ----------
    H : hypergraph
        An `hnx.Hypergraph`, a dict or list of edges, a table, or anything else that `freeze` takes.
    path : path
        A final `.gz`, `.bz2` or `.xz` compresses the file.
    format : {"hif", "incidence", "edgelist", "parquet"}, optional
        By default HIF for `.json` and `.hif`, an incidence table for `.csv` and `.tsv`, an edge
        list for `.txt` and `.edgelist`, and Parquet for `.parquet`. HIF keeps everything; Parquet
        keeps the labels and the properties of incidences and edges; a table keeps the labels and
        the incidence weights; an edge list keeps the node labels.

    Raises
    ------
    ValueError
        If the format cannot hold a label or a value. The file is then left as it was.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     cp.write_hypergraph({"a": [1, 2]}, path := pathlib.Path(folder, "clubs.csv"))
    ...     path.read_text().split()
    ['edge,node', 'a,1', 'a,2']
    """
    if not isinstance(path, (str, os.PathLike)):
        raise TypeError(f"path must be a path, got {brief(path)}")
    suffix = suffix_of(os.fspath(path))
    if format is None and suffix not in FORMAT_OF_SUFFIX:
        raise ValueError(
            f"path {os.fspath(path)!r} does not tell the format; "
            f"end it in {', '.join(FORMAT_OF_SUFFIX)}, or pass format"
        )
    format = format or FORMAT_OF_SUFFIX[suffix]
    as_choice(format, "format", get_args(_Format))
    labeled = as_labeled(H, with_properties=format != "edgelist")
    if format == "hif":
        content = b"".join(map(str.encode, hif_pieces(labeled)))
    elif format == "parquet":
        content = parquet_bytes(labeled)
    elif format == "incidence":
        content = table_text(labeled, DELIMITER_OF_SUFFIX.get(suffix, ",")).encode()
    else:
        delimiter = DELIMITER_OF_SUFFIX.get(suffix, SPACE)
        content = edge_list_text(labeled, delimiter, os.fspath(path)).encode()
    if format != "hif":
        _warn_of_losses(labeled)
    write_atomically(path, content)


def _warn_of_losses(labeled: LabeledIncidence) -> None:
    isolated = np.count_nonzero(labeled.graph.degrees() == 0)
    empty = int(labeled.graph.edges_by_size()[0])
    if isolated or empty:
        warn(f"left out {isolated:,} isolated nodes and {empty:,} empty edges; HIF keeps them")
