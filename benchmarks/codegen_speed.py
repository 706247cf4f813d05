#!/usr/bin/env python3
"""Generated C++ beside the same algorithms written directly, in one process. It links no GMP."""

import os
import sys
import tempfile
from pathlib import Path

from harness import ROOT, Table, measure, uriel_path


def main() -> int:
    table = Table("Generated C++ against C++ written directly, at -O2")
    sources = ROOT / "benchmarks" / "codegen"
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        measure([uriel_path(), "compile", sources / "algorithms.angel", "--to", "c++", "--output", folder / "algorithms.hpp"])
        compiler = [os.environ.get("CXX", "g++"), "-std=c++20", "-O2", "-Wall", "-Wextra", "-Werror"]
        measure([*compiler, "-I", folder, sources / "race.cpp", "-o", folder / "race"])
        for line in measure([folder / "race"]).stdout.splitlines():
            algorithm, generated, direct = line.split()
            table.note(f"{algorithm}: generated, direct", f"{float(generated) * 1e3:.1f}, {float(direct) * 1e3:.1f} ms")
            table.at_most(f"{algorithm}: ratio", float(generated) / float(direct), 1.2)
    return table.status()


if __name__ == "__main__":
    sys.exit(main())
