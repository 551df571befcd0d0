"""Running tasks on one hypergraph through joblib, whatever its backend."""

from __future__ import annotations

import numbers
import threading
import warnings
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from .._arguments import brief
from .._kernels.heartbeat import Heartbeat
from .._kernels.incidence import Incidence


class _Abandoned(Exception):
    """Nobody waits for this task any more."""


class _StopSignal:
    """Ends the tasks on other threads, which Ctrl-C does not reach."""

    def __init__(self) -> None:
        self.event = threading.Event()

    def __reduce__(self) -> tuple[Any, ...]:
        # Processes are stopped by their backend.
        return _StopSignal, ()

    def check(self, done: int = 0) -> None:
        if self.event.is_set():
            raise _Abandoned


def count_workers(n_jobs: Any) -> int:
    from joblib import Parallel, effective_n_jobs

    if n_jobs is not None:
        message = f"n_jobs must be a number of workers, or -1 for all, got {brief(n_jobs)}"
        if isinstance(n_jobs, bool) or not isinstance(n_jobs, numbers.Integral):
            raise TypeError(message)
        if n_jobs == 0:
            raise ValueError(message)
    return max(effective_n_jobs(Parallel(n_jobs=n_jobs, prefer="threads").n_jobs), 1)


def run_tasks(
    kernel: Callable[..., Any], graph: Incidence, tasks: Sequence[tuple[Any, ...]], n_jobs: Any
) -> Generator[Any, None, None]:
    """Yield kernel(graph, *task, heartbeat) for each task, in order."""
    from joblib import Parallel, delayed
    from joblib.parallel import ThreadingBackend, get_active_backend

    backend = get_active_backend(prefer="threads")[0]
    stop, shared, n_workers = _StopSignal(), _shared(graph, backend), count_workers(n_jobs)
    with ThreadPoolExecutor(n_workers) as pool:
        try:
            if type(backend) is ThreadingBackend and n_workers > 1:
                # joblib looks for results only every 10 ms, which is all that a short job gains.
                yield from pool.map(lambda task: _run(kernel, graph, task, stop), tasks)
            else:
                return_as = "generator" if backend.supports_return_generator else "list"
                # All at once, or an idle Dask worker would let go of the hypergraph in between.
                parallel = Parallel(
                    n_jobs, prefer="threads", return_as=return_as, batch_size=1, pre_dispatch="all"
                )
                yield from parallel(delayed(_run)(kernel, shared, task, stop) for task in tasks)
        finally:
            stop.event.set()


def _run(
    kernel: Callable[..., Any], graph: Incidence, task: tuple[Any, ...], stop: _StopSignal
) -> Any:
    stop.check()
    return kernel(graph, *task, Heartbeat(stop.check))


def _shared(graph: Incidence, backend: Any) -> Any:
    """The hypergraph, or on Dask a future of it that each worker fetches once."""
    client: Any = getattr(backend, "client", None)
    if not type(client).__module__.startswith("distributed"):
        return graph
    # Scattered data dies with its worker. The result of a task is made again.
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Sending large graph")
        return client.submit(_itself, graph, pure=False)


def _itself(graph: Incidence) -> Incidence:
    return graph
