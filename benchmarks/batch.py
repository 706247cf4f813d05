#!/usr/bin/env python3
"""Thousands of distinct developments: scaling, throughput, jobs, the cache and shards."""

import sys
import tempfile
from pathlib import Path
from typing import Any

from harness import Measurement, Table, measure, show, uriel_path

# The three first examples, with a number K that keeps any two from sharing a verdict.
TEMPLATES = [
    """development divide_K
  var a, b, q, r : Z
  spec q, r : [a >= K & b > K, q = (a + K) div b & r = (a + K) mod b]
  let inv = b > K & a + K = q * b + r & 0 <= r
  step law strPost(inv & not r >= b)
  step law seqComp(inv)
  step law assign(q, r := 0, a + K)
  step law iter([r >= b], r)
  step law assignIV(q, r := q + 1, r - b)
end
""",
    """development root_K
  var n, r : Z
  spec r : [n >= 0, r * r <= n + K < (r + 1) * (r + 1)]
  step law varInt(hi : Z; mid : Z)
  step law seqComp(0 <= r < hi & r * r <= n + K < hi * hi)
  step law assign(r, hi := 0, n + K + 1)
  step law iter([r + 1 /= hi], hi - r)
  step law seqCompIV(0 <= r < mid < hi & r * r <= n + K < hi * hi, mid)
  step law assign(mid := (r + hi) div 2)
  step law alt([mid * mid <= n + K, mid * mid > n + K])
  step law assignIV(r := mid)
  step law assignIV(hi := mid)
end
""",
    """development search_K
  const n : N
  const a : array[n] of Z where forall i, j : Z | 0 <= i <= j < n @ a[i] <= a[j]
  var lo : Z
  let below = forall i : Z | 0 <= i < lo @ a[i] < K
  spec lo : [0 <= lo <= n & below & (forall i : Z | lo <= i < n @ K <= a[i])]
  step law varInt(hi : Z; mid : Z)
  let inv = 0 <= lo <= hi <= n & below & (forall i : Z | hi <= i < n @ K <= a[i])
  step law seqComp(inv)
  step law assign(lo, hi := 0, n)
  step law iter([lo < hi], hi - lo)
  step law seqCompIV(inv & lo <= mid < hi, mid)
  step law assign(mid := (lo + hi) div 2)
  step law alt([a[mid] < K, a[mid] >= K])
  step law assignIV(lo := mid + 1)
  step law assignIV(hi := mid)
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
    large = best(3, many, "--no-cache", "--jobs", "2")
    report = large.report()
    obligations = sum(len(item["obligations"]) for item in report["items"])
    table.note("300 developments, two jobs", show(small.seconds, "s"))
    table.note("3,000 developments, two jobs", show(large.seconds, "s"))
    table.note("their obligations", show(obligations))
    table.note("their solver queries", show(report["solver_queries"]))
    table.at_most("3,000 against 300", large.seconds / small.seconds, 12, "times")
    table.at_most("peak memory of the largest process", large.peak_mb, 500, "MB")
    table.at_least("obligations a second", obligations / large.seconds, 1000)
    one_job = best(3, many, "--no-cache", "--jobs", "1")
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
