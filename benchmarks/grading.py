#!/usr/bin/env python3
"""Grades 300 submissions with no cache: the samples of the tests, each with its own names and bounds."""

import json
import re
import shutil
import sys
import tempfile
from pathlib import Path

from harness import ROOT, Table, measure, uriel_path

SAMPLES = ROOT / "tests/cli/grading"
SUBMISSIONS = 300


def main() -> int:
    samples = sorted((SAMPLES / "submissions").glob("*.angel"))
    with tempfile.TemporaryDirectory() as name:
        work = Path(name)
        shutil.copy(SAMPLES / "exercise.angel", work)
        for number in range(SUBMISSIONS):
            sample = samples[number % len(samples)]
            text = re.sub(r"\bk\b", f"k{number}x", sample.read_text(encoding="utf-8"))
            (work / f"{number:03}").mkdir()
            (work / f"{number:03}" / sample.name).write_text(text.replace("], n - ", f"], {number} + n - "))
        run = measure([uriel_path(), "grade", work / "exercise.angel", work, "--no-cache", "--format", "json"], (1,))
    grades = json.loads(run.stdout)["grades"]
    table = Table(f"{len(grades)} submissions")
    table.at_most("time", run.seconds, 10, "s")
    table.at_most("marked wrongly", sum((each["marks"] > 0) != ("honest_" in each["file"]) for each in grades), 0)
    return table.status()


if __name__ == "__main__":
    sys.exit(main())
