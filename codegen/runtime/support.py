# The pieces that generated Python may need. A file gets a piece when it has its name.

#: _require
def _require(holds: bool, condition: str) -> None:
    if not holds:
        raise ValueError(f"the precondition does not hold: `{condition}` is false")


#: _div
def _div(a: int, b: int) -> int:
    """Euclidean: the remainder is never negative."""
    return a // b if b > 0 else -(a // -b)


#: _deep
_limits: list[int] = []
_limits_lock = threading.Lock()


@contextmanager
def _deep() -> Iterator[None]:
    """Lets only memory limit recursion, while any thread is within it."""
    with _limits_lock:
        _limits.append(sys.getrecursionlimit())
        sys.setrecursionlimit(2**31 - 1)
    try:
        yield
    finally:
        with _limits_lock:
            sys.setrecursionlimit(_limits.pop())


#: _parts
def _parts(value: Any) -> list[Any]:
    """The fields or the items of a value, in uriel's order."""
    if is_dataclass(value):
        return list(vars(value).values())
    if isinstance(value, Counter):
        return sorted(value.elements(), key=_order)
    if isinstance(value, dict):
        return sorted(value.items(), key=_order)
    return sorted(value, key=_order) if isinstance(value, (set, frozenset)) else list(value)


def _tokens(value: Any) -> Iterator[Any]:
    """Values compare as their tokens do. It does not recur into a datatype, however deep."""
    pending = [value]
    while pending:
        value = pending.pop()
        if is_dataclass(value):
            yield value._case
            pending += reversed(_parts(value))
        elif isinstance(value, (list, tuple, set, frozenset, dict)):
            pending.append(0)
            for item in reversed(_parts(value)):
                pending += (item, 1)
        else:
            yield value


def _order(value: Any) -> tuple[Any, ...]:
    return tuple(_tokens(value))


#: _order _parts
#: _Data _parts
class _Data:
    """What datatypes and records share."""

    _case = 0

    def __eq__(self, other: object) -> bool:
        alike = type(self) is type(other)
        return self is other or alike and all(a == b for a, b in zip(_tokens(self), _tokens(other)))

    def __hash__(self) -> int:
        return hash(_order(self))


#: hashable
def hashable(value: Any) -> Any:
    """An equal value that can be a key, or a member of a set or a bag."""
    if isinstance(value, tuple):
        return tuple(hashable(part) for part in value)
    if is_dataclass(value) and not value.__dataclass_params__.frozen:
        return type(value)(*(hashable(part) for part in _parts(value)))
    if isinstance(value, list):
        return _KEYS[list](hashable(item) for item in value)
    if isinstance(value, Counter):
        return _KEYS[Counter](value)
    if isinstance(value, dict):
        return _KEYS[dict]((key, hashable(item)) for key, item in value.items())
    return _KEYS[set](value) if isinstance(value, (set, frozenset)) else value


_KEYS = {
    kind: type(kind.__name__, (kind,), {"__hash__": lambda self: hash(_order(self))})
    for kind in (list, set, dict, Counter)
}


#: _copy
def _copy(value: Any, levels: int) -> Any:
    """With so many levels of lists, maps and records made anew."""
    if levels == 0:
        return value
    if isinstance(value, list):
        return [_copy(item, levels - 1) for item in value]
    if isinstance(value, (set, frozenset, Counter)):
        return Counter(value) if isinstance(value, Counter) else set(value)
    if isinstance(value, dict):
        return {key: _copy(item, levels - 1) for key, item in value.items()}
    if is_dataclass(value) and not value.__dataclass_params__.frozen:
        return type(value)(*(_copy(part, levels - 1) for part in vars(value).values()))
    return value


#: _stored
def _stored(whole: Any, index: int, item: Any) -> Any:
    """A list, a tuple or a string with one item changed."""
    middle = item if isinstance(whole, str) else (item,) if isinstance(whole, tuple) else [item]
    return whole[:index] + middle + whole[index + 1 :]


#: _without
def _without(mapping: dict[Any, Any], keys: set[Any]) -> dict[Any, Any]:
    return {key: item for key, item in mapping.items() if key not in keys}


#: _remove_one
def _remove_one(bag: Counter[Any], item: Any) -> None:
    bag[item] -= 1
    if bag[item] <= 0:
        del bag[item]


