"""Progress bars for long work."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_QUIET_SECONDS = 1.5


@contextmanager
def progress_bar(
    progress: bool | None, total: int | None, description: str, unit: str, scaled: bool = False
) -> Iterator[Callable[[int], None]]:
    """Yield a function that takes the number of units done so far.

    With `progress=None` the bar appears only on a terminal or in a notebook, and only once
    the work has lasted a moment.
    """
    if not is_watched(progress):
        yield lambda done: None
        return

    if "ipywidgets" in sys.modules:
        from tqdm.auto import tqdm
    else:
        # tqdm.auto warns in a notebook that has no widgets.
        from tqdm import tqdm

    delay = _QUIET_SECONDS if progress is None else 0
    with tqdm(
        total=total,
        desc=description,
        unit=unit,
        unit_scale=scaled,
        delay=delay,
        leave=bool(progress),
    ) as bar:

        def report(done: int) -> None:
            bar.update(done - bar.n)

        yield report


def is_watched(progress: bool | None) -> bool:
    if progress is not None:
        return bool(progress)
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
