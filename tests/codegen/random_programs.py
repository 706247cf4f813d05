"""Seeded random triples over all the types. Each guards its own partial operators and stores, and claims
nothing, so that it verifies quickly and what is tested is its meaning."""

import random
import re

MACHINE = {f"{sign}Int{bits}": (0, 2**bits - 1) if sign else (-(2 ** (bits - 1)), 2 ** (bits - 1) - 1)
           for sign in ("", "U") for bits in (8, 16, 32, 64)}

PREAMBLE = """\
type Colour = red | green | blue
type Item = record count : Int16; notes : seq of Z end
type List[T] = nil | cons(first : T; rest : List[T])
function len[T](l : List[T]) : N = match l with nil -> 0 [] cons(_, r) -> 1 + len(r) end decreases l
function gap(p, q : Z) : Z = if p < q then q - p else p - q
function twice[T](x : seq of T) : seq of T = x ++ x
"""

# A capital letter in braces is a sort. `{v}` is a variable of an integer type, and `{w}` a small term.
TERMS = {
    "Z": ["({Z} + {Z})", "({Z} - {Z})", "({Z} * {Z})", "({v} * {v})", "({v} + {v})", "(-{v})", "abs({Z})",
          "min({Z}, {Z})", "max({Z}, {Z})", "({Z} div {d})", "({Z} mod {d})", "({v} ^ 3)", "gap({Z}, {Z})",
          "(if {x} /= 0 then {Z} div {x} else 1)", "(if {x} /= 0 then {Z} mod {x} else 1)",
          "(if {B} then {Z} else {Z})", "(if 0 <= {x} <= 70 then 2 ^ {x} else 0)", "floor({R})",
          "length({Q})", "sum({Q})", "#({S})", "sum({G})", "({G})[{Z}]", "len({L})", "({I}).count", "({P}).1",
          "(if 0 <= {x} < length(s) then s[{x}] else 0)", "(if {x} in dom(m) then m[{x}] else 2)",
          "(if t = [] then 0 else max(t))", "sum{{j : Z | 0 <= j < length(s) @ s[j] * {v}}}",
          "#{{j : Z | j in {S} & j < {v}}}", "product{{j : Z | 1 <= j <= 3 @ j + {v}}}", "length({W})"],
    "B": ["{Z} < {Z}", "{Z} <= {Z}", "{Z} = {Z}", "{v} >= {v}", "{v} /= {v}", "({B} & {B})", "({B} or {B})",
          "({B} => {B})", "(not {B})", "({B} <=> {B})", "{R} < {R}", "{Z} in {S}", "{Z} in {Q}", "{Q} = {Q}",
          "{S} subset {S}", "{G} = {G}", "{I} = {I}", "{L} = {L}", "{P} = {P}", "{M} = {M}", "c is green",
          "(forall j : Z | j in {Q} @ j < {v})", "(exists j : Colour; y : Bool @ j = c & (y or {B}))"],
    "R": ["({R} + {R})", "({R} * {R})", "({Z} / 6)", "({R} - {Z})", "min({R}, {R})", "abs({R})", "(-({R}))"],
    "Q": ["({Q} ++ {Q})", "[{Z}, {Z}]", "rev({Q})", "twice({Q})", "({I}).notes", "({P}).2",
          "(if s = [] then s else tl(s))", "(if 0 <= {x} <= length(t) then t[..{x}] else t)",
          "seq{{j : Z | 0 <= j < 3 @ j * {v}}}", "(if length(s) > 1 then s[1 := {Z}] else s)",
          "(if length(rows) > 0 then rows[0] else t)"],
    "S": ["({S} union {S})", "({S} inter {S})", "({S} - {S})", "{{{Z}, {Z}}}", "set({Q})", "dom({M})", "ran({M})",
          "{{j : Z | j in {S} @ j div 2}}"],
    "G": ["({G} + {G})", "({G} - {G})", "bag({Q})", "bag{{{Z}, 1}}"],
    "M": ["({M})[{Z} := {Z}]", "({M} - {S})", "map{{{Z} |-> {Z}, 1 |-> 2}}"],
    "I": ["Item({Z}, {Q})", "({I}).(count := {Z})"],
    "L": ["cons({Z}, {L})", "(if l is cons then l.rest else l)"],
    "P": ["({Z}, {Q})"],
    "W": ['({W} ++ "a\\"?")', "rev({W})"],
}
LEAVES = {"B": ["b", "true"], "R": ["r", "0.25"], "Q": ["s", "t"], "S": ["A", "E"], "G": ["g"], "M": ["m"],
          "I": ["item"], "L": ["l"], "P": ["pair"], "W": ["word"]}
DATA = {"b": "Bool", "r": "R", "s": "seq of Int32", "t": "seq of Z", "rows": "seq of seq of Z", "A": "set of Z",
        "E": "set of UInt8", "g": "bag of Z", "m": "map Z to Z", "item": "Item", "l": "List[Z]", "c": "Colour",
        "pair": "(Z, seq of Z)", "word": "String", "keys": "set of seq of Z", "other": "Item"}
