#!/usr/bin/env python3
"""uriel beside Why3 and Dafny, on the same fourteen programs, with no hints and no cache.

Needs Debian's `why3` and `dafny`, and takes about five minutes. With `--alone`, runs only uriel.
With `--data`, runs ten programs over structured data instead, which have no wrong variants.
"""

import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

from harness import ROOT, Measurement, Table, measure, median, uriel_path

PEERS = ("why3", "dafny")


@dataclass
class Program:
    name: str
    folder: str
    right: str = ""  # a piece of the derivation,
    wrong: str = ""  # and what stands for it in the wrong variant
    only: str | None = None

    @property
    def path(self) -> Path:
        return ROOT / "examples" / self.folder / f"{self.name}.angel"

    @property
    def peer_name(self) -> str:
        """What `peers/run` calls it."""
        return f"data/{self.name}" if self.folder == "data" else self.name

    def command(self, path: Path) -> list[str | Path]:
        only = ["--only", self.only] if self.only else []
        return [uriel_path(), "verify", path, "--no-cache", "--format", "json", *only]


PROGRAMS = [
    Program("division", "first", "q + 1, r - b", "q + 1, r - 1", only="by_laws"),
    Program("isqrt", "first", "0, n + 1", "0, n"),
    Program("binary_search", "first", "lo := mid + 1", "lo := mid + 2"),
    Program("power", "thesis", "r * a", "r * x"),
    Program("pairs", "thesis", "r := r + s", "r := r + 1"),
    Program("array_max", "thesis", "A[x] <= A[y], A[x] >= A[y]", "A[x] >= A[y], A[x] <= A[y]"),
    Program("sort3", "thesis", "min(q, r), max(q, r)", "min(q, r), max(p, r)"),
    Program("factorial", "thesis", "m * k))", "m + k))"),
    Program("fast_power", "classics", "x * x, e div 2", "x + x, e div 2"),
    Program("gcd", "classics", "y := y - x", "y := y - 1"),
    Program("array_sum", "classics", "s + a[k - 1]", "s + a[0]"),
    Program("max_segment_sum", "classics", "k + 1, max(s + a[k], 0)", "k + 1, max(a[k], 0)"),
    Program("dutch_flag", "classics", "a[hi - 1], a[k], hi - 1", "a[hi - 1], 1, hi - 1"),
    Program("insertion_sort", "classics", "a[h], a[h - 1], h - 1", "a[h], a[h], h - 1"),
]

DATA_PROGRAMS = [
    Program("count_distinct", "data"),
    Program("palindrome", "data"),
    Program("lists", "data"),
    Program("set_maximum", "data"),
    Program("index", "data"),
    Program("queue", "data"),
    Program("partition", "data"),
    Program("running_totals", "data"),
    Program("flatten", "data"),
    Program("divisors", "data"),
]


@dataclass
class Result:
    verified: bool
    seconds: float
    peak_mb: float

    def __str__(self) -> str:
        return f"{'yes' if self.verified else 'no':>4} {self.seconds:7.3f} s {self.peak_mb:4.0f} MB"


def run_uriel(program: Program) -> Result:
    run = median(program.command(program.path), runs=5, statuses=(0, 1))
    return Result(run.status == 0, run.seconds, run.peak_mb)


def run_peer(peer: str, program: Program) -> Result:
    """The runner's own time leaves out Why3's search for provers."""
    run = measure([ROOT / "benchmarks" / "peers" / "run", peer, program.peer_name])
    _, verdict, seconds = run.stdout.split()
    return Result(verdict == "verified", float(seconds), run.peak_mb)


def run_wrong_variant(program: Program, folder: Path) -> Measurement:
    text = program.path.read_text()
    if program.right not in text:
        sys.exit(f"{program.path} no longer holds `{program.right}`")
    path = folder / program.path.name
    path.write_text(text.replace(program.right, program.wrong))
    return median(program.command(path), runs=3, statuses=(0, 1))


def main() -> int:
    peers = () if "--alone" in sys.argv else PEERS
    programs = DATA_PROGRAMS if "--data" in sys.argv else PROGRAMS
    variants = all(program.wrong for program in programs)
    heading = "".join(f"{name:>24}" for name in ("uriel", *peers))
    print(f"{'':<16}{heading}{'   wrong variant' if variants else ''}")
    ours: list[Result] = []
    wrong: list[Measurement] = []
    ratios: list[float] = []
    with tempfile.TemporaryDirectory() as folder:
        for program in programs:
            ours.append(run_uriel(program))
            refutation = ""
            if variants:
                wrong.append(run_wrong_variant(program, Path(folder)))
                refutation = f"   {wrong[-1].report()['status']} {wrong[-1].seconds:.3f} s"
            theirs = [run_peer(peer, program) for peer in peers]
            cells = "".join(f"{result!s:>24}" for result in (ours[-1], *theirs))
            print(f"{program.name:<16}{cells}{refutation}", flush=True)
            times = [result.seconds for result in theirs if result.verified]
            if times and ours[-1].verified:
                ratios.append(min(times) / ours[-1].seconds)

    table = Table("\nAgainst the targets")
    table.at_least("programs verified with no added hint", sum(r.verified for r in ours), len(programs))
    table.at_most("peak memory", max(r.peak_mb for r in ours), 300, "MB")
    if variants:
        table.at_least("wrong variants refuted", sum(w.report()["status"] == "refuted" for w in wrong), len(programs))
        table.at_most("slowest refutation", max(w.seconds for w in wrong), 1, "s")
    if ratios:
        table.at_least(f"times the faster peer, geometric mean of {len(ratios)}", geometric_mean(ratios), 10)
        table.at_least("times the faster peer, at worst", min(ratios), 1)
    return table.status()


if __name__ == "__main__":
    sys.exit(main())
