#!/usr/bin/env python3
"""Checks which files include which, and that each header is either offered to users or private.

usage: layering.py [ROOT]
"""

import re
import sys
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

# Each may include those before it. "uriel" is include/uriel, which driver/ implements.
LAYERS = ["logic", "smt", "obligations", "engine", "frontend", "report", "codegen", "uriel", "driver", "ide", "cli"]
OUTSIDE = {"z3": ["smt"], "httplib": ["ide"], "CLI/": ["cli"]}  # and who may include each
INCLUDE = re.compile(r'\s*#\s*include\s*(["<])([^">]+)')
PRIVATE = re.compile(r"//.*Private to uriel")


class Source:
    """A C++ file of a layer, or an adapter for that layer in compat/."""

    def __init__(self, root: Path, path: Path) -> None:
        self.path = path.relative_to(root).as_posix()
        self.name = self.path.removeprefix("compat/").removeprefix("include/")  # as it is included
        self.layer = self.name.split("/")[0]
        self.is_adapter = self.path.startswith("compat/")
        self.text = path.read_text(encoding="utf-8")
        matches = ((number, INCLUDE.match(line)) for number, line in enumerate(self.text.splitlines(), 1))
        self.includes = [(number, match[2], match[1] == '"') for number, match in matches if match]


def reached_from(name: str, by_name: dict[str, Source]) -> set[str]:
    reached, pending = set(), [name]
    while pending:
        if (header := pending.pop()) not in reached:
            reached.add(header)
            pending += [each for _, each, _ in by_name[header].includes] if header in by_name else []
    return reached


def faults_of_include(source: Source, name: str, quoted: bool, by_name: dict[str, Source]) -> Iterator[str]:
    folder = name.removeprefix("compat/").split("/")[0]
    if not quoted and folder not in LAYERS:
        for library, users in OUTSIDE.items():
            if name.startswith(library) and source.layer not in users:
                yield f"only {users[0]}/ may include {name}"
        return
    if folder not in LAYERS[: LAYERS.index(source.layer) + 1] or ".." in name:
        yield f"{source.layer}/ may not include {name}"
    if not source.is_adapter and (name.startswith("compat/") or name in by_name and by_name[name].is_adapter):
        yield f"{name} is in compat/, which nothing else may include"
    elif name.startswith("compat/") and source.name.endswith(".hpp"):
        yield f"once installed, {name} is found only as {name.removeprefix('compat/')}"
    if source.path.startswith("obligations/kernel/"):
        for header in sorted(reached_from(name, by_name)):
            if "strategy" in PurePosixPath(header).parent.parts:
                way = "" if header == name else f" by way of {name}"
                yield f"the kernel may not include the strategy {header}{way}"
                break


def faults_in(root: Path) -> Iterator[str]:
    released = set((root / "cmake/released_headers.txt").read_text(encoding="utf-8").split())
    folders = [("include/uriel" if layer == "uriel" else layer) for layer in LAYERS] + ["compat"]
    sources = [Source(root, path) for folder in folders for path in sorted((root / folder).rglob("*.[ch]pp"))]
    by_name = {source.name: source for source in reversed(sources)}
    for name in sorted(released - by_name.keys()):
        yield f"{name}: error: this header is released, so it must be there or at compat/{name}"
    for source in sources:
        if source.layer not in LAYERS:
            yield f"{source.path}: error: an adapter belongs in compat/LAYER/"
            continue
        if source.name.endswith(".hpp"):
            if by_name[source.name] is not source:
                yield f"{source.path}: error: {source.name} is still in its place, and hides this"
            if source.name not in released and source.layer != "uriel" and not PRIVATE.search(source.text):
                yield f"{source.path}:1: error: a header that is not released must say `Private to uriel`"
        for number, name, quoted in source.includes:
            for fault in faults_of_include(source, name, quoted, by_name):
                yield f"{source.path}:{number}: error: {fault}"


def main() -> int:
    faults = list(faults_in(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).resolve().parent.parent))
    for fault in faults:
        print(fault)
    return int(bool(faults))


if __name__ == "__main__":
    sys.exit(main())
