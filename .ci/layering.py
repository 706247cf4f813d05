#!/usr/bin/env python3
"""Fails when a file includes a header of a layer that rests on its own."""

import re
import sys
from collections.abc import Iterator
from pathlib import Path

LAYERS = ["logic", "smt", "obligations", "engine", "frontend", "report", "cli"]
INCLUDE = re.compile(r'\s*#\s*include\s*(?:"([^"]+)"|<(z3[^>]*)>)')


def faults_in(path: Path, allowed: list[str]) -> Iterator[str]:
    for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1):
        if match := INCLUDE.match(line):
            own, solver = match.groups()
            if solver and allowed[-1] != "smt":
                yield f"{path}:{number}: error: only smt/ may include {solver}"
            if own and (own.split("/")[0] not in allowed or ".." in own):
                yield f"{path}:{number}: error: {allowed[-1]}/ may not include {own}"


def main() -> int:
    root = Path(__file__).resolve().parent.parent
    faults = [
        fault
        for depth, layer in enumerate(LAYERS, 1)
        for path in sorted((root / layer).rglob("*.[ch]pp"))
        for fault in faults_in(path, LAYERS[:depth])
    ]
    for fault in faults:
        print(fault)
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main())
