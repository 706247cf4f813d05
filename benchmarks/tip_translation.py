"""Puts a TIP problem into plain SMT-LIB 2.6, for solvers that know neither `par` nor `lambda`.

Each instance of a datatype or a function gets a name of its own. A function sort is a declared sort
with an `apply`, and a `lambda` a function of its free variables, with an axiom.
"""

import re
from typing import Any

Tree = Any  # a string, or a tuple of trees
Names = dict[str, Tree]

FORMULAS = {"and", "or", "not", "=>", "=", "distinct", "<", "<=", ">", ">=", "true", "false"}
DEEPEST_SORT = 300


class Untranslatable(Exception):
    """It has infinitely many instances."""


def parse(text: str) -> list[Tree]:
    stack: list[list[Tree]] = [[]]
    for token in re.findall(r";[^\n]*|\|[^|]*\||[()]|[^\s()|;]+", text):
        if token == "(":
            stack.append([])
        elif token == ")":
            closed = tuple(stack.pop())
            stack[-1].append(closed)
        elif not token.startswith(";"):
            stack[-1].append(token)
    return stack[0]


def show(tree: Tree) -> str:
    return tree if isinstance(tree, str) else f"({' '.join(map(show, tree))})"


def substitute(sort: Tree, sorts: Names) -> Tree:
    return sorts.get(sort, sort) if isinstance(sort, str) else tuple(substitute(part, sorts) for part in sort)


def match(pattern: Tree, sort: Tree, parameters: tuple[str, ...], found: Names) -> None:
    if pattern in parameters:
        found[pattern] = sort
    elif isinstance(pattern, tuple):
        for part, other in zip(pattern, sort):
            match(part, other, parameters, found)


def generalised(tree: Tree) -> tuple[tuple[str, ...], Tree]:
    return (tree[1], tree[2]) if tree[0] == "par" else ((), tree)


def name_of(name: str, *sorts: Tree) -> str:
    """It needs no bars, between which cvc5 cannot find the constructor of a tester."""
    text = " ".join([name, *map(show, sorts)]).replace("|", "")
    return "$" + re.sub(r"[^A-Za-z0-9]", lambda sign: f"_{ord(sign[0]):02x}", text) + "!"


