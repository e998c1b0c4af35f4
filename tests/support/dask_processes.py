"""A Dask scheduler and workers as separate processes on loopback, with TLS or without."""

import json
import os
import subprocess
import sys
import time

from distributed import Security

from census_weights.cluster.connecting import Request
from harness import ROOT

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


def write_keys(directory):
    """A self-signed certificate, which is its own authority, and its key."""
    directory.mkdir(parents=True, exist_ok=True)
    made = Security.temporary()
    (directory / "cert.pem").write_text(made.tls_client_cert)
    (directory / "key.pem").write_text(made.tls_client_key)
    return directory / "cert.pem", directory / "cert.pem", directory / "key.pem"


class Cluster:
    def __init__(self, directory, has_tls=True):
        self.directory, self.processes = directory, []
        self.keys = write_keys(directory) if has_tls else ()
        names = ("--tls-ca-file", "--tls-cert", "--tls-key")
        self.tls = [str(word) for pair in zip(names, self.keys, strict=False) for word in pair]

    def __enter__(self):
        self.directory.mkdir(exist_ok=True)
        file = self.directory / "scheduler.json"
        file.unlink(missing_ok=True)
        self.scheduler = self._start("scheduler", "--port", "0", "--scheduler-file", file)
        while not (file.exists() and file.read_text().endswith("}")):
            assert self.scheduler.poll() is None
            time.sleep(0.05)
        self.address = json.loads(file.read_text())["address"]
        return self

    def __exit__(self, *_):
        for process in self.processes:
            process.kill()
            process.wait()

    @property
    def options(self):
        return ["--cluster", self.address, *(self.tls or ["--allow-unencrypted"])]

    @property
    def request(self):
        return Request(self.address, *self.keys, allows_unencrypted=not self.keys)

    def add_worker(self, *options):
        return self._start(
            *("worker", self.address, "--no-nanny", "--nthreads", "1", "--memory-limit", "0"),
            *("--local-directory", self.directory, *options),
        )

    def _start(self, *arguments):
        command = [sys.executable, "-m", "dask", *map(str, arguments), *LOOPBACK, *self.tls]
        environment = os.environ | {"PYTHONPATH": str(ROOT / "python")}
        with (self.directory / "log").open("a") as log:
            self.processes.append(subprocess.Popen(command, stderr=log, env=environment))
        return self.processes[-1]
