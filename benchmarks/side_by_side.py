#!/usr/bin/env python3
"""Runs the benchmarks' workloads with this build and with an earlier one, turn about.

Each figure is the best of several runs. It fails if one is more than a tenth worse.
"""

import argparse
import random
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import batch
import lucid
import peers
import semantics
import tactics
from harness import ROOT, Command, Table, measure, uriel_path

Workload = tuple[str, list[Command], int]  # its name, its commands without the program, and how many runs


def workloads(work: Path, corpus: Path | None) -> Iterator[Workload]:
    def saved(name: str, text: str) -> Path:
        (work / name).write_text(text, encoding="utf-8")
        return work / name

    verify = ["verify", "--no-cache"]
    yield "one small file", [[*verify, ROOT / "examples/first/division.angel"]], 21
    yield "the peers' fourteen programs", [each.command(each.path)[1:] for each in peers.PROGRAMS], 7
    yield "their wrong variants", [
        each.command(saved(each.path.name, each.path.read_text().replace(each.right, each.wrong)))[1:]
        for each in peers.PROGRAMS], 5
    yield "the gallery", [[*verify, ROOT / "examples/gallery"]], 3
    yield "a batch of 1,000", [[*verify, batch.generate(work / "batch", 1000)]], 3
    yield "proving the nested prime program", [[*verify, ROOT / "tests/cases/lucid/prime.angel"]], 7
    yield "running Lucid", [["run", saved("total.angel", lucid.LOOP), "total", "input=1000000"]], 5
    for name in ("scalars", "elements"):
        yield f"assignments to {name}", [["run", saved("loop.angel", semantics.LOOP), name, "n=2000000", "--no-cache"]], 5
    first, second = semantics.flat(random.Random(0), range(semantics.COMMANDS))
    yield "comparing 1,000 commands", [[*verify, saved("schemes.angel", semantics.equivalence(first, second))]], 5
    choice = "(law strPost(x > {0}) | law weakPre(y > -{0}))"
    yield "applying laws", [[*verify, saved("search.angel", tactics.search(choice))]], 5
    yield "10,000 steps", [[*verify, "--jobs", "1", saved("steps.angel", tactics.derivation(10_000))]], 5
    if corpus:
        yield "Atelier B's goals", [[*verify, "--timeout", "2", corpus]], 3


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("earlier", help="the other build's binary")
    parser.add_argument("--pog", type=Path, help="a folder of .pog files")
    parser.add_argument("--only", default="", help="run the workloads whose names hold this")
    options = parser.parse_args()
    table = Table("This build over the earlier one")
    with tempfile.TemporaryDirectory() as work:
        for name, commands, runs in workloads(Path(work), options.pog):
            if options.only not in name:
                continue
            seconds, memory = [0.0, 0.0], [0.0, 0.0]
            for command in commands:
                pairs = [[measure([program, *command], (0, 1)) for program in (uriel_path(), options.earlier)]
                         for _ in range(runs)]
                for side in (0, 1):
                    seconds[side] += min(pair[side].seconds for pair in pairs)
                    memory[side] = max(memory[side], min(pair[side].peak_mb for pair in pairs))
            table.at_most(f"{name}: {seconds[0]:.3f} s to {seconds[1]:.3f}", seconds[0] / seconds[1], 1.1)
            table.at_most(f"  memory: {memory[0]:.0f} MB to {memory[1]:.0f}", memory[0] / memory[1], 1.1)
    return table.status()


if __name__ == "__main__":
    sys.exit(main())
