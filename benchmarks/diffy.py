#!/usr/bin/env python3
"""Counts the array programs of Diffy's suite that uriel settles with no annotation."""

import argparse
import json
import statistics
import subprocess
import sys
from pathlib import Path

from harness import Table, uriel_path
from tip import cpu_seconds

# Each folder, the status that its programs should get, and the share of them that must get it.
SETS = {"safe": ("verified", 58 / 65), "unsafe": ("refuted", 1.0)}


def status_of(program: Path, seconds: float) -> str:
    command = [uriel_path(), "verify", str(program), "--jobs", "1", "--no-cache", "--timeout", str(seconds)]
    try:
        done = subprocess.run([*command, "--format", "json"], capture_output=True, text=True, timeout=12 * seconds, check=False)
    except subprocess.TimeoutExpired:
        return "unproved"
    return json.loads(done.stdout)["status"] if done.stdout else "error"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds `safe` and `unsafe`, with the programs as .angel triples")
    parser.add_argument("--timeout", type=float, default=10)
    parser.add_argument("--each", action="store_true", help="print the status of each program")
    options = parser.parse_args()

    table = Table(f"Diffy's programs, at a timeout of {options.timeout:g} s")
    for name, (wanted, share) in SETS.items():
        programs = sorted((options.folder / name).glob("*.angel"))
        if not programs:
            sys.exit(f"{options.folder / name}: there is no .angel file")
        statuses, times = [], []
        for program in programs:
            start = cpu_seconds()
            statuses.append(status_of(program, options.timeout))
            times.append(cpu_seconds() - start)
            if options.each:
                print(f"    {name}/{program.stem} {times[-1]:.2f} s {statuses[-1]}", flush=True)
        table.at_least(f"{name}: {wanted}, of {len(programs)}", statuses.count(wanted), round(share * len(programs)))
        table.note("  CPU time: median, longest, all", f"{statistics.median(times):.2f} s, {max(times):.1f} s, {sum(times):.0f} s")
        for program, status in zip(programs, statuses):
            if status not in (wanted, "unproved"):
                table.note(f"  against its label, {program.stem}: {status}", "")
    return table.status()


if __name__ == "__main__":
    sys.exit(main())
