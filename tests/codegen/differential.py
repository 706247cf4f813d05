"""Compiles verified programs to both languages, and compares their runs with the interpreter's.

$URIEL names the binary, beside which is uriel_trials; $CXX names the compiler.
"""

import contextlib
import io
import json
import os
import signal
import subprocess
import sys
import types
from dataclasses import dataclass, field
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
URIEL = Path(os.environ.get("URIEL", ROOT / "build" / "uriel")).resolve()
CXX = [os.environ.get("CXX", "g++"), "-std=c++20", "-Wall", "-Wextra", "-Wpedantic", "-Werror"]
SANITIZED = ["-fsanitize=undefined", "-fno-sanitize-recover=all", "-D_GLIBCXX_ASSERTIONS"]

KINDS = ("development", "triple", "procedure", "module")

# Runs many files' `main` in one process: a line of input is a file's number and its words.
DRIVER = r"""
#include <iostream>
#include <sstream>
int main() {
    for (std::string line; std::getline(std::cin, line);) {
        std::vector<std::string> words;
        std::istringstream parts(line);
        for (std::string word; std::getline(parts, word, '\t');) words.push_back(word);
        std::vector<char*> pointers;
        for (std::string& word : words) pointers.push_back(word.data());
        std::printf("status %d\n\n", mains[std::stoi(words[0])](int(words.size()), pointers.data()));
        std::fflush(stdout);
    }
}
"""


@dataclass
class Trial:
    words: list[str]
    state: str
    is_whole: bool = False  # no argument is left out


@dataclass
class Compiled:
    source: Path
    cpp: str
    python: str
    trials: list[Trial]


@dataclass
class Tally:
    programs: int = 0
    modules: int = 0  # among the programs
    unverified: int = 0
    untried: list[str] = field(default_factory=list)
    trials: int = 0
    stricter: int = 0  # runs in which `main` asked for an argument that the interpreter never read
    faults: list[str] = field(default_factory=list)


def uriel(*words: str | Path, cache: Path) -> subprocess.CompletedProcess[str]:
    command = [URIEL, *words, "--jobs", "1", "--cache", cache]
    return subprocess.run(command, capture_output=True, text=True, check=False)


def trials_of(source: Path, names: list[str], count: int, cache: Path) -> list[Trial]:
    command = [URIEL.with_name("uriel_trials"), source, str(count), cache, *names]
    printed = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    trials = []
    for block in printed.split("\n\n")[:-1]:
        head, _, state = (block + "\n").partition("\n")
        trials.append(Trial(head.split("\t"), state))
    most = {name: max((len(t.words) for t in trials if t.words[0] == name), default=0) for name in names}
    for trial in trials:
        trial.is_whole = len(trial.words) == most[trial.words[0]]
    return trials


def compile_file(source: Path, number: int, count: int, folder: Path, tally: Tally, timeout: float) -> Compiled | None:
    cache = Path(os.environ.get("URIEL_TEST_CACHE", folder / "cache"))
    limit = ["--timeout", str(timeout)]
    report = json.loads(uriel("verify", source, "--format", "json", *limit, cache=cache).stdout)
    items = [i for i in report["items"] if i["kind"] in KINDS and i["file"] == str(source)]
    unverified = {item["name"] for item in items if item["status"] != "verified"}
    names = [item["name"] for item in items if item["name"] not in unverified]
    tally.unverified += len(unverified)
    if not names or report["errors"]:
        return None
    try:
        trials = trials_of(source, names, count, cache)
    except subprocess.CalledProcessError as error:
        tally.faults.append(f"{source} in the interpreter: {error.stderr}")
        return None
    modules = {item["name"] for item in items if item["kind"] == "module"}
    for trial in trials:
        trial.is_whole = trial.is_whole or trial.words[0] in modules
    names = [name for name in names if Trial([name], "only a specification\n", True) not in trials]
    trials = [trial for trial in trials if trial.words[0] in names]
    if not names:
        return None
    untried = [name for name in names if all(t.words[0] != name for t in trials)]
    codes = []
    for target in (["c++", "--namespace", f"file{number}"], ["python"]):
        made = uriel("compile", source, *names, "--main", "--to", *target, *limit, cache=cache)
        # What the interpreter cannot run either may be refused.
        if refused := [name for name in untried if f"cannot compile `{name}`" in made.stderr]:
            names.remove(refused[0])
            made = uriel("compile", source, *names, "--main", "--to", *target, *limit, cache=cache)
        if made.returncode != 0:
            tally.faults.append(f"{source}: {made.stderr}")
            return None
        codes.append(made.stdout)
    tally.programs += len(names)
    tally.modules += len(modules & set(names))
    tally.untried += [f"{source.name}:{name}" for name in untried]
    tally.trials += len(trials)
    return Compiled(source, *codes, trials)


