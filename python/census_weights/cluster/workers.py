"""Runs tasks on a Dask cluster, and turns what can go wrong there into a sentence."""

import ctypes
import threading
import time
from collections import Counter
from collections.abc import Callable, Sequence
from concurrent.futures import CancelledError
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path
from typing import Any
from uuid import uuid4

import duckdb

from census_weights.cluster.tasks import Setting
from census_weights.common.errors import CensusError, first_line
from census_weights.common.provenance import code_sha256, versions

# How long the cluster may be without workers, and its scheduler silent.
PATIENCE_SECONDS = 60
JOINING_SECONDS = 20
_WHOLE = "Any earlier release is still whole, and the next build resumes from what is finished."


class ClusterError(CensusError):
    """A fault of the cluster, and not of the census."""


@dataclass(frozen=True)
class Expected:
    """What a worker must have in common with the coordinator."""

    software: dict[str, str]
    token: Path
    """A file that the coordinator has just made in the shared folder."""


@cache
def software() -> dict[str, str]:
    """Python's last digit changes no result, nor what the processes send each other."""
    found = versions()
    return found | {"python": found["python"].rpartition(".")[0], "code": code_sha256()[:12]}


def unfitness(expected: Expected) -> str | None:
    """Why this worker cannot take part, if it cannot."""
    own = software()
    if differing := [
        name for name in expected.software if own.get(name) != expected.software[name]
    ]:
        listed = ", ".join(f"{n} {own.get(n)} for {expected.software[n]}" for n in differing)
        return f"has another version ({listed}). Install the same on every machine, and restart it"
    try:
        expected.token.read_bytes()
        (trial := expected.token.with_name(f".{uuid4().hex}")).touch()
        trial.unlink()
    except OSError as error:
        return (
            f"cannot read and write {expected.token.parent} ({error.strerror}). Mount the census "
            "folder under that same path on every machine, and run the workers as the same user"
        )
    return None


@cache
def _keep_freed_memory() -> None:
    """Dask has glibc hand every array back to the system at once, which slows NumPy by a quarter.

    These are the limits that glibc reaches by itself in any other process.
    """
    trim_threshold, mmap_threshold = -1, -3
    with suppress(OSError, AttributeError, TypeError):
        ctypes.CDLL(None).mallopt(trim_threshold, 64 << 20)
        ctypes.CDLL(None).mallopt(mmap_threshold, 32 << 20)


def _work(
    expected: Expected,
    threads: int | None,
    sharing: dict[str, int],
    function: Callable[..., Any],
    setting: Setting,
    *arguments: Any,
) -> Any:
    """A worker may have joined since all were examined."""
    from dask.system import CPU_COUNT
    from distributed import get_worker

    worker = get_worker()
    if reason := unfitness(expected):
        raise ClusterError(f"Worker {worker.address} {reason}. {_WHOLE}")
    _keep_freed_memory()
    share = CPU_COUNT // sharing.get(worker.ip, worker.state.nthreads)
    try:
        return function(setting, threads or max(share, 1), *arguments)
    except (OSError, duckdb.IOException) as error:
        reason = f"cannot read or write a file ({first_line(error)}). Check that it sees the inputs"
        if any(sign in str(error) for sign in ("No space left", "Disk quota")):
            reason = f"found that the disk is full, under {setting.folder}. Free some space"
        raise ClusterError(f"Worker {worker.address} {reason}. {_WHOLE}") from None