STORES = ["b := {B}", "r := {R}", "t := {Q}", "t := t ++ [{Z}]", "t := t ++ {Q}", "A := {S}", "A := A union {{{Z}}}",
          "A := A - {{{Z}}}", "g := {G}", "g := g - bag{{{v}}}", "m[{Z}] := {Z}", "m := {M}", "l := {L}", "pair := {P}",
          "pair.1, pair.2 := {Z}, t", "t, pair.2 := pair.2, t", "word := {W}", "item.notes := {Q}", "other := item",
          "item.notes := item.notes ++ [{v}]", "item.count := {Z} mod 1000", "rows := rows ++ [t, t]",
          "keys := keys union {{t}}", "s := s ++ [{Z} mod 2147483648]", "E := E union {{{Z} mod 256}}",
          "if length(t) > 1 then t[0], t[1] := t[1], t[0] fi", "if length(t) > 0 then t[0] := {Z} fi",
          "if length(rows) > 0 & length(rows[0]) > 0 then rows[0][0] := {Z} fi",
          "if length(rows) > 1 then rows[1], t := t, rows[0] fi", "if keys /= {{}} then t :in keys fi",
          "if length(other.notes) > 0 then other.notes[0] := {v} fi",
          "if 0 <= {x} < length(t) then t[{x}], t[0], z := z, t[{x}], {Z} fi"]


class Generator:
    def __init__(self, seed: int) -> None:
        self.random = random.Random(seed)
        self.has_data = seed % 2 == 1
        self.integers = {name: self.random.choice([*MACHINE, "Int64", "UInt64"]) for name in ("u", "v", "w")}
        self.integers |= {"z": "Z", "n": "N"} if self.has_data else {}
        self.locals = 0

    def fill(self, pattern: str, depth: int) -> str:
        same = self.random.choice(list(self.integers))

        def part(match: re.Match[str]) -> str:
            if match[1] is None:
                return match[0][0]
            if match[1] == "d":
                return self.random.choice(["2", "7", "(-1)", "(-3)", "4294967296"])
            return same if match[1] == "x" else self.term(match[1], depth)

        return re.sub(r"\{\{|\}\}|\{([A-Za-z])\}", part, pattern)

    def term(self, sort: str, depth: int) -> str:
        if sort == "v" or sort == "Z" and (depth == 0 or self.random.random() < 0.1):
            if sort == "Z" and self.random.random() < 0.25:
                return str(self.random.choice([0, 1, 3, 255, 2**31, 2**63 - 1, 2**63, 2**64]))
            return self.random.choice(list(self.integers))
        if self.has_data and sort != "Z" and (depth == 0 or self.random.random() < 0.3):
            return self.random.choice(LEAVES[sort])
        patterns = TERMS[sort] if self.has_data else TERMS[sort][: 17 if sort == "Z" else 10 if depth else 5]
        text = self.fill(self.random.choice(patterns), max(depth - 1, 0))
        return f"({text})" if sort == "B" else text

    def fitted(self, name: str) -> str:
        value = self.term("Z", 2)
        if self.integers[name] not in MACHINE:
            return f"abs({value})" if self.integers[name] == "N" else value
        low, high = MACHINE[self.integers[name]]
        return self.random.choice([f"max({low}, min({high}, {value}))", f"{value} mod {high - low + 1} + ({low})"])

    def statement(self, depth: int) -> str:
        choice = self.random.random()
        if depth == 0 or choice < 0.55:
            if self.has_data and self.random.random() < 0.7:
                return self.fill(self.random.choice(STORES), 2)
            names = self.random.sample([name for name in self.integers if name[0] != "k"], self.random.choice([1, 1, 2]))
            return f"{', '.join(names)} := {', '.join(self.fitted(name) for name in names)}"
        if choice < 0.7:
            test = self.term("B", 2)
            return f"if {test} -> {self.block(depth - 1, 1)} [] {self.term('B', 1)} -> {self.block(depth - 1, 1)} [] not {test} -> skip fi"
        self.locals += 1
        name = f"k{self.locals}"
        if choice < 0.85 or not self.has_data:
            self.integers[name] = "Z"
            body = self.block(depth - 1, 2)
            del self.integers[name]
            return (f"[[ var {name} : Z @ {name} := 0; while {name} < 2 invariant 0 <= {name} variant 2 - {name} "
                    f"do {body}; {name} := {name} + 1 od ]]")
        # Its arguments are also the globals that it uses.
        return (f"[[ proc {name} = (val p : seq of Z; val-res q : seq of Z; res o : Z @ {self.block(0, 1)}; "
                f"q := q ++ [{self.term('Z', 1)}]; t := t ++ p; o := length(p) + length(q) + z) @ {name}(t, t, z) ]]")

    def block(self, depth: int, length: int) -> str:
        return ";\n       ".join(self.statement(depth) for _ in range(length))

    def triple(self, name: str) -> str:
        code = self.block(1, 4)
        declared = {each: kind for each, kind in (self.integers | DATA).items() if re.search(rf"\b{each}\b", code)}
        variables = "".join(f"  var {each} : {kind}\n" for each, kind in declared.items())
        return f"triple {name}\n{variables}  code {code}\n  post true\nend\n"


def random_file(seeds: range) -> str:
    return PREAMBLE + "".join(Generator(seed).triple(f"seed{seed}") for seed in seeds)
