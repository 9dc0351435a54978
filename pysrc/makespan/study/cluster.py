"""Running trials on a Dask cluster."""

import logging
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import CancelledError
from importlib import import_module
from typing import Any

from makespan.core.errors import InputError
from makespan.core.version import __version__
from makespan.study.trial import FAILED, Outcome, Trial, execute


def run_on_cluster(
    trials: Sequence[Trial], address: str, notify: Callable[[str], None]
) -> Generator[tuple[Trial, Outcome], None, None]:
    """Each trial with its outcome, as they end. The scheduler hands a dead worker's trials to the others."""
    try:
        dask = import_module("distributed")
    except ImportError:
        cause = 'Dask is not installed: install Makespan with its extra, as in pip install ".[dask]"'
        raise InputError(cause, place="--scheduler") from None
    for name in ("distributed", "distributed.client"):  # They would log tracebacks for the errors told below.
        logging.getLogger(name).setLevel(logging.CRITICAL)
    place = f"--scheduler {address}"
    try:
        client = dask.Client(address, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach a Dask scheduler there ({error})", place=place) from None
    with client:
        if not client.nthreads():
            notify("The cluster has no workers yet: waiting for one.")
            client.wait_for_workers(1)
        _require_same_release(client, place)
        futures = {client.submit(execute, trial, pure=False): trial for trial in trials}
        for future in dask.as_completed(futures, loop=client.loop):
            trial = futures.pop(future)
            try:
                outcome = future.result()
            except dask.KilledWorker:
                outcome = Outcome(FAILED, message="several Dask workers died on this run")
            except (CancelledError, OSError):
                cause = "the scheduler was lost. The finished runs are saved: run the command again"
                raise InputError(cause, place=place) from None
            yield trial, outcome
            future.release()


def _require_same_release(client: Any, place: str) -> None:
    # A local function travels by value, so it runs even where Makespan is missing.
    def release() -> str:
        try:
            return f"Makespan {import_module('makespan').__version__}"
        except ImportError:
            return "no Makespan"

    for worker, found in client.run(release, on_error="ignore").items():
        if found != f"Makespan {__version__}":
            cause = f"the worker at {worker} has {found}: install Makespan {__version__} on every worker"
            raise InputError(cause, place=place)
