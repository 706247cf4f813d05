#!/usr/bin/env python3
"""Changes a constant, an operator or a guard in each development and triple of `examples/`.

Whatever still verifies must pass `uriel test`. The refuted mutants are tested too, which shows that
the tests can fail. So are the unproved ones: of all that a run shows to be wrong, 99% must be refuted.
"""

import argparse
import os
import random
import re
import shutil
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from harness import ROOT, Table, measure, uriel_path

ITEM = re.compile(r"^(?:development|(?:partial )?triple) (\w+)(?:\[[^]\n]*\])?\n(.*?)^end\b", re.MULTILINE | re.DOTALL)
TOKEN = re.compile(
    r'--[^\n]*|"(?:\\.|[^"\\])*"|:=|:in\b|\+\+|\|->|(?<=[a-zA-Z_)\]])\.[12]\b|->|<=>|=>|val-res'
    r"|(?:alt|iter|altGuards)\(\[|[<>/]=|\w+|\S"
)
OPERAND = r"(?:\w+(?:\([^()]*\)|\[[^][]*\])?|\[(?:[^][]|\[[^][]*\])*\])"
CONCATENATION = re.compile(rf"({OPERAND}) \+\+ ({OPERAND})")
OPERATORS = {
    "+": ["-"], "-": ["+"], "*": ["+"], "div": ["mod"], "mod": ["div"],
    "<": ["<=", ">"], "<=": ["<"], ">": [">=", "<"], ">=": [">"], "=": ["/=", "<="], "/=": ["=", "<"],
    "&": ["or"], "or": ["&"], "min": ["max"], "max": ["min"], "true": ["false"], "false": ["true"],
    "union": ["inter", "-"], "inter": ["union"], "subset": ["="], "hd": ["min"], "tl": ["rev"], "rev": ["tl"],
    "dom": ["ran"], "ran": ["dom"], "sum": ["max"], ".1": [".2"], ".2": [".1"], "∈": ["∉"], "∉": ["∈"],
    "in": ["∉"], "#": ["1 + #"],
}  # fmt: skip
WITHOUT_INPUT = "finds no input"
GUARD_STARTS = ("alt([", "iter([", "altGuards([", "while")
EFFORTS = {"verified": [], "refuted": ["--count", "25", "--fuel", "5000"], "unproved": []}
USUAL_TIMEOUT = 10
CONTROLS = {("verified", "passed"), ("refuted", "FAILED")}


@dataclass(frozen=True)
class Mutant:
    file: Path
    item: str
    start: int
    old: str
    new: str

    def text(self) -> str:
        original = self.file.read_text(encoding="utf-8")
        return original[: self.start] + self.new + original[self.start + len(self.old) :]

    def __str__(self) -> str:
        line = self.file.read_text(encoding="utf-8").count("\n", 0, self.start) + 1
        return f"{self.file}:{line}: {self.item}, with `{self.new}` for `{self.old}`"


def replacements(token: str) -> list[str]:
    if token.isascii() and token.isdigit():
        return [str(int(token) + 1), f"({int(token) - 1})"]
    if token in GUARD_STARTS:
        return [f"{token} not ", f"{token} true or "]
    return OPERATORS.get(token, [])


def mutants_of(file: Path) -> Iterator[Mutant]:
    for item in ITEM.finditer(file.read_text(encoding="utf-8")):
        for token in TOKEN.finditer(item[2]):
            for new in replacements(token[0]):
                yield Mutant(file, item[1], item.start(2) + token.start(), token[0], new)
        for joined in CONCATENATION.finditer(item[2]):
            for new in (f"{joined[2]} ++ {joined[1]}", joined[1]):
                yield Mutant(file, item[1], item.start(2) + joined.start(), joined[0], new)


def fate(mutant: Mutant, cache: Path, timeout: float) -> tuple[str, str]:
    """Its status, and unless it is in error, what `uriel test` makes of it."""
    # Beside the original, so that its imports are found.
    with tempfile.NamedTemporaryFile("w", encoding="utf-8", suffix=".angel", dir=mutant.file.parent) as file:
        file.write(mutant.text())
        file.flush()
        options = ["--cache", str(cache), "--jobs", "1"]
        verify = [uriel_path(), "verify", file.name, "--only", mutant.item, "--format", "json"]

        def status_within(seconds: float) -> str:
            return str(measure([*verify, "--timeout", str(seconds), *options], (0, 1, 2)).report()["status"])

        status = status_within(timeout)
        if status not in EFFORTS:
            return status, ""
        test = measure([uriel_path(), "test", file.name, mutant.item, *EFFORTS[status], *options], (0, 1, 2))
        if status == "unproved" and re.match(r"\S+: FAILED", test.stdout):
            status = status_within(USUAL_TIMEOUT)
    if "no input meets the precondition" in test.stdout:
        return status, "vacuous"
    if "no input was found that meets" in test.stdout:
        return status, WITHOUT_INPUT
    said = re.match(r"\S+: (\w+)", test.stdout)
    return status, said[1] if said else "refused"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sample", type=int, help="how many mutants to draw (default: all)")
    parser.add_argument("--match", default="", metavar="TEXT", help="only the examples with this in their path")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--timeout", type=float, default=0.3, help="seconds for an obligation")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    options = parser.parse_args()

    with tempfile.TemporaryDirectory() as name:
        examples = Path(shutil.copytree(ROOT / "examples", Path(name) / "examples"))
        files = [file for file in sorted(examples.rglob("*.angel")) if options.match in file.relative_to(examples).as_posix()]
        mutants = [mutant for file in files for mutant in mutants_of(file)]
        random.Random(options.seed).shuffle(mutants)
        batch = options.sample or len(mutants)
        fates: list[tuple[str, str]] = []
        with ThreadPoolExecutor(options.jobs) as pool:
            # A sample grows until it shows that mutants can both pass and fail.
            while len(fates) < len(mutants) and not CONTROLS <= set(fates):
                drawn = mutants[len(fates) : len(fates) + batch]
                fates += pool.map(lambda mutant: fate(mutant, Path(name) / "cache", options.timeout), drawn)
        del mutants[len(fates) :]
        unsound = [m for m, (status, test) in zip(mutants, fates)
                   if status == "verified" and test not in ("passed", "vacuous", WITHOUT_INPUT)]
        for mutant in unsound:
            print(f"verified, yet not passed: {str(mutant).removeprefix(name + os.sep)}")
        for mutant, outcome in zip(mutants, fates):
            if outcome == ("unproved", "FAILED"):
                print(f"wrong, yet not refuted: {str(mutant).removeprefix(name + os.sep)}")

    table = Table(f"{len(mutants):,} mutants of {len({(m.file, m.item) for m in mutants})} programs")
    counts = Counter(fates)
    for (status, test), count in sorted(counts.items()):
        table.note(f"{status}, test {test.lower()}" if test else status, f"{count:,}")
    table.at_most("verified, have inputs, yet do not pass", len(unsound), 0)
    table.at_least("verified, and pass", counts["verified", "passed"], 1)
    table.at_least("refuted, and fail their test", counts["refuted", "FAILED"], 1)
    wrong = counts["refuted", "FAILED"] + counts["unproved", "FAILED"]
    table.at_least("percentage refuted, of those that fail their test", 100 * counts["refuted", "FAILED"] / max(wrong, 1), 99)
    return table.status()


if __name__ == "__main__":
    sys.exit(main())
