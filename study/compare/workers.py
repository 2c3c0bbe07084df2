"""Spreads jobs with joblib: over this machine's cores, or over a Dask cluster."""

import warnings
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, CancelledError
from contextlib import ExitStack, closing, contextmanager
from dataclasses import dataclass
from typing import Any

from joblib import Parallel, cpu_count, delayed, parallel_config

from decoder.messages import Message, Progress, UserError
from study.compare.jobs import Done, Job, run_job

CONNECT_S = 5.0
MOST_LOCAL = 8  # by default, since each process may load torch
CRASHED = Message("Its worker process died, perhaps for lack of memory.")


@dataclass(frozen=True)
class Workers:
    count: int
    on_cluster: bool = False
    crashes: tuple[type[BaseException], ...] = (BrokenExecutor,)

    def run(self, jobs: Sequence[Job], progress_of: Callable[[Job], Progress]) -> Iterator[tuple[Job, Done]]:
        """Results as they come. Only a job that runs in this process can report progress of its own."""
        if self.count == 1 and not self.on_cluster:
            yield from ((job, run_job(job, progress_of(job))) for job in jobs)
            return
        waiting = dict(enumerate(jobs))
        try:
            for at, done in self._spread(dict(waiting)):
                yield waiting.pop(at), done
        except self.crashes:
            # A crash takes every running job with it. Run one at a time, so that only the guilty one fails.
            for at, job in waiting.items():
                try:
                    yield from ((job, done) for _, done in self._spread({at: job}))
                except self.crashes:
                    yield job, Done({}, str(CRASHED))

    def _spread(self, jobs: dict[int, Job]) -> Iterator[tuple[int, Done]]:
        parallel = Parallel(max(2, self.count), return_as="generator_unordered", batch_size=1)
        results = parallel(delayed(_numbered)(at, job) for at, job in jobs.items())
        try:
            for result in results:  # noqa: UP028 - `yield from` would close it outside the filter below
                yield result
        finally:
            with warnings.catch_warnings(action="ignore"):  # joblib's note on the jobs that an interruption cancels
                results.close()


def _numbered(at: int, job: Job) -> tuple[int, Done]:
    return at, run_job(job)


@contextmanager
def open_workers(count: int | None, scheduler: str | None) -> Iterator[Workers]:
    """`count` processes, by default one a core; or all the workers of the Dask scheduler at that address."""
    if scheduler is None:
        with parallel_config("loky", inner_max_num_threads=1):
            yield Workers(count or min(MOST_LOCAL, cpu_count(only_physical_cores=True)))
        return
    with ExitStack() as stack:
        client = stack.enter_context(closing(_connect(scheduler)))
        from distributed import KilledWorker
        from distributed.comm import CommClosedError

        if not (threads := sum(client.nthreads().values())):
            raise UserError(
                "The scheduler at {address} has no workers. Start some with `dask worker`.", address=scheduler
            )
        stack.enter_context(parallel_config("dask", client=client))
        try:
            yield Workers(count or threads, True, (KilledWorker,))
        except (CancelledError, CommClosedError, ImportError) as error:
            raise UserError(
                "The cluster at {address} stopped working ({kind}). Every worker needs this version of Mindlane.\n"
                "Run the same command again to go on from here.",
                address=scheduler,
                kind=type(error).__name__,
            ) from error


def _connect(scheduler: str) -> Any:
    try:
        from distributed import Client
    except ImportError as error:
        raise UserError(
            '--scheduler needs an extra package. Install it with: pip install "dask[distributed]"'
        ) from error
    try:
        return Client(scheduler, timeout=CONNECT_S)
    except (OSError, ValueError, RuntimeError, OverflowError) as error:
        raise UserError(
            "No Dask scheduler answers at {address}. Give the address that `dask scheduler` printed.", address=scheduler
        ) from error
