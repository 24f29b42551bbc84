"""Worker processes that stay alive, so that a core pays for each import and compilation once."""

import atexit
import gc
import multiprocessing
import os
import signal
import threading
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from queue import Empty, LifoQueue

from bci_classics.jobs.job import Job, collect_garbage_rarely, run

_THREAD_LIMITS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS")


class Killed(Exception):
    """The job's process ended without a word."""


class Workers:
    """As many as jobs run at once. Each is a pool of one, since a death fails every job of its pool."""

    def __init__(self) -> None:
        self._idle: LifoQueue[ProcessPoolExecutor] = LifoQueue()

    def run(self, job: Job) -> str | None:
        """As `job.run`. Any number of threads may call this."""
        try:
            worker = self._idle.get_nowait()
        except Empty:
            # A job has one core, and more threads would sum in another order.
            os.environ.update(dict.fromkeys(_THREAD_LIMITS, "1"))
            worker = ProcessPoolExecutor(1, multiprocessing.get_context("spawn"), initializer=_prepare)
        try:
            failure = worker.submit(_run, job.model_dump_json()).result()
        except BrokenProcessPool:
            raise Killed from None
        self._idle.put(worker)
        return failure


def _prepare() -> None:
    collect_garbage_rarely()
    atexit.register(gc.freeze)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _run(job_json: str) -> str | None:
    """Ctrl-C stops a job, and leaves an idle worker for its parent to end."""
    signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        return run(Job.model_validate_json(job_json))
    except KeyboardInterrupt:
        return "The job was interrupted."
    finally:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        gc.collect(1)
