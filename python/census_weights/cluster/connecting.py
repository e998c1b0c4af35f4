"""Starts a cluster on this machine, or connects to the one that the user names."""

import logging
import re
import ssl
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from census_weights.common.errors import CensusError, first_line

CONNECT_SECONDS = 20
_LOOPBACK = "127.0.0.1"
_NO_MONITORING = {
    "distributed.diagnostics.nvml": False,
    "distributed.worker.profile.enabled": False,
    "distributed.admin.system-monitor.interval": "10s",
    "distributed.admin.tick.interval": "1s",
}
_ADDRESS = re.compile(r"(?:(tls|tcp)://)?([\w.-]+|\[[0-9a-fA-F:]+\]):(\d{1,5})")


@dataclass(frozen=True)
class Request:
    """`--cluster` and its options."""

    address: str
    ca_file: Path | None = None
    cert: Path | None = None
    key: Path | None = None
    allows_unencrypted: bool = False

    @property
    def local_workers(self) -> int:
        """How many to start on this machine; 0 for a scheduler's address."""
        local = re.fullmatch(r"local:([1-9]\d{0,2})", self.address)
        return int(local[1]) if local else 0


@contextmanager
def connected(request: Request) -> Iterator[Any]:
    """A Dask client. Every fault of the request is told before anything is started."""
    address = None if request.local_workers else _address(request)
    try:
        import dask
        import distributed
    except ImportError:
        raise CensusError(
            "--cluster needs Dask. Install it as you did census-weights, with the extra "
            "`census-weights[cluster]`: in a clone, pip install '.[cluster]'."
        ) from None
    # The build says in one sentence what Dask would log as tracebacks.
    logging.getLogger("distributed").setLevel(logging.CRITICAL + 1)
    with ExitStack() as stack:
        stack.enter_context(dask.config.set(_NO_MONITORING))
        if request.local_workers:
            cluster = stack.enter_context(_local_cluster(request.local_workers))
            address, security = cluster.scheduler_address, cluster.security
        else:
            security = _security(request) if str(address).startswith("tls") else None
        try:
            client = distributed.Client(
                address, security=security, timeout=CONNECT_SECONDS, set_as_default=False
            )
        except (OSError, RuntimeError) as error:
            raise CensusError(
                f"No Dask scheduler answers at {address} ({first_line(error.__cause__ or error)}). "
                "Check the address, that the scheduler is running, and that one authority signed "
                "its certificate and yours. Nothing was changed."
            ) from None
        try:
            yield client
        finally:
            with suppress(OSError):
                client.close(timeout=5)


def _address(request: Request) -> str:
    found = _ADDRESS.fullmatch(request.address)
    if not found or found[2] == "local" or int(found[3]) > 65535:
        raise CensusError(
            f"--cluster {request.address} is neither local:N, with N workers from 1 to 999, nor a "
            "scheduler's address such as tls://HOST:8786."
        )
    is_plain = request.allows_unencrypted and not (request.ca_file or request.cert)
    scheme = found[1] or ("tcp" if is_plain else "tls")
    if scheme == "tcp" and not request.allows_unencrypted:
        raise CensusError(
            f"--cluster {request.address} is not encrypted. A Dask scheduler runs whatever anybody "
            "sends it, and its workers can read the census. Start the cluster with TLS, and give "
            "tls://HOST:PORT with --tls-ca-file, --tls-cert and --tls-key; or, on a network that "
            "nobody else can reach, add --allow-unencrypted."
        )
    return f"{scheme}://{found[2]}:{found[3]}"


def _security(request: Request) -> Any:
    """Files that are not given come from Dask's own configuration."""
    from census_weights.cluster.tls import LenientSecurity

    given = {
        "tls_ca_file": request.ca_file,
        "tls_client_cert": request.cert,
        "tls_client_key": request.key,
    }
    named = {name: str(file) for name, file in given.items() if file}
    security = LenientSecurity(require_encryption=True, **named)
    if not (security.tls_ca_file and security.tls_client_cert):
        raise CensusError(
            f"--cluster {request.address} needs TLS. Give the certificate of your authority in "
            "--tls-ca-file, and your own in --tls-cert and --tls-key; or, on a network that nobody "
            "else can reach, give tcp://HOST:PORT and --allow-unencrypted."
        )
    try:
        security.get_connection_args("client")
    except (OSError, ssl.SSLError) as error:
        raise CensusError(
            f"The files for TLS cannot be used ({first_line(error)}): {', '.join(named.values())}. "
            "Give PEM files, and the key that belongs to the certificate."
        ) from None
    return security


@contextmanager
def _local_cluster(workers: int) -> Iterator[Any]:
    """Other users of this machine can reach loopback too, so it takes a key made for this build."""
    import dask
    from distributed import LocalCluster

    from census_weights.cluster.tls import LenientSecurity

    no_pages: dict[str, Any] = {
        f"distributed.{role}.http.routes": [] for role in ("scheduler", "worker")
    }
    with (
        TemporaryDirectory() as scratch,
        dask.config.set(no_pages | {"temporary-directory": scratch}),
    ):
        cluster = LocalCluster(
            n_workers=workers,
            threads_per_worker=1,
            host=_LOOPBACK,
            protocol="tls://",
            security=LenientSecurity.temporary(),
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": f"{_LOOPBACK}:0"},
            worker_dashboard_address=None,
            memory_limit=0,  # DuckDB keeps to its own.
            silence_logs=logging.CRITICAL + 1,
        )
        try:
            yield cluster
        finally:
            with suppress(OSError):
                cluster.close(timeout=10)