class Translation:
    def __init__(self) -> None:
        self.datatypes: dict[str, tuple[tuple[str, ...], Tree]] = {}
        # The parameters, the arguments' sorts, the result's, and a definition or the datatype's sort.
        self.functions: dict[str, tuple[tuple[str, ...], list[Tree], Tree, Tree]] = {}
        self.defined: set[str] = set()
        self.sorts: dict[Tree, Tree] = {}  # to its constructors, or None
        self.declarations: dict[str, Tree] = {}
        self.definitions: dict[str, Tree] = {}
        self.assertions: list[Tree] = []

    def sort(self, sort: Tree) -> str:
        if sort in ("Bool", "Int", "Real"):
            return sort
        if len(show(sort)) > DEEPEST_SORT:
            raise Untranslatable
        head = sort if isinstance(sort, str) else sort[0]
        if sort not in self.sorts:
            self.sorts[sort] = None
            if head in self.datatypes:
                parameters, constructors = self.datatypes[head]
                sorts = dict(zip(parameters, sort[1:]))
                self.sorts[sort] = tuple(
                    (name_of(made[0], sort), *((name_of(field, sort), self.sort(substitute(of, sorts))) for field, of in made[1:]))
                    for made in constructors
                )
        return name_of("", sort)

    def bound(self, variables: Tree, sorts: Names) -> tuple[Tree, Names]:
        own = {name: substitute(sort, sorts) for name, sort in variables}
        return tuple((name_of(name), self.sort(sort)) for name, sort in own.items()), own

    def declare(self, name: str, arguments: list[Tree], result: Tree) -> str:
        self.declarations[name] = ("declare-fun", name, tuple(map(self.sort, arguments)), self.sort(result))
        return name

    def call(self, name: str, given: list[Tree], operands: list[tuple[Tree, Tree]]) -> tuple[Tree, Tree]:
        parameters, arguments, result, source = self.functions[name]
        sorts = dict(zip(parameters, given))
        for argument, (_, sort) in zip(arguments, operands):
            match(argument, sort, parameters, sorts)
        result = substitute(result, sorts)
        self.sort(result)
        if name in self.defined:
            own = name_of(name, *(sorts[parameter] for parameter in parameters))
            if own not in self.definitions:
                self.definitions[own] = None
                variables, scope = self.bound(source[0], sorts)
                self.definitions[own] = ((own, variables, self.sort(result)), self.term(source[1], scope, sorts)[0])
        else:
            own = name_of(name, substitute(source, sorts))
        return ((own, *(term for term, _ in operands)) if operands else own), result

    def apply(self, sort: Tree) -> str:
        return self.declare(name_of("apply", sort), [sort, *sort[1:-1]], sort[-1])

    def closure(self, tree: Tree, scope: Names, sorts: Names) -> tuple[Tree, Tree]:
        variables, own = self.bound(tree[1], sorts)
        body, result = self.term(tree[2], scope | own, sorts)
        sort = ("=>", *own.values(), result)
        free = {name: of for name, of in scope.items() if name not in own and name_of(name) in show(body)}
        name = self.declare(name_of("lambda", str(len(self.assertions))), list(free.values()), sort)
        value = (name, *map(name_of, free)) if free else name
        applied = (self.apply(sort), value, *map(name_of, own))
        self.assertions.append(("forall", self.bound(free.items(), {})[0] + variables, ("=", applied, body)))
        return value, sort

    def cases(self, tree: Tree, scope: Names, sorts: Names) -> tuple[Tree, Tree]:
        value, sort = self.term(tree[1], scope, sorts)
        parameters, constructors = self.datatypes[sort if isinstance(sort, str) else sort[0]]
        fields = {made[0]: made[1:] for made in constructors}
        whole, result = None, None
        for pattern, written in reversed(tree[2]):
            made, *names = (pattern,) if isinstance(pattern, str) else pattern
            parts = list(zip(names, fields.get(made, ())))
            own = {name: substitute(of, dict(zip(parameters, sort[1:]))) for name, (_, of) in parts}
            body, result = self.term(written, scope | own, sorts)
            if parts:
                body = ("let", tuple((name_of(name), (name_of(field, sort), value)) for name, (field, _) in parts), body)
            is_last = whole is None or made not in fields
            whole = body if is_last else ("ite", (("_", "is", name_of(made, sort)), value), body, whole)
        return whole, result

    def term(self, tree: Tree, scope: Names, sorts: Names) -> tuple[Tree, Tree]:
        """The translation, and its sort."""
        head, *rest = (tree,) if isinstance(tree, str) else tree
        if head in scope and not rest:
            return name_of(head), scope[head]
        if head == "_":
            return self.call(rest[0], [substitute(sort, sorts) for sort in rest[1:]], [])
        if head in ("forall", "exists"):
            variables, own = self.bound(rest[0], sorts)
            return (head, variables, self.term(rest[1], scope | own, sorts)[0]), "Bool"
        if head == "let":
            values = {name: self.term(value, scope, sorts) for name, value in rest[0]}
            body, result = self.term(rest[1], scope | {name: sort for name, (_, sort) in values.items()}, sorts)
            return ("let", tuple((name_of(name), value) for name, (value, _) in values.items()), body), result
        if head in ("match", "lambda"):
            return (self.cases if head == "match" else self.closure)(tree, scope, sorts)
        operands = [self.term(operand, scope, sorts) for operand in rest]
        if isinstance(head, tuple):
            return self.call(head[1], [substitute(sort, sorts) for sort in head[2:]], operands)
        if head in self.functions:
            return self.call(head, [], operands)
        terms = [term for term, _ in operands]
        if head == "@":
            return (self.apply(operands[0][1]), *terms), operands[0][1][-1]
        return ((head, *terms) if terms else head), "Bool" if head in FORMULAS else operands[-1][1] if terms else "Int"

    def define(self, name: str, rank: tuple[Tree, ...], body: Tree) -> None:
        parameters, (variables, result) = generalised(rank[0]) if len(rank) == 1 else ((), rank)
        self.functions[name] = (parameters, [sort for _, sort in variables], result, (variables, body))
        self.defined.add(name)

    def add_datatype(self, name: str, written: Tree) -> None:
        parameters, constructors = self.datatypes[name] = generalised(written)
        whole = (name, *parameters) if parameters else name
        for made, *fields in constructors:
            self.functions[made] = (parameters, [sort for _, sort in fields], whole, whole)
            self.functions |= {field: (parameters, [whole], sort, whole) for field, sort in fields}

    def obey(self, command: Tree) -> None:
        if command[0] == "declare-datatype":
            self.add_datatype(command[1], command[2])
        elif command[0] == "declare-datatypes":
            for (name, _), written in zip(command[1], command[2]):
                self.add_datatype(name, written)
        elif command[0] in ("define-fun", "define-fun-rec"):
            self.define(command[1], command[2:-1], command[-1])
        elif command[0] == "define-funs-rec":
            for head, body in zip(command[1], command[2]):
                parameters, (name, *rank) = generalised(head)
                self.define(name, (("par", parameters, tuple(rank)),) if parameters else tuple(rank), body)
        elif command[0] == "prove":
            claim = self.term(generalised(command[1])[1], {}, {})[0]
            self.assertions.append(("not", claim))

    def commands(self) -> list[Tree]:
        data = {name_of("", sort): made for sort, made in self.sorts.items() if made}
        script: list[Tree] = [("set-logic", "ALL")]
        script += [("declare-sort", name_of("", sort), "0") for sort, made in self.sorts.items() if not made]
        script += [("declare-datatypes", tuple((name, "0") for name in data), tuple(data.values()))] if data else []
        script += self.declarations.values()
        script += [("define-funs-rec", *zip(*self.definitions.values()))] if self.definitions else []
        return [*script, *(("assert", formula) for formula in self.assertions), ("check-sat",)]


def to_smtlib(text: str) -> str:
    """Like uriel, it takes no assertion that follows the `prove`."""
    translation = Translation()
    for command in parse(text):
        translation.obey(command)
    return "".join(show(command) + "\n" for command in translation.commands())
