#!/usr/bin/env python3
"""Thousands of distinct developments: scaling, throughput, jobs, the cache and shards."""

import sys
import tempfile
from pathlib import Path
from typing import Any

from harness import Measurement, Table, measure, show, uriel_path

# K stands in every obligation that reaches a solver, so no two developments share a query.
TEMPLATES = [
    """development divide_K
  var a, b, q, r : Z
  spec q, r : [a >= K & b > K, a = q * b + r & 0 <= r < b]
  let inv = b > K & a = q * b + r & 0 <= r
  step law seqComp(inv)
  step law assign(q, r := 0, a)
  step law iter([r >= b], r)
  step law assignIV(q, r := q + 1, r - b)
end
""",
    """development count_K
  var n, i, s : Z
  spec i, s : [n >= K, s = K * n]
  step law seqComp(s = K * i & i <= n)
  step law assign(i, s := 0, 0)
  step law iter([i < n], n - i)
  step law assignIV(i, s := i + 1, s + K)
end
""",
    """development larger_K
  var x, y, m : Z
  spec m : [x > K, m >= x & m >= y + K & (m = x or m = y + K)]
  step law alt([x > y + K, x <= y + K])
  step law assign(m := x)
  step law assign(m := y + K)
end
""",
]
PER_FILE = 10


def generate(folder: Path, count: int) -> Path:
    folder.mkdir()
    for first in range(0, count, PER_FILE):
        texts = (TEMPLATES[n % len(TEMPLATES)].replace("K", str(n + 2)) for n in range(first, first + PER_FILE))
        (folder / f"{first:05}.angel").write_text("\n".join(texts))
    return folder


def verify(folder: Path, *options: str | Path) -> Measurement:
    return measure([uriel_path(), "verify", folder, "--format", "json", *options])


def best(runs: int, folder: Path, *options: str | Path) -> Measurement:
    return min((verify(folder, *options) for _ in range(runs)), key=lambda run: run.seconds)


def timeless_items(report: dict[str, Any]) -> list[dict[str, Any]]:
    for item in report["items"]:
        for obligation in item["obligations"]:
            del obligation["seconds"]
    return report["items"]


def merged_shards(folder: Path, work: Path) -> dict[str, Any]:
    reports = [work / f"shard-{index}.json" for index in (1, 2, 3)]
    for index, path in enumerate(reports, 1):
        verify(folder, "--no-cache", "--shard", f"{index}/3", "--output", path)
    return measure([uriel_path(), "merge", *reports, "--format", "json"]).report()


def run_all(work: Path, table: Table) -> None:
    few, many = generate(work / "few", 300), generate(work / "many", 3000)
    small = best(3, few, "--no-cache", "--jobs", "2")
    large = verify(many, "--no-cache", "--jobs", "2")
    report = large.report()
    obligations = sum(len(item["obligations"]) for item in report["items"])
    table.note("300 developments, two jobs", show(small.seconds, "s"))
    table.note("3,000 developments, two jobs", show(large.seconds, "s"))
    table.note("their obligations", show(obligations))
    table.note("their solver queries", show(report["solver_queries"]))
    table.at_most("3,000 against 300", large.seconds / small.seconds, 12, "times")
    table.at_most("peak memory of the largest process", large.peak_mb, 500, "MB")
    table.at_least("obligations a second", obligations / large.seconds, 1000)
    one_job = verify(many, "--no-cache", "--jobs", "1")
    table.at_least("two jobs against one", one_job.seconds / large.seconds, 1.7, "times")

    cached = ("--cache", work / "cache", "--jobs", "2")
    first, second = verify(many, *cached), best(3, many, *cached)
    table.note("a first run that fills the cache", show(first.seconds, "s"))
    table.note("a second run", show(second.seconds, "s"))
    table.at_most("its solver queries", second.report()["solver_queries"], 0)
    table.at_least("the second run against the first", first.seconds / second.seconds, 5, "times")

    same = timeless_items(merged_shards(many, work)) == timeless_items(report)
    table.check("three shards, merged", "equal" if same else "different", "equal to one run", same)


def main() -> int:
    table = Table("Batches of generated developments")
    with tempfile.TemporaryDirectory() as work:
        run_all(Path(work), table)
    return table.status()


if __name__ == "__main__":
    sys.exit(main())
