#!/usr/bin/env python3
"""The standard library: all of it from cold on two cores, and a client of each part with a warm cache."""

import sys
import tempfile
from pathlib import Path

from harness import ROOT, Table, measure, median, uriel_path

# For each file, what a client that leans on it says before `post true`.
CLIENTS = {
    "arithmetic": "var g : N; x, y : Z code extended_gcd(12, 18, g, x, y)",
    "arrays": "var a : array of Z code reverse(a)",
    "heap": "uses Heap[Z] code insert(1, 2)",
    "map": "uses Map[Z] code put(1, 2)",
    "queue": "uses Queue[Z] code enqueue(1)",
    "searching": "var k : N code binary_search([1, 2], 2, k)",
    "sequences": "var s : seq of Z code assert rev(rev(s)) = s using rev_rev(s)",
    "set": "uses Set code include(1)",
    "sorting": "var a : array of Z code merge_sort(a)",
    "stack": "uses Stack[Z] code push(1)",
    "union_find": "uses UnionFind code singletons(2); unite(0, 1)",
}


def main() -> int:
    table = Table("library/std from cold; clients with a warm cache, the median of 11 runs")
    verify = [uriel_path(), "verify", "--jobs", "2", "--format", "json"]
    cold = measure([*verify, "--no-cache", "--deny", "axioms,warnings", ROOT / "library/std"])
    obligations = {each["id"]: each["seconds"] for item in cold.report()["items"] for each in item["obligations"]}
    table.note("obligations", f"{len(obligations):,}")
    table.note("the slowest", f"{max(obligations.values()):.2f} s")
    table.at_most("all of it, with two jobs", cold.seconds, 30, "s")
    with tempfile.TemporaryDirectory() as folder:
        for name, body in CLIENTS.items():
            client = Path(folder, f"{name}_client.angel")
            client.write_text(f'import "std/{name}"\ntriple client {body} post true end\n')
            command = [*verify, "--cache", Path(folder, "cache"), client]
            measure(command)
            table.at_most(f"a client of std/{name}", median(command, 11).seconds * 1000, 100, "ms")
    return table.status()


if __name__ == "__main__":
    sys.exit(main())
