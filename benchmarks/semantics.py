#!/usr/bin/env python3
"""The interpreter's speed, and the time to compare large abstract programs."""

import random
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from harness import Table, median, uriel_path

TURNS = 5_000_000
ITEMS = 100_000
COMMANDS = 1_000
TESTS = [f"b{number}" for number in range(10)]

LOOP = """
partial triple scalars
  var n, i, s, t : Z
  code i, s, t := 0, 0, 0; while i < n do s := s + i; t := s - t; i := i + 1 od
  post true
end
partial triple elements
  var n, i : Z
  var a : array[100] of N
  code i := 0; while i < n do a[i mod 100] := a[(i + 1) mod 100] + 1; i := i + 1 od
  post true
end
"""
DATA_LOOPS = """
partial triple appending
  var n, i, size : Z
  code [[ var s : seq of N @ s, i := [], 0; while i < n do s := s ++ [i]; i := i + 1 od; size := #s ]]
  post true
end
partial triple storing
  var n, i, size : Z
  code [[ var m : map N to N @
         m, i := map{}, 0;
         while i < n do m := m[n - i := 1]; m[n - i div 2] := m[n - i div 2] + 1; i := i + 1 od;
         size := #dom(m) ]]
  post true
end
partial triple inserting
  var n, i, size : Z
  code [[ var s : set of Z @
         s, i := {}, 0;
         while i < n do if i in s then skip else s := s union {(i * 7919) mod n} fi; i := i + 1 od;
         size := #s ]]
  post true
end
"""

# A program, and the same program rewritten by laws that keep its meaning.
Pair = tuple[str, str]


def guard(dice: random.Random, literals: int) -> str:
    return " & ".join(dice.choice(["", "not "]) + test for test in dice.sample(TESTS, literals))


def nested(dice: random.Random, commands: range) -> Pair:
    """A random tree of sequences, conditionals and loops, with each command once."""
    if len(commands) == 1:
        return (f"c{commands[0]}",) * 2
    cut = dice.randrange(1, len(commands))
    (p, p2), (q, q2) = nested(dice, commands[:cut]), nested(dice, commands[cut:])
    b = guard(dice, dice.randint(1, 3))
    shape = dice.choice(["sequence", "conditional", "loop"])
    if shape == "sequence":
        return f"{p}; {q}", f"{p2}; {q2}"
    if shape == "conditional":
        return f"if {b} then {p} else {q} fi", f"if not ({b}) then {q2} else {p2} fi"
    if cut > 3:
        return f"while {b} do {p} od; {q}", f"do {b} -> {p2} od; {q2}"
    return f"while {b} do {p} od; {q}", f"if {b} then {p2}; while {b} do {p2} od; {q2} else {q2} fi"


def flat(dice: random.Random, commands: range) -> Pair:
    """A loop over rarely taken commands: each state depends on all ten tests."""
    guards = [(guard(dice, 8), command) for command in commands]
    first = "; ".join(f"if {b} then c{c} else skip fi" for b, c in guards)
    second = "; ".join(f"if not ({b}) then skip else c{c} fi" for b, c in guards)
    return f"while b0 do {first} od", f"while b0 do {second} od"


def equivalence(first: str, second: str) -> str:
    names = ", ".join(f"c{number}" for number in range(COMMANDS))
    return f"equivalence e test {', '.join(TESTS)} command {names}\ncode {first}\ncode {second}\nend\n"


def comparison_seconds(folder: Path, make: Callable[..., Pair], seed: int, equal: bool) -> float:
    first, second = make(random.Random(seed), range(COMMANDS))
    if not equal:
        second = f"{second}; if b1 & b2 then c0 else skip fi"
    path = folder / "schemes.angel"
    path.write_text(equivalence(first, second))
    run = median([uriel_path(), "verify", path, "--no-cache", "--format", "json"], 3, (0, 1))
    if run.report()["status"] != ("verified" if equal else "refuted"):
        sys.exit(f"{make.__name__}, seed {seed}: {run.report()['status']}")
    return run.seconds


def main() -> int:
    table = Table("Running and comparing programs, each as a whole command")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        loop = folder / "loop.angel"
        loop.write_text(LOOP + DATA_LOOPS)
        for program, assignments in (("scalars", 3), ("elements", 2)):
            run = median([uriel_path(), "run", loop, program, f"n={TURNS}", "--no-cache"], 3)
            rate = assignments * TURNS / run.seconds / 1e6
            table.at_least(f"assignments a second, to {program}", rate, 5, "million")
        for program in ("appending", "storing", "inserting"):
            few, many = (
                median([uriel_path(), "run", loop, program, f"n={items}", "--no-cache"], 3).seconds
                for items in (ITEMS, 10 * ITEMS)
            )
            table.note(f"{program}, a million turns", f"{many:.2f} s")
            table.at_most(f"{program}: time of ten times the turns, over that of 100,000", many / few, 20)
        for make in (nested, flat):
            for equal in (True, False):
                worst = max(comparison_seconds(folder, make, seed, equal) for seed in range(3))
                kind = "equivalent" if equal else "different"
                table.at_most(f"1,000 commands, 10 tests: {make.__name__}, {kind}", worst, 1, "s")
    return table.status()


if __name__ == "__main__":
    sys.exit(main())
