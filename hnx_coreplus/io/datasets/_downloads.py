"""Fetching the paper's datasets, checked against known hashes, into a cache."""

from __future__ import annotations

import csv
import hashlib
import os
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any, NamedTuple

from ..._progress import is_watched

BASE_URL = (
    "https://raw.githubusercontent.com/arbenson/ScHoLP-Data/"
    "c830836d89870e41c665bfbac60adac42c766970"
)
_TIMEOUT_SECONDS = 30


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
    cache_dir: str | os.PathLike[str] | None,
    base_url: str | None,
    progress: bool | None,
) -> Path:
    """The cached copy of one dataset's folder, with whatever was missing or damaged fetched."""
    import pooch

    root = cache_dir or os.environ.get("HNX_COREPLUS_CACHE") or pooch.os_cache("hnx_coreplus")
    local = Path(root).expanduser() / folder
    base_url = base_url or os.environ.get("HNX_COREPLUS_DATA_URL") or BASE_URL
    for remote in registry():
        target = local / Path(remote.path).name
        if Path(remote.path).parent.name != folder or (target.is_file() and remote.matches(target)):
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
    import pooch

    def checked(url: str, temporary: Any, owner: Any) -> None:
        # Checked here because pooch does not know git's hash. A failure leaves nothing behind.
        pooch.HTTPDownloader(show_progress, timeout=_TIMEOUT_SECONDS)(url, temporary, owner)
        if not remote.matches(Path(temporary)):
            raise ValueError("its hash is wrong, so it is cut off or not the expected file")

    target.unlink(missing_ok=True)
    store = pooch.Pooch(target.parent, "", {target.name: None}, {target.name: url})
    # pooch would announce the download in a log of its own, whatever `progress` says.
    logger = pooch.get_logger()
    was_disabled, logger.disabled = logger.disabled, True
    try:
        store.fetch(target.name, downloader=checked)
    finally:
        logger.disabled = was_disabled
