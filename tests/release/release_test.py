#!/usr/bin/env python3
"""What worked with release 0.1 works with an installation of this build.

usage: release_test.py BUILD_FOLDER [UNITTEST_OPTION...]

Release 0.1 wrote the reports, the cache and the list of commands in stored/. They must never be made anew.
"""

import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from collections.abc import Iterator
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
RELEASED_HEADERS = HERE.parent.parent / "cmake" / "released_headers.txt"
FORMATS = ("text", "json", "junit", "sarif", "html", "latex", "dot")
ITEMS = [("function", "twice", "verified"), ("lemma", "twice_is_double", "verified"), ("lemma", "too_small", "refuted"),
         ("development", "swap", "verified"), ("development", "begun", "incomplete"),
         ("triple", "count_up", "verified"), ("equivalence", "unrolled", "verified")]


def items_of(report: str) -> list[tuple[str, str, str]]:
    return [(item["kind"], item["name"], item["status"]) for item in json.loads(report)["items"]]


def typed_fields(value: Any, path: str = "") -> Iterator[tuple[str, str]]:
    yield path, "number" if type(value) in (int, float) else type(value).__name__
    if isinstance(value, list):
        for element in value:
            yield from typed_fields(element, path + "[]")
    elif isinstance(value, dict):
        for key, member in value.items():
            yield from typed_fields(member, f"{path}.{key}")


class Release(unittest.TestCase):
    build: Path
    work: Path

    @classmethod
    def setUpClass(cls) -> None:
        cls.work = Path(cls.enterClassContext(tempfile.TemporaryDirectory()))
        shutil.copytree(HERE / "stored", cls.work / "stored")
        subprocess.run(["cmake", "--install", cls.build, "--prefix", cls.work / "prefix"],
                       check=True, stdout=subprocess.DEVNULL)

    def output(self, *command: str | Path, status: int = 0) -> str:
        ran = subprocess.run(command, cwd=self.work / "stored", capture_output=True, text=True,
                             env=os.environ | {"XDG_CACHE_HOME": str(self.work / "default cache")})
        self.assertEqual(ran.returncode, status, f"{command}\n{ran.stdout[-3000:]}{ran.stderr[-3000:]}")
        return ran.stdout

    def uriel(self, *words: str, status: int = 0) -> str:
        return self.output(self.work / "prefix" / "bin" / "uriel", *words, status=status)

    def test_clients_compile_with_every_header_and_run(self) -> None:
        clients = self.work / "clients"
        self.output("cmake", "-S", HERE / "clients", "-B", clients, "-G", "Ninja",
                    f"-DCMAKE_PREFIX_PATH={self.work / 'prefix'}", f"-DRELEASED_HEADERS={RELEASED_HEADERS}")
        self.output("cmake", "--build", clients, "--parallel", "2")
        self.assertEqual((clients / "headers.cpp").read_text().count("#include"), 230)
        self.assertEqual(self.output(clients / "files").splitlines(),
                         [*(f"{kind} {name}: {status}" for kind, name, status in ITEMS),
                          "0 errors; the stored report has 7 items and is refuted"])
        self.assertEqual(self.output(clients / "claims").splitlines(),
                         ["2 < x + size: proved", "3 < x + size: refuted size=3 x=0", "x = 144"])

    def test_stored_cache_opens_and_takes_new_verdicts(self) -> None:
        for _ in range(2):
            report = self.uriel("verify", "sample.angel", "--cache", "cache", "--format", "json", status=1)
            self.assertEqual(items_of(report), ITEMS)
            self.assertEqual(json.loads(report)["notices"], [])
        self.assertEqual(json.loads(report)["solver_queries"], 0)

    def test_report_keeps_its_fields_and_their_types(self) -> None:
        now = json.loads(self.uriel("verify", "sample.angel", "--no-cache", "--format", "json", status=1))
        stored = json.loads((HERE / "stored" / "report.json").read_text())
        self.assertEqual(set(typed_fields(stored)) - set(typed_fields(now)), set())
        self.assertEqual([item["id"] for item in now["items"]], [item["id"] for item in stored["items"]])

    def test_stored_report_and_shards_merge(self) -> None:
        for files in (["report.json"], ["shard2.json", "shard1.json"]):
            self.assertEqual(items_of(self.uriel("merge", *files, "--format", "json", status=1)), ITEMS)
        for name in FORMATS:
            self.assertRegex(self.uriel("merge", "report.json", "--format", name, status=1), r"too.{1,20}small", name)

    def test_commands_keep_their_options(self) -> None:
        for line in (HERE / "stored" / "commands.txt").read_text().splitlines():
            words = line.split()[1:]
            options = {word for word in words if word.startswith("-")}
            offered = self.uriel(*(word for word in words if word not in options), "--help")
            self.assertEqual(options - set(re.findall(r"--?\w[\w-]*", offered)), set(), line)

    def test_exit_statuses(self) -> None:
        self.uriel("verify", "sample.angel", "--only", "swap", "--no-cache", status=0)
        self.uriel("verify", "sample.angel", "--only", "begun", "--no-cache", status=1)
        self.uriel("verify", "absent.angel", "--no-cache", status=2)
        self.uriel("verify", "--no-such-option", status=2)
        self.assertEqual(self.uriel("run", "sample.angel", "swap", "x=1", "y=2", "--no-cache"), "x = 2\ny = 1\n")


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    Release.build = Path(sys.argv.pop(1)).resolve()
    unittest.main()
