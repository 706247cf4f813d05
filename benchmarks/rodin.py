#!/usr/bin/env python3
"""Proves every sequent in a folder of Rodin projects, and sets the counts beside Rodin's own.

With --falsify each goal is replaced by falsity, so only contradictory hypotheses can prove one.
"""

import argparse
import sys
import tempfile
import xml.etree.ElementTree as ElementTree
from collections import Counter
from pathlib import Path

from atelier_b import goals_of, note_costs, summarise, verify

PREFIX = "org.eventb.core."
TARGETS = {"automatic": 98, "interactive": 90}  # the share of each that is to be proved


def falsified(source: Path, target: Path) -> Path:
    tree = ElementTree.parse(source)
    for goal in tree.findall(f"{PREFIX}poSequent/{PREFIX}poPredicate"):
        goal.set(f"{PREFIX}predicate", "⊥")
    target.parent.mkdir(parents=True, exist_ok=True)
    tree.write(target, encoding="utf-8")
    return target


def compare(files: list[Path], options: argparse.Namespace) -> int:
    run = verify(files, options)
    table, _ = summarise("Rodin's obligations", run, options)
    counts = Counter((goal.get("recorded"), goal["status"]) for _, goal in goals_of(run.report()))
    for recorded in (*TARGETS, "open"):
        total = sum(count for (kind, _), count in counts.items() if kind == recorded)
        proved = counts[recorded, "proved"]
        table.note(f"recorded as {recorded}: proved", f"{proved:,} of {total:,}")
        if recorded in TARGETS and total > 0:
            table.at_least("  share proved", 100 * proved / total, TARGETS[recorded], "%")
            table.at_most("  refuted", counts[recorded, "refuted"], 0)
    table.at_most("time", run.seconds, 600, "s")
    table.at_most("peak memory of the largest process", run.peak_mb, 1000, "MB")
    return table.status()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--timeout", default="2")
    parser.add_argument("--jobs", default="2")
    parser.add_argument("--falsify", action="store_true", help="replace each goal by falsity")
    parser.add_argument("--list", choices=["proved", "refuted", "unproved"], help="print these goals")
    options = parser.parse_args()
    files = sorted(options.folder.rglob("*.bpo"))
    if not files:
        sys.exit(f"{options.folder} holds no .bpo file")
    if not options.falsify:
        return compare(files, options)
    with tempfile.TemporaryDirectory() as scratch:
        run = verify([falsified(f, Path(scratch) / f.relative_to(options.folder)) for f in files], options)
    note_costs(summarise("Each goal replaced by falsity", run, options)[0], run)
    return 0


if __name__ == "__main__":
    sys.exit(main())
