#!/usr/bin/env python3
"""Times `uriel verify` on easy inputs of two sizes, with one job and no cache.

Ten times the input should take at most fifteen times the CPU time, the solvers' included; a chain of
procedures, at most twelve times.
"""

import argparse
import resource
import subprocess
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from harness import Table, uriel_path

NOISE_SECONDS = 0.05


def each(count: int, line: Callable[[int], str], first: int = 0) -> str:
    return "".join(line(i) + "\n" for i in range(first, count))


def triple(statement: str, count: int, post: str) -> str:
    return "triple t\nvar x, y : N\ncode skip\n" + f"; {statement}\n" * count + f"post {post}\nend\n"


def development(count: int) -> str:
    steps = each(count, lambda i: f"step law seqComp(x = {i + 1})\nstep law assign(x := x + 1)")
    return f"development d\nvar x : N\nspec x : [x = 0, x = {count}]\n{steps}step law assign(x := x)\nend\n"


def procedures(count: int) -> str:
    """Each calls the one before it: by steps and by code in turn."""

    def link(i: int) -> str:
        heading = f"procedure p{i}(val x : Z; res r : Z)"
        if i % 2:
            return f"{heading} spec r : [r >= x + {i}] step law fassign(r := r + 1) step law call(p{i - 1}(x, r)) end"
        return f"{heading} code p{i - 1}(x + 1, r) post r >= x + {i} end"

    return "procedure p0(val x : Z; res r : Z) code r := x post r >= x end\n" + each(count, link, first=1)


SHAPES: dict[str, tuple[int, Callable[[int], str]]] = {
    "wheres": (100, lambda n: each(n, lambda i: f"const k{i}_ : N where k{i}_ >= {i}\nlemma m{i}: k{i}_ + 1 > {i}")),
    "axioms": (100, lambda n: each(n, lambda i: f"const k{i}_ : Z\naxiom a{i}: k{i}_ > {i}\nlemma m{i}: k{i}_ > 0")),
    "lemmas": (200, lambda n: each(n, lambda i: f"lemma m{i}: forall x : Z @ x > {i} => 2 * x > {i}")),
    "types": (200, lambda n: each(n, lambda i: f"type T{i}\nconst k{i}_ : T{i}\nlemma m{i}: exists x : T{i} @ x = k{i}_")),
    "chain": (100, lambda n: "function g0(k : N) : N = 2 * k\n"
              + each(n, lambda i: f"function g{i}(k : N) : N = g{i - 1}(k + 1) + k", first=1)),
    "recursions": (300, lambda n: each(
        n, lambda i: f"function g{i}(k : N) : N = if k = 0 then 1 else g{i}(k - 1) + {i} decreases k")),
    "assignments": (200, lambda n: triple("x, y := y, x + 2 * y", n, "x + y >= 0")),
    "ifs": (40, lambda n: triple("if x > 0 then x := x - 1 else y := y + 2 fi", n, "x >= 0")),
    "loops": (50, lambda n: triple("x := y; while x > 0 invariant true variant x do x := x - 1 od", n, "x = 0")),
    "triples": (100, lambda n: each(
        n, lambda i: f"const k{i}_ : N\ntriple t{i} var x : N code x := x + k{i}_ post x >= x0 end")),
    "steps": (200, development),
    "procedures": (100, procedures),
}
MOST_TIMES = {"procedures": 12}


def cpu_seconds(text: str, patience: float) -> float | None:
    """None when it takes too long."""
    with tempfile.NamedTemporaryFile("w", suffix=".angel") as file:
        Path(file.name).write_text(text)
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        try:
            ran = subprocess.run([uriel_path(), "verify", file.name, "--no-cache", "--jobs", "1"],
                                 capture_output=True, text=True, timeout=patience)
        except subprocess.TimeoutExpired:
            return None
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
    if ran.returncode != 0:
        sys.exit(f"an input is not verified:\n{ran.stderr[-1000:]}{ran.stdout[-1000:]}")
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("shapes", nargs="*", metavar="SHAPE", help=f"{', '.join(SHAPES)}; the default is all")
    parser.add_argument("--patience", type=float, default=30, help="seconds after which a run is stopped")
    options = parser.parse_args()
    for name in set(options.shapes) - SHAPES.keys():
        parser.error(f"no shape is called {name}")
    table = Table("CPU time for ten times the input")
    for name in options.shapes or SHAPES:
        size, text_of = SHAPES[name]
        small, large = (cpu_seconds(text_of(count), options.patience) for count in (size, 10 * size))
        most = MOST_TIMES.get(name, 15)
        if small is None or large is None:
            table.check(f"{name}: {size:,} and {10 * size:,}", f"over {options.patience:g} s", f"at most {most} times", False)
        else:
            table.at_most(f"{name}: {size:,} in {small:.2f} s, {10 * size:,} in {large:.2f} s",
                          large / max(small, NOISE_SECONDS), most, "times")
    return table.status()


if __name__ == "__main__":
    sys.exit(main())