def judge(file: Compiled, trial: Trial, language: str, printed: str, tally: Tally) -> None:
    if printed == "status 2\n" and not trial.is_whole:
        tally.stricter += 1
    elif printed != trial.state + "status 0\n":
        tally.faults.append(f"{file.source} in {language}: {trial.words}\nexpected\n{trial.state}but got\n{printed}")


def give_up(*_: object) -> None:
    raise TimeoutError


def run_python(file: Compiled, tally: Tally) -> None:
    module = sys.modules["generated"] = types.ModuleType("generated")
    exec(compile(file.python, f"{file.source} in Python", "exec"), module.__dict__)
    signal.signal(signal.SIGVTALRM, give_up)
    for trial in file.trials:
        signal.setitimer(signal.ITIMER_VIRTUAL, 2)
        with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.redirect_stderr(io.StringIO()):
            try:
                print("status", module.main(trial.words))
            except Exception as error:
                print(repr(error))
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        judge(file, trial, "Python", out.getvalue(), tally)
        if "TimeoutError" in out.getvalue():
            return


def run_cpp(files: dict[int, Compiled], folder: Path, tally: Tally) -> None:
    """All in one translation unit, since most of the time goes on the standard headers."""
    unit = ""
    for number, file in files.items():
        (folder / f"file{number}.cpp").write_text(file.cpp, encoding="utf-8")
        unit += f'#define main main{number}\n#include "file{number}.cpp"\n#undef main\n'
    mains = ", ".join(f"main{number}" for number in files)
    (folder / "all.cpp").write_text(f"{unit}#include <vector>\nint (*mains[])(int, char**){{{mains}}};{DRIVER}")
    command = [*CXX, *SANITIZED, "all.cpp", "-o", "all", "-lgmpxx", "-lgmp"]
    built = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    if built.returncode != 0:
        tally.faults.append(built.stderr)
        return
    runs = [(place, file, trial) for place, file in enumerate(files.values()) for trial in file.trials]
    lines = "".join("\t".join([str(place), *trial.words]) + "\n" for place, _, trial in runs)
    ran = subprocess.run([folder / "all"], input=lines, capture_output=True, text=True, check=False, timeout=60)
    *outputs, _ = ran.stdout.split("\n\n")
    for (_, file, trial), printed in zip(runs, outputs):
        judge(file, trial, "C++", printed + "\n", tally)
    if len(outputs) < len(runs):
        judge(*runs[len(outputs)][1:], "C++", f"status {ran.returncode}\n{ran.stderr[-600:]}", tally)


def compare(sources: list[Path], count: int, folder: Path, timeout: float = 10, batch: int = 16) -> Tally:
    """Draws up to `count` inputs for each verified program, and varies each."""
    tally = Tally()
    for first in range(0, len(sources), batch):
        numbered = list(enumerate(sources))[first : first + batch]
        made = {number: compile_file(source, number, count, folder, tally, timeout) for number, source in numbered}
        files = {number: file for number, file in made.items() if file}
        for file in files.values():
            run_python(file, tally)
        if files:
            run_cpp(files, folder, tally)
    return tally