#: _subsets
def _subsets(members: set[Any]) -> set[Any]:
    found: list[set[Any]] = [set()]
    for member in members:
        found += [smaller | {member} for smaller in found]
    return {hashable(subset) for subset in found}


#: _height
def _height(value: Any) -> int:
    """How many constructors a value holds."""
    total, pending = 0, [value]
    while pending:
        value = pending.pop()
        total += is_dataclass(value) or isinstance(value, IntEnum) or isinstance(value, tuple) and len(value) > 2
        if is_dataclass(value) or isinstance(value, (list, tuple, set, frozenset, dict)):
            pending += _parts(value)
    return total


#: _Reader
class _Reader:
    """Reads a value in the notation of `uriel run`, by its row in _TYPES. Raises ValueError."""

    class Integer(int):
        """Stands for a member of a type that has only equality. A plain `int` there is `#3`."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.position = 0

    def accept(self, pattern: str) -> Any:
        found = re.compile(rf"[ \t]*({pattern})", re.ASCII).match(self.text, self.position)
        self.position = found.end() if found else self.position
        return found and found[1]

    def expect(self, pattern: str) -> str:
        if (found := self.accept(pattern)) is None:
            raise ValueError
        return found

    def read(self, type_name: str) -> Any:
        kind, *parts = _TYPES[type_name]
        if kind == "Bool":
            return self.expect("true|false") == "true"
        if kind == "element" and self.accept("#"):
            return int(self.expect(r"\d+"))
        if kind in ("Z", "element"):
            return (int if kind == "Z" else self.Integer)(self.expect(r"-?\d+"))
        if kind == "R":
            return Fraction(self.expect(r"-?\d+(\.\d+|/0*[1-9]\d*)?"))
        if kind == "Char":
            self.expect(r"char[ \t]*\(")
            (character,) = self.characters()
            self.expect(r"\)")
            return character
        if kind == "tuple":
            return tuple(self.fields(parts))
        if kind == "data":
            word = self.expect(r"[^ \t,()\[\]{}|]+")
            ((_, make, *fields),) = [case for case in parts if case[0] == word]
            return make if isinstance(make, IntEnum) else make(*self.fields(fields))
        if kind == "String" and self.accept('(?=")') is not None:
            return self.characters()
        is_sequence = kind in ("seq", "String")
        self.expect(r"\[" if is_sequence else r"\{" if kind == "set" else kind + r"[ \t]*\{")
        items: list[Any] = []
        while not self.accept(r"\]" if is_sequence else r"\}"):
            self.expect("," if items else "")
            items.append(self.read(parts[0]) if is_sequence else hashable(self.read(parts[0])))
            if kind == "map":
                self.expect(r"\|->|\u21a6")
                items[-1] = (items[-1], self.read(parts[1]))
        return {"seq": list, "String": "".join, "set": set, "bag": Counter, "map": dict}[kind](items)

    def fields(self, types: list[str]) -> list[Any]:
        found: list[Any] = []
        for type_name in types:
            self.expect("," if found else r"\(")
            found.append(self.read(type_name))
        self.expect(r"\)" if types else "")
        return found

    def characters(self) -> str:
        def unescaped(escape: re.Match[str]) -> str:
            return chr(int(escape[2], 16)) if escape[2] else {"n": "\n", "t": "\t"}.get(escape[1], escape[1])

        quoted = self.expect(r'"([^"\\]|\\["\\nt]|\\u\{0*[0-9a-fA-F]{1,6}\})*"')
        text = re.sub(r"\\(u\{(\w+)\}|.)", unescaped, quoted[1:-1])
        return text.encode().decode()  # which refuses a surrogate


#: _write
def _write(value: Any, type_name: str, out: list[str]) -> None:
    """In the notation of `uriel run`."""
    kind, *parts = _TYPES[type_name]
    if kind in ("Bool", "Z", "element"):
        out.append("#" * (kind == "element" and type(value) is int) + str(value).lower())
    elif kind == "R":
        places = next((n for n in range(value.denominator.bit_length()) if 10**n % value.denominator == 0), 0)
        digits = str(abs(value) * 10**places).zfill(places + 1)
        out.append("-" * (value < 0) + digits[:-places] + "." + digits[-places:] if places else str(value))
    elif kind == "Char" or kind == "String" and value:
        escapes = {'"': '\\"', "\\": "\\\\", "\n": "\\n", "\t": "\\t"}
        text = "".join(escapes.get(c, c if " " <= c <= "~" else f"\\u{{{ord(c):X}}}") for c in value)
        out.append(f'char("{text}")' if kind == "Char" else f'"{text}"')
    elif isinstance(value, IntEnum):
        out.append(parts[value][0])
    else:
        items = _parts(value)
        opening, closing = {"set": "{}", "bag": ("bag{", "}"), "map": ("map{", "}"), "tuple": "()"}.get(kind, "[]")
        if kind == "data":
            name, _, *parts = parts[value._case]
            opening, closing = (name + "(", ")") if items else (name, "")
        out.append(opening)
        for position, item in enumerate(items):
            out.append(", " if position else "")
            if kind == "map":
                _write(item[0], parts[0], out)
                out.append(" |-> ")
                _write(item[1], parts[1], out)
            else:
                _write(item, parts[position if kind in ("data", "tuple") else 0], out)
        out.append(closing)


#: _Arguments
class _Arguments:
    """The words NAME=VALUE of a command line. For an object, any other word starts a call."""

    class Error(Exception):
        pass

    def __init__(self, words: list[str]) -> None:
        self.unread: dict[str, str] = {}
        self.known: set[str] = set()
        self.words = words[::-1]
        self.take_values()

    def take_values(self) -> None:
        name = ""
        while self.words:
            word = self.words[-1]
            # The shell splits `a=[3, 1]` at the space.
            if "=" not in word and name and self.unread[name].count("[") > self.unread[name].count("]"):
                self.unread[name] += " " + self.words.pop()
                continue
            if word.find("=") < 1:
                return
            name, _, text = self.words.pop().partition("=")
            self.check(name not in self.unread, f"the argument `{name}` is given twice")
            self.unread[name] = text

    def calls(self, name: str) -> bool:
        """Goes on to the next call if it has this name. The empty name is that of the end."""
        if not name or self.words[-1:] != [name]:
            return not name and not self.words
        self.words.pop()
        self.known.clear()
        self.take_values()
        return True

    def read(self, name: str, type_name: str) -> Any:
        if name not in self.unread:
            return None
        self.supply(name)
        text = self.unread.pop(name)
        reader = _Reader(text)
        try:
            value = reader.read(type_name)
            reader.expect(r"\Z")
        except ValueError:
            raise self.Error(f"`{name}` cannot have the value `{text}`") from None
        return value

    def ignore(self, name: str) -> None:
        self.unread.pop(name, None)

    def finish(self) -> None:
        if self.words:
            raise self.Error(f"`{self.words[-1]}` is no argument: write NAME=VALUE, as in `x=1`")
        self.finish_call()

    def finish_call(self) -> None:
        for name in self.unread:
            self.check(False, f"`{name}` is none of its variables or constants")

    def has(self, name: str) -> bool:
        return name in self.known

    def supply(self, name: str) -> None:
        self.known.add(name)

    def demand(self, name: str) -> None:
        self.check(self.has(name), f"the argument `{name}` is missing")

    @classmethod
    def check(cls, holds: bool, message: str) -> None:
        if not holds:
            raise cls.Error(message)

    def show(self, name: str, value: Any, type_name: str) -> None:
        if self.has(name):
            out = [name, " = "]
            _write(value, type_name, out)
            print("".join(out))


#: _run
def _run(words: list[str], programs: dict[str, Callable[[_Arguments], None]]) -> int:
    """The first word names the program, and may be left out if there is only one."""
    sys.set_int_max_str_digits(0)
    is_named = bool(words) and words[0] in programs
    try:
        usage = "name a program, and then its arguments: " + " ".join(sorted(programs))
        _Arguments.check(is_named or len(programs) == 1, usage)
        with _deep():
            programs[words[0] if is_named else min(programs)](_Arguments(words[is_named:]))
    except (_Arguments.Error, ValueError, AssertionError, MemoryError, OverflowError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2 if isinstance(error, _Arguments.Error) else 1
    return 0
