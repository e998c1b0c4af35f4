"""Times one build from outside, with the memory of each of its processes."""

import atexit
import math
import os
import re
import shutil
import signal
import subprocess
import sys
import time
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

from census_weights.common.paths import CensusFolder, dbt_project_dir


@dataclass(frozen=True, order=True)
class Build:
    seconds: float
    processor_seconds: float
    gigabytes: list[float]
    """The peak of the command's own process, then of each that it started."""
    peak_gigabytes: float
    """The most that they held at one time."""
    nodes: dict[str, float]
    stolen_seconds: float
    """Processor time that the host of a virtual machine gave to others meanwhile."""

    def __str__(self) -> str:
        each = ", ".join(f"{peak:.2f}" for peak in self.gigabytes)
        memory = f"{self.peak_gigabytes:.2f} GB (by process: {each})"
        processor = (
            f"{self.processor_seconds:.0f} s of processor, {self.stolen_seconds:.0f} s stolen"
        )
        return f"{self.seconds:.1f} s, {processor}, {memory}"


def _gigabytes(pid: int) -> tuple[float, float]:
    """What a process holds, and the most that it has held. An ended one holds nothing."""
    lines = Path(f"/proc/{pid}/status").read_text().splitlines()
    sizes = {line.split()[0]: int(line.split()[1]) for line in lines if line.startswith("Vm")}
    return sizes.get("VmRSS:", 0) * 1024 / 1e9, sizes.get("VmHWM:", 0) * 1024 / 1e9


def node_seconds(log: Path) -> dict[str, float]:
    """From dbt's log, since a build writes no run_results.json. A reused build has none."""
    text = log.read_text(encoding="utf-8") if log.exists() else ""
    found = re.findall(r"\d+ of \d+ .*?(\w+) \.* ?\[.* in ([\d.]+)s\]", text)
    return {name: float(seconds) for name, seconds in found}


def _dbt_build(work: Path, checkout: str) -> list[str]:
    project = Path(checkout).resolve() if checkout else dbt_project_dir()
    places = {"project-dir": project, "profiles-dir": project}
    places |= {"target-path": work / "target", "log-path": work / "logs"}
    program = str(Path(sys.executable).with_name("dbt"))
    return [program, "build", *(f"--{name}={path}" for name, path in places.items())]


class RunningBuild:
    """A build that runs, and is timed, only within `run`.

    A cold one starts with no release and nothing kept, dbt's parsing included.
    """

    def __init__(
        self,
        directory: Path,
        *options: str,
        is_cold: bool = True,
        checkout: str = "",
        by_dbt: bool = False,
    ) -> None:
        folder = CensusFolder(directory.resolve())
        for earlier in (folder.work, folder.release, folder.archive) if is_cold else ():
            shutil.rmtree(earlier, ignore_errors=True)
        self._log = folder.work / "logs" / "dbt.log"
        self._log.unlink(missing_ok=True)
        command = [sys.executable, "-m", "census_weights", "build", str(directory), *options]
        environment = {"PYTHONPATH": str(Path(checkout, "python").resolve())} if checkout else {}
        if by_dbt:
            command = [*_dbt_build(folder.work, checkout), *options]
            environment["CENSUS_DIR"] = str(folder.root)
        self._process = psutil.Popen(
            command, stdout=subprocess.DEVNULL, env=os.environ | environment, process_group=0
        )
        self._signal(signal.SIGSTOP)
        atexit.register(self._signal, signal.SIGKILL)
        self._peaks: dict[int, float] = {}
        self._seconds = self._processor = self._stolen = self._together = 0.0

    def run(self, seconds: float = math.inf) -> bool:
        """Let it go on for this long. Returns whether it has more to do."""
        started, before, stolen = time.monotonic(), os.times(), psutil.cpu_times().steal
        self._signal(signal.SIGCONT)
        while self._process.poll() is None and time.monotonic() - started < seconds:
            self._note_memory()
            time.sleep(0.1)
        self._signal(signal.SIGSTOP)
        self._seconds += time.monotonic() - started
        self._processor += sum(os.times()[2:4]) - sum(before[2:4])
        self._stolen += psutil.cpu_times().steal - stolen
        if self._process.returncode:
            raise SystemExit("The build failed.")
        return self._process.returncode is None

    def result(self) -> Build:
        return Build(
            self._seconds,
            self._processor,
            [peak for peak in self._peaks.values() if peak > 0.05],  # The others only watch these.
            self._together,
            node_seconds(self._log),
            self._stolen,
        )

    def _signal(self, number: int) -> None:
        if self._process.returncode is None:
            os.killpg(self._process.pid, number)

    def _note_memory(self) -> None:
        with suppress(psutil.Error, OSError):
            members = [self._process, *self._process.children(recursive=True)]
            held = {member.pid: _gigabytes(member.pid) for member in members}
            self._peaks |= {pid: peak for pid, (_, peak) in held.items() if peak}
            now = sum(size for size, _ in held.values())
            self._together = max(self._together, now, *self._peaks.values())


def timed_build(directory: Path, *options: str, is_cold: bool = True) -> Build:
    build = RunningBuild(directory, *options, is_cold=is_cold)
    build.run()
    return build.result()
