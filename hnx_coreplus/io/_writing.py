"""`write_hypergraph`: from a path to the right writer."""

from __future__ import annotations

import os

from .._arguments import as_choice, brief
from ..hypergraph._frozen import HypergraphLike, as_labeled
from ._atomic import write_atomically
from ._unpacking import suffix_of
from .formats._delimited_writer import edge_list_text, table_text
from .formats._hif_writer import hif_text
from .formats._rows import DELIMITER_OF_SUFFIX, SPACE

FORMAT_OF_SUFFIX = {
    ".json": "hif",
    ".hif": "hif",
    ".csv": "incidence",
    ".tsv": "incidence",
    ".txt": "edgelist",
    ".edgelist": "edgelist",
}


def write_hypergraph(
    H: HypergraphLike, path: str | os.PathLike[str], format: str | None = None
) -> None:
    """Write a hypergraph to a file, which is replaced only once the new one is whole.

    Parameters
    ----------
    path : path
        A final `.gz`, `.bz2` or `.xz` compresses the file.
    format : {"hif", "incidence", "edgelist"}, optional
        By default HIF for `.json` and `.hif`, an incidence table for `.csv` and `.tsv`, and an
        edge list for `.txt` and `.edgelist`. HIF keeps everything; a table keeps the labels and
        the incidence weights; an edge list keeps the node labels.

    Raises
    ------
    ValueError
        If the format cannot hold a label or a value. The file is then left as it was.
    """
    if not isinstance(path, (str, os.PathLike)):
        raise TypeError(f"path must be a path, got {brief(path)}")
    suffix = suffix_of(os.fspath(path))
    if format is None and suffix not in FORMAT_OF_SUFFIX:
        raise ValueError(
            f"path {os.fspath(path)!r} does not tell the format; "
            f"end it in {', '.join(FORMAT_OF_SUFFIX)}, or pass format"
        )
    format = as_choice(
        format or FORMAT_OF_SUFFIX[suffix], "format", ("hif", "incidence", "edgelist")
    )
    labeled = as_labeled(H, with_properties=format != "edgelist")
    if format == "hif":
        content = hif_text(labeled)
    elif format == "incidence":
        content = table_text(labeled, DELIMITER_OF_SUFFIX.get(suffix, ","))
    else:
        content = edge_list_text(labeled, DELIMITER_OF_SUFFIX.get(suffix, SPACE))
    # Only JSON gets here with a lone surrogate, and this is its escape for one.
    write_atomically(path, content.encode(errors="backslashreplace"))
