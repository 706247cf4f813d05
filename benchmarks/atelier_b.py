#!/usr/bin/env python3
"""Proves every goal in a folder of .pog files, and sets the counts beside Atelier B's own.

A `goals.tsv` in the folder (path, dialect, goals, proved_auto, proved_interactive) says what
Atelier B's automatic prover did. The files on which it was tried are the comparable ones.
With --falsify each goal is replaced by `false`, so only contradictory hypotheses can prove one.
"""

import argparse
import csv
import sys
import tempfile
import xml.etree.ElementTree as ElementTree
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from harness import Measurement, Table, measure, uriel_path


def automatic_proofs(folder: Path) -> dict[Path, int]:
    """Atelier B's count for each comparable file."""
    listing = folder / "goals.tsv"
    if not listing.exists():
        return {}
    with listing.open(encoding="utf-8") as lines:
        rows = list(csv.DictReader(lines, delimiter="\t"))
    return {
        folder / row["path"]: int(row["proved_auto"])
        for row in rows
        if int(row["proved_auto"] or 0) + int(row["proved_interactive"] or 0) > 0
    }


def verify(files: Iterable[Path], options: argparse.Namespace) -> Measurement:
    command = [uriel_path(), "verify", *files, "--format", "json", "--no-cache"]
    return measure([*command, "--timeout", options.timeout, "--jobs", options.jobs], statuses=(0, 1, 2))


def goals_of(report: dict[str, Any]) -> list[tuple[dict[str, Any], dict[str, Any]]]:
    return [(item, goal) for item in report["items"] for goal in item["obligations"]]


def summarise(title: str, run: Measurement, options: argparse.Namespace) -> tuple[Table, Counter[str]]:
    report = run.report()
    counts = Counter(goal["status"] for _, goal in goals_of(report))
    table = Table(f"{title}: {counts.total():,} goals, --timeout {options.timeout} --jobs {options.jobs}")
    for status in ("proved", "refuted", "unproved"):
        table.note(status, f"{counts[status]:,}")
    table.note("input errors", str(len(report["errors"])))
    for item, goal in goals_of(report):
        if goal["status"] == options.list:
            print(f"    {item['file']}: {item['name']}: {goal['formula']}")
    return table, counts


def note_costs(table: Table, run: Measurement) -> None:
    table.note("time", f"{run.seconds:.1f} s")
    table.note("peak memory of the largest process", f"{run.peak_mb:.0f} MB")


def compare(automatic: dict[Path, int], options: argparse.Namespace) -> int:
    run = verify(automatic, options)
    table, counts = summarise("Files that Atelier B was run on", run, options)
    table.note("proved by Atelier B's automatic prover", f"{sum(automatic.values()):,}")
    table.at_least("share proved", 100 * counts["proved"] / counts.total(), 95, "%")
    table.at_most("time", run.seconds, 300, "s")
    table.at_most("peak memory of the largest process", run.peak_mb, 1000, "MB")
    proved = Counter(Path(item["file"]) for item, goal in goals_of(run.report()) if goal["status"] == "proved")
    for path, count in automatic.items():
        if proved[path] < count:
            table.note(f"behind on {path.name}", f"{proved[path]} to {count}")
    return table.status()


def falsified(source: Path, target: Path) -> Path:
    """Writes the file with `false` for each goal, under the same hypotheses."""
    tree = ElementTree.parse(source)
    for element in tree.iter():
        element.tag = element.tag.rpartition("}")[2]
    for holder in list(tree.iter("Goal")):
        conclusion = [part for part in holder if part.tag != "Attr"][0]
        if conclusion.get("op") == "=>" and conclusion.find(".//Ref_Hyp") is not None:
            conclusion = [part for part in conclusion if part.tag != "Attr"][1]
        conclusion.clear()
        conclusion.tag = "Nary_Pred"
        conclusion.set("op", "or")
    target.parent.mkdir(parents=True, exist_ok=True)
    tree.write(target, encoding="utf-8")
    return target


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--timeout", default="2")
    parser.add_argument("--jobs", default="2")
    parser.add_argument("--all", action="store_true", help="also the files that are not comparable")
    parser.add_argument("--falsify", action="store_true", help="replace each goal by `false`")
    parser.add_argument("--list", choices=["proved", "refuted", "unproved"], help="print these goals")
    options = parser.parse_args()
    files = sorted(options.folder.rglob("*.pog"))
    if not files:
        sys.exit(f"{options.folder} holds no .pog file")
    if options.falsify:
        with tempfile.TemporaryDirectory() as scratch:
            run = verify([falsified(f, Path(scratch) / f.relative_to(options.folder)) for f in files], options)
        note_costs(summarise("Each goal replaced by false", run, options)[0], run)
        return 0
    automatic = automatic_proofs(options.folder)
    status = compare(automatic, options) if automatic else 0
    others = [path for path in files if path not in automatic]
    if others and (options.all or not automatic):
        run = verify(others, options)
        print()
        note_costs(summarise("Files with no count from Atelier B", run, options)[0], run)
    return status


if __name__ == "__main__":
    sys.exit(main())
