"""What the benchmarks share: the binary, measuring a process, and figures beside their targets."""

import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parent.parent
Command = Sequence[str | Path]


def uriel_path() -> str:
    """The binary that $URIEL names, or else build/uriel."""
    path = Path(os.environ.get("URIEL", ROOT / "build" / "uriel")).resolve()
    if not os.access(path, os.X_OK):
        sys.exit(f"{path} is not there: run `scripts/run --version` first, or set URIEL")
    return str(path)


@dataclass
class Measurement:
    seconds: float
    peak_mb: float  # the resident memory of the largest process
    status: int
    stdout: str
    stderr: str

    def report(self) -> dict[str, Any]:
        """The output of `--format json`."""
        return json.loads(self.stdout)


def measure(command: Command, statuses: Sequence[int] = (0,)) -> Measurement:
    """Runs the command once. Any other exit status ends the benchmark."""
    with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as err:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=out, stderr=err)
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        out.seek(0)
        err.seek(0)
        stdout, stderr = (stream.read().decode(errors="replace") for stream in (out, err))
    if process.returncode not in statuses:
        said = (stderr or stdout)[-2000:]
        sys.exit(f"{' '.join(map(str, command))}: exit status {process.returncode}\n{said}")
    return Measurement(seconds, usage.ru_maxrss * 1024 / 1e6, process.returncode, stdout, stderr)


def median(command: Command, runs: int, statuses: Sequence[int] = (0,)) -> Measurement:
    """The run of median time."""
    return sorted((measure(command, statuses) for _ in range(runs)), key=lambda m: m.seconds)[runs // 2]


class Table:
    """Prints each figure as it is known. `sys.exit(table.status())` fails if one missed."""

    def __init__(self, title: str) -> None:
        self.missed = 0
        print(f"{title}\n")

    def note(self, name: str, figure: str) -> None:
        print(f"  {name:<52} {figure:>14}", flush=True)

    def check(self, name: str, figure: str, target: str, met: bool) -> None:
        self.missed += not met
        print(f"  {name:<52} {figure:>14}   {'met' if met else 'MISSED'}: {target}", flush=True)

    def at_most(self, name: str, value: float, target: float, unit: str = "") -> None:
        self.check(name, show(value, unit), f"at most {target:,g} {unit}".strip(), value <= target)

    def at_least(self, name: str, value: float, target: float, unit: str = "") -> None:
        self.check(name, show(value, unit), f"at least {target:,g} {unit}".strip(), value >= target)

    def status(self) -> int:
        return int(self.missed > 0)


def show(value: float, unit: str = "") -> str:
    digits = f"{value:,.0f}" if value >= 100 or value == int(value) else f"{value:.3g}"
    return f"{digits} {unit}".strip()
