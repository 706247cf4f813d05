#!/usr/bin/env python3
"""Runs clang-tidy on every C++ file of the repository, or on those under the PATHs.

usage: tidy.py BUILD_FOLDER [PATH...]

Most of clang-tidy's time goes on the standard headers, so neighbouring files are first checked
joined into one. Names that are private to two files may then clash: a file that draws any message
is checked again in a smaller group, and at last alone, and only that verdict counts.
"""

import bisect
import itertools
import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
GROUP_SIZES = [24, 6]
# Clients of compiled code include the header of these.
COMPILED = ["examples/compile/search.angel", "benchmarks/codegen/algorithms.angel"]
MESSAGE = re.compile(r"^(.+?):(\d+):\d+: (fatal error|error|warning|note): ", re.MULTILINE)


def sources(paths: list[str]) -> list[Path]:
    listing = subprocess.check_output(["git", "ls-files", "-z", *paths], cwd=ROOT, text=True)
    return [ROOT / name for name in listing.split("\0") if name.endswith(".cpp")]


def compiler_flags(build: Path) -> list[str]:
    """Every definition and include folder that the build uses anywhere."""
    flags = {"-std=c++23": None, "-ferror-limit=0": None, "-w": None}
    # Clang would take the system's own C++ library, which is older than GCC's.
    libgcc = subprocess.check_output(["g++", "-print-libgcc-file-name"], text=True)
    flags[f"--gcc-install-dir={Path(libgcc.strip()).parent}"] = None
    for entry in json.loads((build / "compile_commands.json").read_text()):
        words = shlex.split(entry["command"].replace("-isystem ", "-isystem"))
        flags |= dict.fromkeys(word for word in words if word.startswith(("-D", "-I", "-isystem")))
    return list(flags)


def compiled_headers(build: Path) -> Path:
    folder = build.resolve() / "tidy"
    folder.mkdir(exist_ok=True)
    for name in COMPILED:
        header = folder / Path(name).with_suffix(".hpp").name
        subprocess.run([build / "uriel", "compile", ROOT / name, "--to", "c++", "--output", header], check=True)
    return folder


def tidy(flags: list[str], file: Path) -> subprocess.CompletedProcess[str]:
    command = ["clang-tidy-22", "--quiet", f"--config-file={ROOT / '.clang-tidy'}", str(file)]
    return subprocess.run([*command, "--", *flags], capture_output=True, text=True)


def suspects(flags: list[str], group: list[Path]) -> list[Path]:
    """The files of the group that are not shown to be clean when it is checked as one."""
    if len(group) == 1:
        return group
    texts = [file.read_text(encoding="utf-8") + "\n" for file in group]
    last_lines = list(itertools.accumulate(text.count("\n") for text in texts))
    with tempfile.NamedTemporaryFile("w", suffix=".cpp", encoding="utf-8") as joined:
        joined.write("".join(texts))
        joined.flush()
        result = tidy(flags, Path(joined.name))
    if result.returncode == 0:
        return []
    blamed: list[int | None] = []  # for each message, the first file that it or its notes name
    for name, line, level in MESSAGE.findall(result.stdout):
        if level != "note":
            blamed.append(None)
        if name == joined.name and blamed[-1] is None:
            blamed[-1] = bisect.bisect_left(last_lines, int(line))
    if not blamed or None in blamed or result.returncode < 0 or "file not found" in result.stdout:
        return group
    return [file for index, file in enumerate(group) if index in blamed]


def main() -> int:
    build = Path(sys.argv[1])
    flags = [*compiler_flags(build), f"-isystem{compiled_headers(build)}"]
    files = sources(sys.argv[2:])
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        for size in GROUP_SIZES:
            print(f"clang-tidy: {len(files)} files, in groups of {size}", flush=True)
            count = -(-len(files) // size)
            # Neighbours share most headers, but those that have clashed are best kept apart.
            groups = [
                files[n * size : (n + 1) * size] if size == GROUP_SIZES[0] else files[n::count]
                for n in range(count)
            ]
            files = sorted(itertools.chain(*pool.map(partial(suspects, flags), groups)))
        print(f"clang-tidy: {len(files)} files, one by one", flush=True)
        failures = [result for result in pool.map(partial(tidy, flags), files) if result.returncode]
    for failure in failures:
        print(failure.stdout + failure.stderr)
    return int(bool(failures))


if __name__ == "__main__":
    sys.exit(main())
