#!/usr/bin/env python3
"""Compares a build's verdicts with the recorded ones, and fails if one is lost.

A verdict is lost when an item that was verified or refuted, or an obligation that was proved or
refuted, is now anything else. Gains and large slow-downs are listed. Everything is first tried with
a short timeout, and what is then lost again with longer ones, so that a busy machine loses nothing.
"""

import argparse
import csv
import os
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from harness import ROOT, measure, uriel_path

RECORDS = ROOT / "benchmarks" / "baseline"
OWN_PARTS = {"examples": ["examples"], "cases": ["tests/cases", "tests/obligations/sets/claims"]}
OUTSIDE_PARTS = {"outside-cases": ["cases"], "pog": ["corpus/pog"], "pmm": ["corpus/pmm"]}
SUFFIXES = (".angel", ".pog", ".pmm", ".smt2")
DECIDED_ITEMS = ("verified", "refuted")
OUTCOMES = {"p": "proved", "r": "refuted", "u": "unproved"}
LONGER_TIMEOUTS = (2, 6, 20)
SLOWER_TIMES, SLOWER_MILLISECONDS = 4, 500

Name = tuple[str, str]  # of a file, from its part's root, and of an item in it


@dataclass(frozen=True)
class Entry:
    status: str
    obligations: str  # a letter of OUTCOMES for each, with "/" between steps
    milliseconds: int

    def outcomes(self) -> dict[str, str]:
        """By the numbers of the step and of the obligation in it."""
        return {f"{step}.{position}": OUTCOMES[letter]
                for step, letters in enumerate(self.obligations.split("/"), 1)
                for position, letter in enumerate(letters, 1)}


Entries = dict[Name, Entry]


def entry_of(item: dict[str, Any]) -> Entry:
    letters = {step["id"]: "" for step in item["steps"]}
    for obligation in item["obligations"]:
        letters[obligation["step"]] += obligation["status"][0]
    seconds = sum(obligation["seconds"] for obligation in item["obligations"])
    return Entry(item["status"], "/".join(letters.values()), round(1000 * seconds))


def verify(root: Path, files: Sequence[Path], timeout: float, jobs: int, only: Sequence[str] = ()) -> Entries:
    """An .angel file with an error gives no entries: what is read of it is a matter of chance."""
    command = [uriel_path(), "verify", *files, "--format", "json", "--no-cache", *(f"--only={name}" for name in only)]
    report = measure([*command, "--timeout", str(timeout), "--jobs", str(jobs)], statuses=(0, 1, 2, 3)).report()
    in_error = {error["file"] for error in report["errors"] if error["file"].endswith(".angel")}
    entries: Entries = {}
    uses: Counter[Name] = Counter()
    for item in report["items"]:
        if item["file"] not in in_error:
            file, name = Path(os.path.relpath(item["file"], root)).as_posix(), item["name"]
            uses[file, name] += 1
            entries[file, name if uses[file, name] == 1 else f"{name}#{uses[file, name]}"] = entry_of(item)
    return entries


def write(path: Path, entries: Entries) -> None:
    """A line for each file, and below it an indented one for each of its items."""
    by_file = defaultdict(list)
    for (file, name), entry in entries.items():
        by_file[file].append(["", name, entry.status, entry.obligations, entry.milliseconds])
    with path.open("w", encoding="utf-8", newline="") as out:
        rows = csv.writer(out, delimiter="\t", lineterminator="\n")
        for file in sorted(by_file):
            rows.writerows([[file], *by_file[file]])


def read(path: Path) -> Entries:
    entries: Entries = {}
    with path.open(encoding="utf-8", newline="") as lines:
        for row in csv.reader(lines, delimiter="\t"):
            if row[0]:
                file = row[0]
            else:
                entries[file, row[1]] = Entry(row[2], row[3], int(row[4]))
    return entries


def changes(old: Entry, new: Entry) -> Iterator[tuple[str, str, str]]:
    """What differs, what it was and what it is. Obligations are matched only if their numbers are."""
    if old.status != new.status:
        yield "", old.status, new.status
    before, after = old.outcomes(), new.outcomes()
    if before.keys() == after.keys():
        yield from ((f" {place}", before[place], after[place]) for place in before if before[place] != after[place])


