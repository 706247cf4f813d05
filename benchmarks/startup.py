#!/usr/bin/env python3
"""The division example as a whole process, with no cache."""

import sys

from harness import ROOT, Table, median, uriel_path


def main() -> int:
    table = Table("examples/first/division.angel, the median of 21 runs")
    run = median([uriel_path(), "verify", ROOT / "examples/first/division.angel", "--no-cache"], 21)
    table.at_most("wall time", run.seconds * 1000, 100, "ms")
    table.at_most("peak memory of the largest process", run.peak_mb, 100, "MB")
    return table.status()


if __name__ == "__main__":
    sys.exit(main())
