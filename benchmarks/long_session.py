#!/usr/bin/env python3
"""Whether the language server and the workbench level off over many edits, no two of them alike.

usage: long_session.py [EDITS]

Memory is the sum of the proportional set sizes of the server and all its descendants, solvers
included, so a page that they share counts once. It is read at every tenth edit.
"""

import statistics
import sys
import time
from collections.abc import Callable
from pathlib import Path

from harness import ROOT, Table
from servers import Editor, Page, Server, started

PATH = ROOT / "examples" / "unsaved.angel"
DIVISION = (ROOT / "examples/first/division.angel").read_text(encoding="utf-8")


def text_of(edit: int) -> str:
    """Twenty functions that stay as they are, and a function and a lemma that change."""
    steady = "".join(f"function f{n}(x : Z) : Z = {f'f{n - 1}(x)' if n else 'x'} + x * {n}\n" for n in range(20))
    return (f"{steady}function g(x : Z) : Z = f3(x) + {edit}\n"
            f"lemma grows: forall x, y : Z | x > {edit} & y > x @ g(y) > x + {edit}\n{DIVISION}")


def megabytes(process: int) -> float:
    folder = Path(f"/proc/{process}")
    try:
        own = next(int(line.split()[1]) for line in (folder / "smaps_rollup").read_text().splitlines()
                   if line.startswith("Pss:"))
    except (OSError, StopIteration):  # it has just ended
        return 0
    return own * 1024 / 1e6 + sum(map(megabytes, children_of(process)))


def children_of(process: int) -> list[int]:
    children = []
    for status in Path("/proc").glob("[0-9]*/status"):
        try:
            if f"\nPPid:\t{process}\n" in status.read_text():
                children.append(int(status.parent.name))
        except OSError:
            continue
    return children


def first_decile(figures: list[float]) -> float:
    return statistics.quantiles(figures, n=10)[0]


def measure(table: Table, name: str, server: Server, verifies: Callable[[str], bool], edits: int) -> None:
    times, sizes = [], []
    for edit in range(edits):
        start = time.perf_counter()
        if not verifies(text_of(edit)):
            sys.exit(f"{name}: edit {edit} is not verified")
        times.append(1000 * (time.perf_counter() - start))
        if edit % 10 == 9:
            sizes.append(megabytes(server.pid))
    # Other work on the machine only ever adds time, so the quickest edits show a trend best.
    for what, figures, unit, typical, most in (("memory", sizes, "MB", statistics.median, 1.1),
                                               ("time", times, "ms", first_decile, 1.25)):
        fifth = len(figures) // 5
        first, last = typical(figures[:fifth]), typical(figures[-fifth:])
        table.note(f"{name}: {what}, first and last fifth", f"{first:.1f}, {last:.1f} {unit}")
        table.at_most(f"{name}: {what}, last over first", last / first, most)


def main() -> int:
    edits = int(sys.argv[1]) if sys.argv[1:] else 2000
    table = Table(f"{edits:,} different edits: the median of memory, and the first decile of time")
    with started("lsp") as server:
        editor = Editor(server)
        editor.open(PATH, "")
        measure(table, "language server", server, lambda text: not editor.change(PATH, text), edits)
    with started("serve", str(PATH.parent), "--port", "0") as server:
        page = Page(server)

        def verifies(text: str) -> bool:
            events = page.check(PATH, text)
            return {event["result"]["status"] for event in events if event["type"] == "judged"} == {"verified"}

        measure(table, "workbench", server, verifies, edits)
    return table.status()


if __name__ == "__main__":
    sys.exit(main())
