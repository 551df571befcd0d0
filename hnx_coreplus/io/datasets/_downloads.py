"""Fetching the paper's datasets, checked against known hashes, into a cache."""

from __future__ import annotations

import csv
import hashlib
import os
import secrets
import shutil
import time
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import NamedTuple

from ..._progress import is_watched

BASE_URL = (
    "https://raw.githubusercontent.com/arbenson/ScHoLP-Data/"
    "c830836d89870e41c665bfbac60adac42c766970"
)
_TIMEOUT_SECONDS = 30
# The answers after which a server is asked again, and the waits before that.
_BUSY = (429, 500, 502, 503, 504)
_PAUSES_SECONDS = (0.5, 2, 5)


class RemoteFile(NamedTuple):
    path: str
    git_blob_sha1: str
    # "-" for the largest files, of which only git's hash is known.
    sha256: str

    def matches(self, local: Path) -> bool:
        content = local.read_bytes()
        if self.sha256 != "-":
            return hashlib.sha256(content).hexdigest() == self.sha256
        return hashlib.sha1(b"blob %d\0" % len(content) + content).hexdigest() == self.git_blob_sha1


@cache
def registry() -> list[RemoteFile]:
    lines = files(__package__).joinpath("_downloads.tsv").read_text().splitlines()
    return [RemoteFile(**row) for row in csv.DictReader(lines, delimiter="\t")]


def fetch_folder(
    folder: str,
    with_times: bool,
    cache_dir: str | os.PathLike[str] | None,
    base_url: str | os.PathLike[str] | None,
    progress: bool | None,
) -> Path:
    """The cached copy of one dataset's folder, with whatever was missing or damaged fetched."""
    import pooch

    root = cache_dir or os.environ.get("HNX_COREPLUS_CACHE") or pooch.os_cache("hnx_coreplus")
    local = Path(root).expanduser() / folder
    base_url = os.fspath(base_url or os.environ.get("HNX_COREPLUS_DATA_URL") or BASE_URL)
    for remote in registry():
        target = local / Path(remote.path).name
        is_wanted = Path(remote.path).parent.name == folder and (
            with_times or "-times." not in remote.path
        )
        if not is_wanted or (target.is_file() and remote.matches(target)):
            continue
        url = f"{base_url.rstrip('/')}/{remote.path}"
        try:
            _download(url, remote, target, is_watched(progress))
        except (OSError, ValueError) as error:
            raise ConnectionError(
                f"could not download {url} to {local}: {error}. Try again, put the file there "
                "yourself, or point HNX_COREPLUS_DATA_URL at a mirror"
            ) from error
    return local


def _download(url: str, remote: RemoteFile, target: Path, show_progress: bool) -> None:
    """A failure leaves nothing behind."""
    from urllib.parse import urlsplit
    from urllib.request import url2pathname

    target.parent.mkdir(parents=True, exist_ok=True)
    temporary = target.with_name(f".{secrets.token_hex(8)}.tmp")
    try:
        if url.lower().startswith(("http://", "https://")):
            _fetch(url, temporary, show_progress)
        else:
            path = url2pathname(urlsplit(url).path) if url.startswith("file:") else url
            shutil.copyfile(os.path.expanduser(path), temporary)
        if not remote.matches(temporary):
            raise ValueError("its hash is wrong, so it is cut off or not the expected file")
        os.replace(temporary, target)
    finally:
        temporary.unlink(missing_ok=True)


def _fetch(url: str, path: Path, show_progress: bool) -> None:
    import pooch

    download = pooch.HTTPDownloader(show_progress, timeout=_TIMEOUT_SECONDS)
    for pause in _PAUSES_SECONDS:
        try:
            return download(url, str(path), None)
        except OSError as error:
            if getattr(getattr(error, "response", None), "status_code", None) not in _BUSY:
                raise
            time.sleep(pause)
    return download(url, str(path), None)
