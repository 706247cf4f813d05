#!/usr/bin/env python3
"""The time from an edit of a step to its development's verdict, in the workbench and in an editor.

Each development of each example gets one edit: its last step is put back after being taken out, so
that the step's obligations are new to the server. The rest of the file has been checked just
before, as it has when a user edits. The cache starts empty. Each edit is timed in several servers,
one after another, and its median counts.
"""

import re
import statistics
import sys
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from harness import ROOT, Table
from servers import Editor, Page, started

TARGET_MS = 200
RUNS = 5
PAGE_TYPING_PAUSE_MS = 25  # `typingPause` in web/src/session/analysis.ts
DEVELOPMENT = re.compile(r"^development (\w+).*?^end", re.MULTILINE | re.DOTALL)


@dataclass
class Edit:
    path: Path
    item: str
    before: str
    after: str


def edits() -> Iterator[Edit]:
    for path in sorted((ROOT / "examples").rglob("*.angel")):
        text = path.read_text(encoding="utf-8")
        for found in DEVELOPMENT.finditer(text):
            *_, last = re.finditer(r"^\s*step\b|^development", found.group(), re.MULTILINE)
            start, end = found.start() + last.start(), found.end()
            if last.start() > 0:  # later items are left out: they would put the step in the cache
                yield Edit(path, found[1], text[:start] + "\nend\n", text[:end] + "\n")


def in_workbench() -> Iterator[tuple[float, Edit]]:
    with started("serve", str(ROOT / "examples"), "--port", "0") as server:
        page = Page(server)

        def check(edit: Edit, text: str) -> tuple[float, str]:
            start = time.perf_counter()
            results = [(time.perf_counter(), event) for event in page.check(edit.path, text, edit.item)]
            return next((1000 * (when - start), event["result"]["status"]) for when, event in results
                        if event["type"] == "judged" and event["result"]["name"] == edit.item)

        for edit in edits():
            check(edit, edit.before)
            milliseconds, status = check(edit, edit.after)
            if status != "verified":
                sys.exit(f"{edit.path}: {edit.item} is {status}")
            yield milliseconds + PAGE_TYPING_PAUSE_MS, edit


def in_editor() -> Iterator[tuple[float, Edit]]:
    with started("lsp") as server:
        editor = Editor(server)
        for edit in edits():
            editor.open(edit.path, edit.before)
            start = time.perf_counter()
            if found := editor.change(edit.path, edit.after):
                sys.exit(f"{edit.path}: {found[0]['message']}")
            yield 1000 * (time.perf_counter() - start), edit
            editor.close(edit.path)


def main() -> int:
    table = Table("From an edit to its verdict, with the pause for typing")
    for name, measure in (("workbench", in_workbench), ("language server", in_editor)):
        runs = [list(measure()) for _ in range(RUNS)]
        medians = ((statistics.median(ms for ms, _ in same), same[0][1]) for same in zip(*runs))
        timed = sorted(medians, key=lambda pair: pair[0])
        times = [milliseconds for milliseconds, _ in timed]
        table.note(f"{name}: edits within {TARGET_MS} ms",
                   f"{sum(each < TARGET_MS for each in times)} of {len(times)}")
        table.at_most(f"{name}: median", statistics.median(times), TARGET_MS, "ms")
        table.at_most(f"{name}: slowest ({timed[-1][1].item})", times[-1], TARGET_MS, "ms")
        table.note(f"{name}: slowest single time", f"{max(ms for run in runs for ms, _ in run):.0f} ms")
    return table.status()


if __name__ == "__main__":
    sys.exit(main())
