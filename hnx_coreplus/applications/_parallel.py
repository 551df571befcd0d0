"""Running tasks on one hypergraph on the backend that joblib is set to."""

from __future__ import annotations

import numbers
import warnings
from collections.abc import Callable, Generator, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from functools import partial
from typing import Any

from .._arguments import brief
from .._kernels.heartbeat import Heartbeat
from .._kernels.incidence import Incidence


class _Abandoned(Exception):
    """Nobody waits for this task any more."""


class _Watch:
    """Hears from the tasks in this process, and ends those that Ctrl-C does not reach."""

    def __init__(self, report: Callable[[int, int], None] | None = None) -> None:
        self.report, self.is_closed = report, False

    def __reduce__(self) -> tuple[Any, ...]:
        # Processes are stopped by their backend.
        return _Watch, ()

    def close(self) -> None:
        self.is_closed = True

    def check(self, place: int, done: int) -> None:
        if self.is_closed:
            raise _Abandoned
        if self.report is not None:
            self.report(place, done)


def count_workers(n_jobs: Any) -> int:
    from joblib.parallel import get_active_backend

    if n_jobs is not None:
        message = f"n_jobs must be a number of workers, or -1 for all, got {brief(n_jobs)}"
        if isinstance(n_jobs, bool) or not isinstance(n_jobs, numbers.Integral):
            raise TypeError(message)
        if n_jobs == 0:
            raise ValueError(message)
    # Asked with a preference for threads, joblib forgets the number that it was configured with.
    backend, configured = get_active_backend(prefer="threads")[0], get_active_backend()[1]
    return max(backend.effective_n_jobs(n_jobs or configured or backend.default_n_jobs), 1)


def run_tasks(
    kernel: Callable[..., Any],
    graph: Incidence,
    tasks: Sequence[tuple[Any, ...]],
    n_workers: int,
    report: Callable[[int, int], None],
) -> Generator[Any, None, None]:
    """Yield kernel(graph, *task, heartbeat) for each task, in order.

    A task in this process calls `report` now and then, with its place and how far it has come.
    """
    from joblib import Parallel, delayed
    from joblib.parallel import ThreadingBackend, get_active_backend

    backend, watch = get_active_backend(prefer="threads")[0], _Watch(report)
    client: Any = getattr(backend, "client", None)
    run = partial(_run, kernel, watch)
    if type(client).__module__.startswith("distributed"):
        yield from _on_dask(client, run, graph, tasks)
    elif n_workers == 1:
        yield from map(partial(run, graph), enumerate(tasks))
    elif type(backend) is ThreadingBackend:
        # joblib looks for results only every 10 ms, which is all that a short job gains.
        with ThreadPoolExecutor(n_workers) as pool, closing(watch):
            yield from pool.map(partial(run, graph), enumerate(tasks))
    else:
        return_as = "generator" if backend.supports_return_generator else "list"
        parallel = Parallel(n_workers, prefer="threads", return_as=return_as, batch_size=1)
        with closing(watch):
            yield from parallel(delayed(run)(graph, task) for task in enumerate(tasks))


def _run(
    kernel: Callable[..., Any], watch: _Watch, graph: Incidence, task: tuple[int, tuple[Any, ...]]
) -> Any:
    place, arguments = task
    watch.check(place, 0)
    return kernel(graph, *arguments, Heartbeat(partial(watch.check, place)))


def _on_dask(
    client: Any, run: Callable[..., Any], graph: Incidence, tasks: Sequence[tuple[Any, ...]]
) -> Iterator[Any]:
    """Not through joblib, which stays in this process while a cluster has only one thread."""
    # Scattered data dies with its worker. The result of a task is made again.
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Sending large graph")
        shared = client.submit(_itself, graph, pure=False)
    futures = [
        client.submit(run, shared, task, pure=False, priority=-task[0]) for task in enumerate(tasks)
    ]
    try:
        yield from (future.result() for future in futures)
    finally:
        client.cancel([shared, *futures])


def _itself(graph: Incidence) -> Incidence:
    return graph
