#!/usr/bin/env python3
"""Counts the lines of the trusted code that docs/architecture.md lists.

It fails if a count there is off by more than a twentieth, or if a trusted file is a strategy or
includes one. With --write it first brings the counts up to date.
"""

import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PAGE = ROOT / "docs" / "architecture.md"
ROW = re.compile(r"^\| ([^|`]+) \| (`[^|]+) \| ([\d,]+) \|", re.MULTILINE)
TOTAL = re.compile(r"(?<=the first three rows: )[\d,]+")
SEARCHES = re.compile(r"/(strategy|counterexamples)/")
INCLUDE = re.compile(r'^#include "([^"]+)"', re.MULTILINE)


def files_of(cell: str) -> set[Path]:
    """Folders and stems in backquotes; those after "but" are left out."""
    taken, _, left_out = cell.partition(" but ")

    def named(text: str) -> set[Path]:
        found: set[Path] = set()
        for name in re.findall(r"`([^`]+)`", text):
            files = set(ROOT.glob(name + ("**/*.[ch]pp" if name.endswith("/") else ".[ch]pp")))
            if not files:
                sys.exit(f"{PAGE.name} lists {name}, which is not there")
            found |= files
        return found

    return named(taken) - named(left_out)


def lines_of(cell: str) -> int:
    return sum(len(file.read_text(encoding="utf-8").splitlines()) for file in files_of(cell))


def main() -> int:
    text = PAGE.read_text(encoding="utf-8")
    rows = ROW.findall(text)
    total = sum(lines_of(cell) for _, cell, _ in rows[:3])
    if sys.argv[1:] == ["--write"]:
        text = ROW.sub(lambda row: f"| {row[1]} | {row[2]} | {lines_of(row[2]):,} |", TOTAL.sub(f"{total:,}", text))
        PAGE.write_text(text, encoding="utf-8")
        rows = ROW.findall(text)
    counts = [(part, stated, lines_of(cell)) for part, cell, stated in rows]
    counts.append(("The prover's own", TOTAL.findall(text)[0], total))
    faults = [f"{part}: {PAGE.name} says {stated} lines; run {Path(__file__).name} --write"
              for part, stated, lines in counts if abs(int(stated.replace(",", "")) - lines) > lines / 20]
    for file in sorted(set().union(*(files_of(cell) for _, cell, _ in rows))):
        name = file.relative_to(ROOT).as_posix()
        faults += [f"{name} is trusted, but is or includes the search {each}"
                   for each in [name, *INCLUDE.findall(file.read_text(encoding="utf-8"))] if SEARCHES.search(each)]
    print(*(f"{part}: {lines:,} lines" for part, _, lines in counts), *faults, sep="\n")
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main())
