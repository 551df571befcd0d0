"""Progress bars for long work."""

from __future__ import annotations

import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

_QUIET_SECONDS = 1.5
_refresh: ContextVar[Callable[[], None] | None] = ContextVar("refresh", default=None)


@contextmanager
def progress_bar(
    progress: bool | None, total: int | None, description: str, unit: str, scaled: bool = False
) -> Iterator[Callable[[int], None]]:
    """Yield a function that takes the number of units done so far.

    With `progress=None` the bar appears only on a terminal or in a notebook, and only once
    the work has lasted a moment. Work without a bar of its own keeps an outer one's clock going,
    and counts as a step where that has no total.
    """
    if not is_watched(progress):
        yield lambda done: pulse()
        return

    if "ipywidgets" in sys.modules:
        from tqdm.auto import tqdm
    else:
        # tqdm.auto warns in a notebook that has no widgets.
        from tqdm import tqdm

    lock = threading.Lock()
    delay = _QUIET_SECONDS if progress is None else 0
    with tqdm(
        total=total,
        desc=description,
        unit=unit,
        unit_scale=scaled,
        miniters=0,
        delay=delay,
        leave=bool(progress),
    ) as bar:

        def report(done: int) -> None:
            with lock:
                bar.update(done - bar.n)

        token = _refresh.set(lambda: report(bar.n + (total is None)))
        try:
            yield report
        finally:
            _refresh.reset(token)


def pulse() -> None:
    """Keep the innermost bar alive from inside work that it cannot count."""
    if refresh := _refresh.get():
        refresh()


def is_watched(progress: bool | None) -> bool:
    if progress is not None:
        return bool(progress)
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
