"""Runs `dbt build` with a cluster at hand."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from census_weights.cluster.connecting import Request, connected
from census_weights.cluster.coordinator import Coordinator
from census_weights.cluster.graph import Graph, send_to_workers
from census_weights.cluster.workers import ClusterError, Workers
from census_weights.common.paths import CensusFolder
from census_weights.dbt_support.distribution import distributing
from census_weights.dbt_support.runner import parse_project, run_dbt
from census_weights.inputs.files.fingerprint import Fingerprint


def build_on_cluster(
    folder: CensusFolder,
    on_event: Callable[[Any], None],
    request: Request,
    fingerprint: Fingerprint | None,
    warn: Callable[[str], None],
) -> tuple[Any, str]:
    """dbt's result, and a sentence on how the work was shared."""
    with connected(request) as client:
        workers = Workers(client)
        if warning := workers.shortfall(request.local_workers):
            warn(warning)
        project = parse_project(folder)
        send_to_workers(project)
        coordinator = Coordinator(folder, Graph(project), workers, fingerprint)
        with distributing(coordinator), _noting_interrupts(coordinator.workers.is_stopped):
            result = run_dbt(folder, ["build", "--no-write-json"], on_event, project)
    if coordinator.workers.is_stopped.is_set():
        raise KeyboardInterrupt
    if coordinator.problem:
        raise ClusterError(coordinator.problem)
    return result, coordinator.summary()


@contextmanager
def _noting_interrupts(is_stopped: threading.Event) -> Iterator[None]:
    """On Ctrl-C dbt waits for its running node, which would wait for the workers."""

    def interrupt(*_: object) -> None:
        is_stopped.set()
        raise KeyboardInterrupt

    if threading.current_thread() is not threading.main_thread():
        yield
        return
    usual = signal.signal(signal.SIGINT, interrupt)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual)
