#!/usr/bin/env python3
"""Generated C++, under UBSan, and Python against the interpreter: the examples, the standard library and random programs."""

import argparse
import sys
import tempfile
from pathlib import Path

from harness import ROOT, Table

sys.path.insert(0, str(ROOT / "tests" / "codegen"))
from differential import Tally, compare  # noqa: E402
from random_programs import random_file  # noqa: E402


def show(table: Table, name: str, tally: Tally) -> None:
    shown = {fault.partition(",")[0]: fault for fault in reversed(tally.faults)}  # one for each program
    print("\n".join(fault[:3000] for fault in shown.values()), end="", file=sys.stderr)
    table.note(f"{name}: programs compiled", f"{tally.programs:,}")
    table.note(f"{name}: modules among them", f"{tally.modules:,}")
    table.note(f"{name}: not verified, so left out", f"{tally.unverified:,}")
    table.note(f"{name}: with no input found", " ".join(tally.untried) or "0")
    table.note(f"{name}: runs in each language", f"{tally.trials:,}")
    table.note(f"{name}: runs that asked for an unread argument", f"{tally.stricter:,}")
    table.at_most(f"{name}: differences", len(tally.faults), 0)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", nargs="*", type=Path, help="files or folders, in place of the examples")
    parser.add_argument("--seeds", type=int, nargs=2, default=[0, 200], metavar=("FROM", "TO"))
    parser.add_argument("--inputs", type=int, default=30, help="for each program, before they are varied")
    parser.add_argument("--only-random", action="store_true")
    arguments = parser.parse_args()
    roots = arguments.paths or [ROOT / "examples", ROOT / "library", *(ROOT / "tests/cases" / each for each in ("codegen", "holes", "modules", "std"))]
    sources = [each.resolve() for root in roots for each in (sorted(root.rglob("*.angel")) or [root])]
    seeds = range(*arguments.seeds)
    table = Table("Generated code against the interpreter")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if not arguments.only_random:
            show(table, "files", compare(sources, arguments.inputs, folder))
        made = [folder / f"random{first}.angel" for first in seeds[::5]]
        for path, first in zip(made, seeds[::5]):
            path.write_text(random_file(range(first, min(first + 5, seeds.stop))))
        if made:
            show(table, "random", compare(made, arguments.inputs, folder, timeout=1))
    return table.status()


if __name__ == "__main__":
    sys.exit(main())
