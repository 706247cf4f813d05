#!/usr/bin/env python3
"""How fast tactics search, and how the cost of a derivation grows with its length."""

import sys
import tempfile
from pathlib import Path

from harness import Measurement, Table, median, uriel_path

LEVELS = 17


def search(choice: str, tactics: str = "") -> str:
    """Makes a choice between two laws at each level, then fails, so that every path is tried."""
    levels = "; ".join(choice.format(level) for level in range(LEVELS))
    return f"{tactics}\ndevelopment d var x, y : Z spec x : [y > 0, x > y] step {levels}; fail end"


def derivation(steps: int) -> str:
    """Splits off an assignment and closes it, over and over."""
    lines = ["development d var x : Z spec x : [x = 0, x >= 0]"]
    for value in range(1, steps // 2):
        lines += [f"step law seqComp(x = {value})", "step law assign(x := x + 1)"]
    return "\n".join([*lines, "step law weakPre(true)", "step law assign(x := 0)", "end"])


def verify(text: str, status: int, runs: int) -> Measurement:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "input.angel"
        path.write_text(text)
        return median([uriel_path(), "verify", path, "--no-cache", "--jobs", "1"], runs, [status])


def main() -> int:
    table = Table("Tactics, as whole processes")
    applications = 2 ** (LEVELS + 1) - 2
    patterned = """Tactic bound(E) applies to w : [pre, v > e] do
                     law weakPre(pre & E >= 0) | law strPost(v > E) end"""
    searches = {
        "laws alone": search("(law strPost(x > {0}) | law weakPre(y > -{0}))"),
        "through calls and patterns": search("tactic bound({0})", patterned),
    }
    for name, text in searches.items():
        run = verify(text, 1, 3)
        if f"of {2 ** LEVELS} attempts" not in run.stdout:
            sys.exit(f"the search did not try every path:\n{run.stdout}")
        table.at_least(f"law applications a second, {name}", applications / run.seconds, 100_000)

    short, long = (verify(derivation(steps), 0, 5) for steps in (1_000, 10_000))
    table.note("1,000 steps", f"{short.seconds:.3f} s, {short.peak_mb:.0f} MB")
    table.note("10,000 steps", f"{long.seconds:.3f} s, {long.peak_mb:.0f} MB")
    table.at_most("time of 10,000 steps over that of 1,000", long.seconds / short.seconds, 12)
    table.at_most("memory of 10,000 steps over that of 1,000", long.peak_mb / short.peak_mb, 12)
    return table.status()


if __name__ == "__main__":
    sys.exit(main())
