"""What a build says while it runs."""

import re
import sys
import threading
import time
from collections.abc import Sequence
from contextlib import suppress
from typing import Any, Self

# Each stage ends when the model beside it is built.
BUILD_STAGES = (
    ("Reading and checking the inputs", "stg_households"),
    ("Benchmarks and response propensities", "stage_one_weights"),
    ("Calibrating", "calibration_solution"),
    ("Rounding to integer weights", "household_weights"),
    ("Testing the weights; variance", "variance_matrices"),
    ("Estimating the indicators", "indicator_estimates"),
    ("Diagnosis and last tests", "quality_checks"),
    ("Publishing", ""),
)
CHECK_STAGES = (BUILD_STAGES[0], ("Checking benchmarks and expressions", ""))


class Progress:
    """On a terminal, a line per stage with a running clock; in a log, a line per step.

    It listens to dbt's events, and keeps the announcements for the end.
    """

    def __init__(
        self, stages: Sequence[tuple[str, str]], verbose: bool = False, is_silent: bool = False
    ) -> None:
        self.stages = [("Starting", ""), *stages]
        self.verbose, self.is_silent = verbose, is_silent
        self.is_terminal = sys.stderr.isatty() and not verbose and not is_silent
        self.stage = 0
        self.built: set[str] = set()
        self.announcements: list[str] = []
        self.started = self.stage_started = time.monotonic()
        self.has_ended, self.drawing = threading.Event(), threading.RLock()

    def __enter__(self) -> Self:
        if self.is_terminal:
            threading.Thread(target=self._tick, daemon=True).start()
        else:
            self._log("starting dbt")
        return self

    def __exit__(self, *_: object) -> None:
        with self.drawing:
            self._draw("\n")
            self.has_ended.set()

    def __call__(self, event: Any) -> None:
        name, message = event.info.name, event.info.msg
        if name == "JinjaLogInfo" and re.match("(PROBLEM|WARNING|RELEASE): ", message):
            self.announcements.append(message)
        elif self.verbose:
            if event.info.level != "debug":
                print(message, flush=True)
        elif name == "LogStartLine":
            node = event.data.node_info.node_name
            self._advance()
            if not self.is_terminal:
                self._log(f"{event.data.index}/{event.data.total} {node}")
        elif name == "LogModelResult" and event.data.status != "error":
            self.built.add(event.data.node_info.node_name)

    def _advance(self) -> None:
        with self.drawing:
            while self.stage == 0 or self.stages[self.stage][1] in self.built:
                self._draw("\n")
                self.stage += 1
                self.stage_started = time.monotonic()
            self._draw()

    def _tick(self) -> None:
        while not self.has_ended.wait(0.25):
            with suppress(OSError):
                self._draw()

    def _draw(self, end: str = "") -> None:
        with self.drawing:
            if self.is_terminal and not self.has_ended.is_set():
                count = f"[{self.stage + 1}/{len(self.stages)}]"
                seconds = time.monotonic() - self.stage_started
                line = f"\r{count} {self.stages[self.stage][0]:<38}{seconds:5.0f} s"
                print(line, end=end, file=sys.stderr, flush=True)

    def _log(self, step: str) -> None:
        if not self.is_silent:
            print(f"[{time.monotonic() - self.started:4.0f} s] {step}", file=sys.stderr, flush=True)
