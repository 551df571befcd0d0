"""`read_hypergraph`: from a path to the right reader."""

from __future__ import annotations

import errno
import os
import re
from pathlib import Path
from typing import IO, Any

from .._arguments import as_choice, as_count, brief
from .._errors import ReadError, warn
from ..hypergraph._frozen import FrozenHypergraph
from ..hypergraph._labeled import LabeledIncidence
from ._text import Text
from ._unpacking import MAX_BYTES, Unpacker, suffix_of
from .formats._benson import pick_files, read_benson, role_of
from .formats._delimited import read_delimited
from .formats._hmetis import has_hmetis_counts, read_hmetis
from .formats._json import JSON_READERS, read_json
from .formats._layout import Options

READ_FORMATS = ("edgelist", "incidence", "benson", "hmetis", *JSON_READERS)


def read_hypergraph(
    path: str | os.PathLike[str] | IO[Any],
    format: str | None = None,
    *,
    edge_column: str | int | None = None,
    node_column: str | int | None = None,
    header: bool | None = None,
    delimiter: str | None = None,
    comments: str | None = None,
    encoding: str | None = None,
    node_labels: bool = True,
    max_bytes: int = MAX_BYTES,
) -> FrozenHypergraph:
    """Read a hypergraph from a file, compressed or not.

    The format and the options are found from the name and the content. Where that is ambiguous,
    the error names the option that settles it.

    Parameters
    ----------
    path : path or open file
        For Benson's format: the folder, an archive of it, or one of its files.
    format : str, optional
        "edgelist", "incidence", "benson", "hmetis", "hif", "xgi", "hypergraphx", or "json" for a
        JSON list or dict of edges.
    edge_column, node_column : str or int, optional
        The titles of an incidence table's columns, in any letter case, or their positions from 0.
    header : bool, optional
        Whether a row of titles comes before the data.
    delimiter : str, optional
        One character. A space stands for any run of spaces and tabs.
    comments : str, optional
        The characters that begin a comment line; "" for none.
    encoding : str, optional
        For text that is not UTF-8, UTF-16, UTF-32 or Windows-1252.
    node_labels : bool
        Name the nodes from Benson's `-node-labels` file, or else keep their numbers.
    max_bytes : int
        Refuse a compressed file that unpacks to more.

    Raises
    ------
    ReadError
        With the file and the line, if the content is broken or ambiguous.

    Examples
    --------
    >>> import io
    >>> cp.read_hypergraph(io.StringIO("Edge;Node\\na;007\\na;NA\\nb;NA")).incidence_dict
    {'a': ['007', 'NA'], 'b': ['NA']}
    """
    options = Options(
        None if format is None else as_choice(format, "format", READ_FORMATS),
        _as_column(edge_column, "edge_column"),
        _as_column(node_column, "node_column"),
        None if header is None else bool(header),
        _as_delimiter(delimiter),
        comments,
    )
    _check_options(options, encoding)
    unpacker = Unpacker(as_count(max_bytes, "max_bytes"))
    place, files = _load(path, unpacker, format)

    if format == "benson" or len(files) != 1 or (format is None and _is_benson(*files)):
        roles = pick_files(files, place)
        if not roles and format != "benson":
            reason = f"it holds {len(files)} files, and no pair of -nverts and -simplices; name one"
            raise ReadError(reason, place)
        texts = {role: Text(name, files.pop(name), encoding) for role, name in roles.items()}
        return FrozenHypergraph(read_benson(texts, place, node_labels))
    return FrozenHypergraph(_read_text(Text(*files.popitem(), encoding), options))


def _read_text(text: Text, options: Options) -> LabeledIncidence:
    format, suffix = options.format, suffix_of(text.name)
    if options == Options():
        if suffix in (".json", ".hif") or re.match(rb'\s*(\{\s*["}]|\[\s*[\[\]{])', text.data):
            return read_json(text, "hif" if suffix == ".hif" else None)
        if suffix == ".hgr":
            return read_hmetis(text)
        if has_hmetis_counts(text):
            try:
                labeled = read_hmetis(text)
            except ReadError:
                return read_delimited(text, options)
            warn(
                f"{text.name}: read as hMETIS, because its first line counts the others; "
                "pass format='edgelist' if that line is an edge"
            )
            return labeled
    if format in JSON_READERS:
        return read_json(text, format)
    return read_hmetis(text) if format == "hmetis" else read_delimited(text, options)


def _load(source: Any, unpacker: Unpacker, format: str | None) -> tuple[str, dict[str, bytes]]:
    """A name for the input as a whole, and its unpacked files."""
    if hasattr(source, "read"):
        content, name = source.read(), getattr(source, "name", None)
        name = name if isinstance(name, str) else "<stream>"
        data = content.encode(errors="surrogatepass") if isinstance(content, str) else content
        return name, unpacker.unpack(name, data)
    if not isinstance(source, (str, os.PathLike)):
        raise TypeError(f"path must be a path or an open file, got {brief(source)}")

    path = Path(source).expanduser()
    if not path.exists():
        raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), str(path))
    names, role = [str(path)], role_of(path.name)
    if path.is_dir():
        names = list(pick_files(map(str, path.iterdir()), str(path)).values())
        if not names:
            raise ReadError(
                "this folder has no -nverts and -simplices files; name a file", str(path)
            )
    elif role is not None and format in (None, "benson"):
        group = pick_files(map(str, path.parent.iterdir()), str(path), role[0])
        if {"nverts", "simplices"} & group.keys():
            names = list({**group, role[1]: str(path)}.values())
    files = {}
    for name in names:
        files.update(unpacker.unpack(name, Path(name).read_bytes()))
    return str(path), files


def _is_benson(name: str) -> bool:
    role = role_of(name)
    return role is not None and role[0] != "" and role[1] in ("nverts", "simplices")


def _as_column(column: Any, name: str) -> str | int | None:
    return column if column is None or isinstance(column, str) else as_count(column, name, 0)


def _as_delimiter(delimiter: Any) -> str | None:
    is_one_mark = isinstance(delimiter, str) and re.fullmatch(r'[^\w"\n\r]', delimiter)
    if delimiter is not None and not is_one_mark:
        raise ValueError(f"delimiter must be one character such as ',', got {brief(delimiter)}")
    return delimiter


def _check_options(options: Options, encoding: Any) -> None:
    if not isinstance(options.comments, (str, type(None))):
        raise TypeError(f"comments must be a string such as '#', got {brief(options.comments)}")
    has_columns = options.edge_column is not None or options.node_column is not None
    if has_columns and options.format not in (None, "incidence"):
        raise ValueError(f"edge_column and node_column do not apply to format={options.format!r}")
    try:
        "".encode(encoding or "utf-8")
    except (LookupError, TypeError):
        raise ValueError(f"encoding must name a text encoding, got {brief(encoding)}") from None