def losses(name: Name, old: Entry, new: Entry | None) -> list[str]:
    if new is None:
        has_verdict = old.status in DECIDED_ITEMS or set(old.obligations) & set("pr")
        return [f": {old.status}, now not in the report"] if has_verdict else []
    lost = [f"{what}: {was}, now {now}" for what, was, now in changes(old, new) if was in (*DECIDED_ITEMS, "proved")]
    if old.outcomes().keys() != new.outcomes().keys():
        if new.obligations.count("u") > old.obligations.count("u"):
            lost.append(": its obligations have changed, and more of them are unproved")
        if name[0].endswith(".pog"):
            lost.append(f": {len(old.outcomes())} goals, now {len(new.outcomes())}")
    return lost


def with_retries(root: Path, old: Entries, first: Entries, jobs: int) -> Entries:
    new = dict(first)
    for timeout in LONGER_TIMEOUTS:
        doubtful = {name for name in old.keys() & new.keys() if losses(name, old[name], new[name])}
        for file in sorted({file for file, _ in doubtful}):
            only = sorted({name.partition("#")[0] for other, name in doubtful if other == file})
            again = verify(root, [root / file], timeout, jobs, only)
            new.update((name, entry) for name, entry in again.items() if name in doubtful)
    return new


def compare(part: str, old: Entries, new: Entries) -> int:
    """Prints the differences, and gives the number of items that lost a verdict."""
    counts: Counter[str] = Counter()
    for name, was in old.items():
        now = new.get(name)
        found = {"LOST": losses(name, was, now)}
        if now and not found["LOST"]:
            found["gained"] = [f"{what}: {before}, now {after}" for what, before, after in changes(was, now)
                               if after in (*DECIDED_ITEMS, "proved")]
            is_slower = now.milliseconds > max(SLOWER_TIMES * was.milliseconds, was.milliseconds + SLOWER_MILLISECONDS)
            if is_slower and "u" not in now.obligations:
                found["slower"] = [f": {was.milliseconds} ms, now {now.milliseconds} ms"]
        for kind, lines in found.items():
            counts[kind] += bool(lines)
            for line in lines:
                print(f"  {kind} {name[0]}: {name[1]}{line}")
    print(f"{part}: {len(old):,} items; {counts['LOST']} lost, {counts['gained']} gained, {counts['slower']} slower, "
          f"{len(new.keys() - old.keys())} not recorded", flush=True)
    return counts["LOST"]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", nargs="*", metavar="PART",
                        help=f"{', '.join(OWN_PARTS | OUTSIDE_PARTS)}; the default is all that are there")
    parser.add_argument("--outside", type=Path, default=ROOT.parent / "shared",
                        help="the folder that holds cases/ and corpus/ (default: ../shared)")
    parser.add_argument("--match", default="", metavar="TEXT", help="only the files with this in their path")
    parser.add_argument("--record", action="store_true", help="replace the record of those files")
    parser.add_argument("--records", type=Path, default=RECORDS, help="the folder of the records")
    parser.add_argument("--timeout", type=float, default=0.5, help="seconds for an obligation, at first")
    parser.add_argument("--jobs", type=int, default=2)
    options = parser.parse_args()
    folders = OWN_PARTS | (OUTSIDE_PARTS if options.outside.is_dir() else {})
    for part in options.parts:
        if part not in folders:
            parser.error(f"{part} needs the folder {options.outside}" if part in OUTSIDE_PARTS else f"no part is called {part}")

    lost = tried = 0
    for part in options.parts or folders:
        root = ROOT if part in OWN_PARTS else options.outside.resolve()
        files = [path for folder in folders[part] for path in sorted((root / folder).rglob("*"))
                 if path.suffix in SUFFIXES and options.match in path.relative_to(root).as_posix()]
        record = options.records / f"{part}.tsv"
        if not options.record and not record.exists():
            parser.error(f"{record} is not there: make it with --record")
        recorded = read(record) if record.exists() else {}
        old = {name: entry for name, entry in recorded.items() if options.match in name[0]}
        if not files and not old:
            continue
        tried += 1
        new = with_retries(root, old, verify(root, files, options.timeout, options.jobs) if files else {}, options.jobs)
        differing = compare(part, old, new)
        if options.record:
            write(record, {name: entry for name, entry in recorded.items() if name not in old} | new)
            print(f"{part}: {len(new):,} items recorded", flush=True)
        else:
            lost += differing
    if not tried:
        parser.error(f"no file has `{options.match}` in its path")
    return int(lost > 0)


if __name__ == "__main__":
    sys.exit(main())
