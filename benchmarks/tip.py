#!/usr/bin/env python3
"""Counts what uriel settles of TIP's inductive problems, beside stock Z3 and cvc5.

The solvers do not read TIP, so each problem is first made monomorphic and first-order for them.
"""

import argparse
import resource
import subprocess
import sys
import tempfile
from collections import Counter
from pathlib import Path

from harness import Table, uriel_path
from tip_translation import Untranslatable, to_smtlib

# Each with its files, the answer that they are published to have, and how many of them should get it.
SETS = {
    "isaplanner": ("isaplanner/*.smt2", "unsat", 83 / 86),
    "prod": ("prod/prop_*.smt2", "unsat", 45 / 50),
    "tip2015": ("tip2015/*.smt2", "unsat", 75 / 150),
    "false": ("false/*.smt2", "sat", 18 / 30),
}


def answer_of(command: list[str], seconds: float) -> str:
    try:
        lines = subprocess.run(command, capture_output=True, text=True, timeout=seconds, check=False).stdout.split()
    except subprocess.TimeoutExpired:
        return "unknown"
    return lines[0] if lines and lines[0] in ("sat", "unsat", "unknown") else "error"


def answers_of_solvers(problem: Path, seconds: float) -> dict[str, str]:
    try:
        script = to_smtlib(problem.read_text(encoding="utf-8"))
    except Untranslatable:
        return {"z3": "error", "cvc5": "error"}
    with tempfile.NamedTemporaryFile("w", suffix=".smt2") as file:
        file.write(script)
        file.flush()
        return {
            "z3": answer_of(["z3", file.name], seconds),
            "cvc5": answer_of(["cvc5", "--quant-ind", "--conjecture-gen", "--full-saturate-quant", file.name], seconds),
        }


def cpu_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="the `benchmarks` folder of tip-org/benchmarks")
    parser.add_argument("sets", nargs="*", metavar="SET", help=f"of {', '.join(SETS)} (default: all)")
    parser.add_argument("--timeout", type=float, default=10)
    parser.add_argument("--solvers-every", type=int, default=1, metavar="N", help="ask Z3 and cvc5 of every Nth problem; 0 for none")
    parser.add_argument("--each", action="store_true", help="print the answers to each problem")
    options = parser.parse_args()
    if unknown := set(options.sets) - SETS.keys():
        parser.error(f"there is no set {min(unknown)}")

    table = Table(f"TIP, at a timeout of {options.timeout:g} s")
    uriel = [uriel_path(), "smt", "--jobs", "1", "--no-cache", "--timeout", str(options.timeout)]
    for name in options.sets or SETS:
        pattern, wanted, share = SETS[name]
        problems = sorted(options.folder.glob(pattern))
        if not problems:
            sys.exit(f"{options.folder / pattern}: there is no such file")
        settled, compared, contrary, spent = 0, Counter[str](), [], 0.0
        for number, problem in enumerate(problems):
            start = cpu_seconds()
            answers = {"uriel": answer_of([*uriel, str(problem)], 3 * options.timeout + 10)}
            used = cpu_seconds() - start
            spent += used
            settled += answers["uriel"] == wanted
            if answers["uriel"] not in (wanted, "unknown"):
                contrary.append(f"{problem.stem}: {answers['uriel']}")
            if options.solvers_every and number % options.solvers_every == 0:
                answers |= answers_of_solvers(problem, options.timeout)
                compared.update(["asked", *(prover for prover, answer in answers.items() if answer == wanted)])
                compared["unread"] += "error" in (answers["z3"], answers["cvc5"])
            if options.each:
                print(f"    {name}/{problem.stem} {used:.2f} s", *(f"{p}={a}" for p, a in answers.items()), flush=True)
        table.at_least(f"{name}: `{wanted}`, of {len(problems)}", settled, round(share * len(problems)))
        table.note("  CPU time", f"{spent:.0f} s")
        if compared:
            table.note(f"  of {compared['asked']}: uriel, Z3, cvc5", ", ".join(str(compared[p]) for p in ("uriel", "z3", "cvc5")))
            table.note("  of those, not read by a solver", str(compared["unread"]))
        for each in contrary:
            table.note(f"  against its label, {each}", "")
    return table.status()


if __name__ == "__main__":
    sys.exit(main())
