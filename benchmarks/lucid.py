#!/usr/bin/env python3
"""Proves the nested prime program, and runs Lucid loops of up to four million iterations."""

import sys
import tempfile
from pathlib import Path

from harness import ROOT, Measurement, Table, median, uriel_path

# The sum is asked for only when the loop has ended, which is the hard case for a lazy evaluator.
LOOP = """lucid total
  i = 0 fby i + 1
  s = 0 fby s + i
  output = s asa i eq first input
end
"""


def run_loop(source: Path, iterations: int) -> Measurement:
    run = median([uriel_path(), "run", source, "total", f"input={iterations}"], 3)
    if run.stdout != f"output = {iterations * (iterations - 1) // 2}\n":
        sys.exit(f"wrong output for {iterations} iterations: {run.stdout}")
    return run


def main() -> int:
    table = Table("Lucid")
    verify = [uriel_path(), "verify", "--no-cache"]
    prime = median([*verify, ROOT / "tests/cases/lucid/prime.angel"], 5)
    table.at_most("proving the nested prime program", prime.seconds, 2, "s")
    examples = median([*verify, ROOT / "examples/lucid"], 1)
    table.note("proving all of examples/lucid", f"{examples.seconds:.2f} s")

    with tempfile.TemporaryDirectory() as folder:
        source = Path(folder) / "total.angel"
        source.write_text(LOOP, encoding="utf-8")
        short, million, long = (run_loop(source, count) for count in (1_000, 1_000_000, 4_000_000))
    table.at_most("running 1,000,000 iterations", million.seconds, 2, "s")
    table.note("peak memory for 1,000 iterations", f"{short.peak_mb:.1f} MB")
    table.at_most("growth of that up to 4,000,000", max(long.peak_mb - short.peak_mb, 0), 1, "MB")
    return table.status()


if __name__ == "__main__":
    sys.exit(main())