class Workers:
    def __init__(self, client: Any) -> None:
        self.client, self.address = client, client.scheduler.address
        self.is_stopped = threading.Event()
        self._seen_at = time.monotonic()
        self._sharing: dict[str, int] = {}

    def shortfall(self, wanted: int) -> str | None:
        """A warning, if fewer than `wanted` workers have joined after a wait."""
        deadline = time.monotonic() + JOINING_SECONDS
        while (count := self._watch()) < wanted and time.monotonic() < deadline:
            time.sleep(0.2)
        if count >= wanted:
            return None
        return (
            f"Only {count} of the {wanted} workers that were asked for started. The release will "
            "be the same, but takes longer. Check that this machine has the memory for them all."
        )

    def examine(self, folder: Path) -> int:
        """Refuse a cluster with a worker that is unfit. Returns how many tasks can run at once."""
        for earlier in folder.glob(".token-*"):
            earlier.unlink()
        token = folder / f".token-{uuid4().hex}"
        token.touch()
        self._expected, self._seen_at = Expected(software(), token), time.monotonic()
        while not self._watch():
            time.sleep(0.2)
        try:
            answers = self.client.run(unfitness, self._expected, on_error="return")
        except (OSError, CancelledError):
            raise self._lost() from None
        for address, reason in sorted(answers.items()):
            if isinstance(reason, BaseException):
                reason = f"lacks this version of census-weights ({reason!r}). Install it there"
            if reason:
                raise ClusterError(f"Worker {address} {reason}. {_WHOLE}")
        return sum(self._sharing.values())

    def run(
        self,
        function: Callable[..., Any],
        setting: Setting,
        calls: Sequence[tuple[Any, ...]],
        sizes: Sequence[int],
        threads: int | None,
    ) -> list[Any]:
        """The result of each call, the largest started first. Dask repeats a lost worker's."""
        from distributed import KilledWorker

        common = (self._expected, threads, self._sharing, function, setting)
        futures = {}
        try:
            if self.client.status != "running":
                raise self._lost()
            for index in sorted(range(len(calls)), key=lambda index: -sizes[index]):
                # As one opaque value, which Dask will not search for tasks of its own.
                call = partial(_work, *common, *calls[index])
                futures[index] = self.client.submit(
                    call, key=f"census-{uuid4().hex}", priority=sizes[index]
                )
            results, watched = {}, time.monotonic()
            while futures:
                time.sleep(0.01)
                if time.monotonic() - watched > 1:
                    self._watch()
                    watched = time.monotonic()
                for index in [index for index, future in futures.items() if future.done()]:
                    # A result can still be lost with its worker, and is then made again.
                    with suppress(TimeoutError):
                        results[index] = futures[index].result(timeout=5)
                        del futures[index]
            return [results[index] for index in range(len(calls))]
        except KilledWorker:
            raise ClusterError(
                "Several workers died on the same departments, most likely for lack of memory. "
                f"Lower `memory_limit` in census.yml, or run fewer workers a machine. {_WHOLE}"
            ) from None
        except (OSError, CancelledError):
            raise self._lost() from None
        except RuntimeError as error:
            if "deserialization" not in str(error):
                raise
            raise ClusterError(
                f"The scheduler at {self.address} lacks this version of census-weights. Install "
                f"it there, and restart the scheduler. {_WHOLE}"
            ) from None
        finally:
            for future in futures.values():
                future.release()

    def _watch(self) -> int:
        """How many workers there are. Raises if waiting any longer is of no use."""
        if self.is_stopped.is_set():
            raise ClusterError("The build was interrupted.")
        if self.client.status != "running":
            raise self._lost()
        try:
            identity = self.client.sync(
                self.client.scheduler.identity, n_workers=-1, callback_timeout=PATIENCE_SECONDS
            )
        except (OSError, CancelledError, AttributeError):
            raise self._lost() from None
        threads: Counter[str] = Counter()
        for worker in identity["workers"].values():
            threads[worker["host"]] += worker["nthreads"]
        if threads:
            self._sharing, self._seen_at = dict(threads), time.monotonic()
        elif time.monotonic() - self._seen_at > PATIENCE_SECONDS:
            raise ClusterError(
                f"The cluster at {self.address} has had no worker for {PATIENCE_SECONDS} s. Start "
                f"some with `dask worker`, and build again. {_WHOLE}"
            )
        return len(identity["workers"])

    def _lost(self) -> ClusterError:
        return ClusterError(
            f"The scheduler at {self.address} was lost. Start it again, and build again. {_WHOLE}"
        )
