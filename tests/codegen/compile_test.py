"""What `uriel compile` refuses, what it writes, and how a user's program meets that."""

import os
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from differential import CXX, ROOT, SANITIZED, URIEL

CASES = ROOT / "tests/cases/codegen"

WIDTHS = """
triple counted
  const s : seq of Int32
  var c, k : N
  code c, k := 0, 0;
       while k < length(s) invariant INVARIANT variant length(s) - k do c, k := c + STEP, k + 1 od
  post true
end
"""

# Two assignments are written alike, but only before the first is there a bound on `x`.
REUSED = """
development twice
  const small, large : Z
  var x, y : Z
  spec x, y : [0 <= small < 9, y = large + 1]
  step law seqComp(x = large)
  step law seqComp(true)
  step law seqComp(0 <= x < 9)
  step law assign(x := small)
  step law assign(y := x + 1)
  step law assign(x := large)
  step law assign(y := x + 1)
end
"""

LIBRARY = """
type List = nil | cons(first : Int32; rest : List)
function len(l : List) : N = match l with nil -> 0 [] cons(_, r) -> 1 + len(r) end decreases l

triple long_lists
  const n : Int32
  var size : N
  var same : Bool
  code [[ var l, m : List; k : Int32 @
         l, m, k := nil, nil, 0;
         while k < n invariant true variant n - k do l, m, k := cons(k, l), cons(k, m), k + 1 od;
         size, same := len(l), l = m ]]
  post true
end

development count_down
  const n : N
  var total : Z
  spec total : [total = n]
  step tactic recProcArgs(down, m : [m = d], V, d, (val d : N; res m : Z), [n, total])
  step law alt([d = 0, d > 0])
  step law assign(m := 0)
  step law fassign(m := m + 1)
  step law call(down(d - 1, m))
end

triple add_first
  const from : seq of Z
  const extra : Z
  var to : seq of Z
  pre length(from) > 0 & length(to) > 1 & from[0] > 0 & (forall x : Z | x in to @ x >= 0)
  code to[0] := to[0] + extra; to[1] := from[0] + extra
  post true
end
"""

CLIENT = r"""
#include "library.hpp"
#include <iostream>
namespace made = angel::library;
template <class Call> void attempt(Call call) {
    try { call(); } catch (const std::invalid_argument& error) { std::cout << error.what() << '\n'; }
}
int main() {
    const auto [size, same] = made::long_lists(100000);
    std::cout << size << ' ' << same << ' ' << made::count_down(100000) << '\n';
    std::vector<mpz_class> to{1, 2};
    made::add_first({5}, to[0], to);
    std::cout << to[0] << ' ' << to[1] << '\n';
    attempt([&] { made::add_first({}, 0, to); });
    attempt([&] { made::add_first(to, 0, to); });
    attempt([&] { made::count_down(-1); });
}
"""

PYTHON_CLIENT = """
import library, sys, typing
limit = sys.getrecursionlimit()
print(*library.long_lists(100000), library.count_down(100000), limit == sys.getrecursionlimit())
to = [1, 2]
print(library.add_first(to, 1, to), to, typing.get_type_hints(library.add_first)["return"])
try:
    library.add_first([], 0, to)
except ValueError as error:
    print(error)
"""

STACK = """
const capacity : N

-- Last in, first out.
module Stack
  var s : seq of seq of Z
  initially s = []
  -- Puts a row on top.
  procedure push(val x : seq of Z) spec s : [length(s) < capacity, s = s0 ++ [x]] end
  procedure top(res x : seq of Z) spec x : [s /= [], x = s[length(s) - 1]] end
end
"""

REFINEMENT = """
module NAME refines Stack
  var store : array[capacity] of seq of Z
  var used : N
  coupling used <= capacity & s = store[..used]
  initially code used := 0 end
  procedure push step grow: law assignIV(store[used], used := x, used + STEP) end
  procedure top code x := store[used - 1] end
end
"""
RIGHT = REFINEMENT.replace("NAME", "Right").replace("STEP", "1")
WRONG = REFINEMENT.replace("NAME", "Wrong").replace("STEP", "0")

STACK_CLIENT = r"""
#include "library.hpp"
#include <iostream>
template <class Object> constexpr bool shows_state = requires(Object object) { object.used_; };
static_assert(!shows_state<angel::library::Stack>);
template <class Call> void attempt(Call call) {
    try { call(); } catch (const std::invalid_argument& error) { std::cout << error.what() << '\n'; }
}
int main() {
    angel::library::Stack stack(1);
    attempt([&] { stack.top(); });
    stack.push({7});
    std::cout << std::as_const(stack).top()[0] << '\n';
    attempt([&] { stack.push({}); });
}
"""

PYTHON_STACK_CLIENT = """
from library import Stack
stack, row = Stack(1), [7]
stack.push(row)
row.append(8)
stack.top().append(9)
print(stack.top(), [name for name in dir(stack) if name[0] != "_"], Stack.__doc__.splitlines()[0], Stack.push.__doc__.splitlines()[0])
"""

SEARCH = """
import "std/searching"
import "std/arrays"
triple find
  var a : seq of Int32
  var k : N
  const x : Int32
  pre length(a) > 1 & sorted(a)
  code binary_search(a, x, k); swap(a, 0, 1)
  post true
end
"""


class Compile(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def run_here(self, *command, status=0):
        environment = os.environ | {"XDG_CACHE_HOME": str(self.folder / "cache")}
        ran = subprocess.run(command, cwd=self.folder, env=environment, capture_output=True, text=True, timeout=600)
        self.assertEqual(ran.returncode, status, ran.stdout + ran.stderr)
        return ran

    def compile(self, text, *options, status=0, name="library.angel"):
        (self.folder / name).write_text(text)
        return self.run_here(URIEL, "compile", name, "--jobs", "1", *options, status=status)

    def test_only_what_is_verified_is_compiled(self):
        text = "triple good var x : Z code x := 1 post x = 1 end\n"
        text += "development bad var x : Z spec x : [x = 2] step wrong: law assign(x := 1) end\n"
        text += "development open var x : Z spec x : [x = 2] end\n"
        (self.folder / "out.py").write_text("before")
        refused = self.compile(text, "--to", "python", "--output", "out.py", status=1)
        self.assertIn("library.angel:2: bad, step wrong (refuted)", refused.stderr)
        self.assertEqual((self.folder / "out.py").read_text(), "before")
        self.assertEqual(self.compile(text, "open", "--to", "c++", status=1).stdout, "")
        self.assertIn("def good() -> int:", self.compile(text, "good", "--to", "python").stdout)

    def test_a_module_needs_a_verified_refinement(self):
        self.assertIn("no verified refinement of module `Stack`", self.compile(STACK, "--to", "c++", status=1).stderr)
        for names in ([], ["Stack"], ["Wrong"]):
            self.assertIn("step grow (refuted)", self.compile(STACK + WRONG, *names, "--to", "c++", status=1).stderr)
        self.assertIn("Refinement: Right", self.compile(STACK + RIGHT + WRONG, "--to", "c++").stdout)
        later = STACK + RIGHT + RIGHT.replace("Right", "Later")
        self.assertIn("Refinement: Later", self.compile(later, "--to", "c++").stdout)
        self.assertRegex(self.compile(later, "Right", "--to", "c++").stdout, r"(?s)class Right \{.*Refinement: Right")

    def test_a_client_rests_on_what_it_calls(self):
        (self.folder / "callee.angel").write_text(
            "const c : Z\naxiom large: c > 9\nprocedure good(res r : N) code r := c post r > 0 end\n"
            "procedure bad(res r : N) code r := 0 post r > 0 end\n")
        text = 'import "callee.angel" as lib\ntriple t var x : N code lib.NAME(x) post x > 0 end'
        self.assertIn("large: lib.c > 9", self.compile(text.replace("NAME", "good"), "--to", "python").stdout)
        self.assertIn("lib.bad", self.compile(text.replace("NAME", "bad"), "--to", "python", status=1).stderr)

    def test_a_class_checks_calls_and_hides_its_state(self):
        self.compile(STACK + RIGHT, "--to", "c++", "--output", "library.hpp")
        (self.folder / "client.cpp").write_text(STACK_CLIENT)
        self.run_here(*CXX, *SANITIZED, "client.cpp", "-o", "client", "-lgmpxx", "-lgmp")
        unmet = "the precondition does not hold: `{}` is false"
        self.assertEqual(self.run_here("./client").stdout.splitlines(), [unmet.format("s /= []"), "7", unmet.format("length(s) < capacity")])
        self.compile(STACK + RIGHT, "--to", "python", "--main", "--output", "library.py")
        self.assertEqual(self.run_here(sys.executable, "-c", PYTHON_STACK_CLIENT).stdout, "[7] ['push', 'top'] Last in, first out. Puts a row on top.\n")
        for words, status in [("capacity=1 top", 1), ("top", 2), ("capacity=1 push", 2), ("capacity=1 pop", 2), ("capacity=1 push x=[] y=1", 2)]:
            self.run_here(sys.executable, "library.py", *words.split(), status=status)
        self.assertNotIn("uriel::require", self.compile(STACK + RIGHT, "--to", "c++", "--unchecked").stdout)

    def test_the_standard_library_serves_machine_integers_as_they_are(self):
        code = self.compile(SEARCH, "--to", "c++").stdout
        self.assertIn("detail::swap<std::int32_t>(a, 0, 1);", code)
        self.assertNotIn("gmpxx", code)

    def test_a_function_that_may_not_end_stops_it(self):
        text = "function f(n : N) : N = f(n) decreases n\ntriple t var x : N code x := f(0) post true end"
        self.assertIn("no code was written", self.compile(text, "--to", "c++", "--timeout", "1", status=1).stderr)

    def test_bad_input_is_named(self):
        text = "lemma l: true\ntriple t var x : Z code x := 1 post true end"
        for options, message in [
            (["tt"], "did you mean `t`"), (["l"], "no program `l`"), (["--output", "library.angel"], "overwrite the source"),
            (["--namespace", "a::class"], "cannot be a namespace"), (["--depfile", "d"], "needs `--output`"),
        ]:
            self.assertIn(message, self.compile(text, "--to", "c++", *options, status=2).stderr)
        self.assertEqual((self.folder / "library.angel").read_text(), text)
        self.assertIn("library.angel:1:", self.compile("triple t code y := 1 post true end", "--to", "c++", status=2).stderr)
        text = "const n : Z\ntype Above = {k : Z | k > n}\ntriple t var x : Z code [[ var y : Above @ x := y ]] post x > n end"
        self.assertIn("cannot compile `t`: `y` is read before", self.compile(text, "--to", "c++", status=2).stderr)

    def test_the_head_lists_the_axioms_that_were_used(self):
        text = "const c, d : Z\naxiom large: c > 9\naxiom idle: d > 9\ntriple t var x : N code x := c post true end"
        code = self.compile(text, "--to", "c++").stdout
        self.assertIn("from library.angel", code)
        self.assertIn("axiom large: c > 9", code)
        self.assertNotIn("idle", code)

    def test_a_width_needs_a_proof(self):
        for invariant, step, held in [("c <= k", "1", "std::int64_t"), ("true", "1", "mpz_class"), ("c <= 16 * k", "16", "mpz_class")]:
            code = self.compile(WIDTHS.replace("INVARIANT", invariant).replace("STEP", step), "--to", "c++").stdout
            self.assertIn(f"    {held} c;\n    std::int64_t k;\n", code)
        self.assertIn("    mpz_class x;\n    mpz_class y;\n", self.compile(REUSED, "--to", "c++").stdout)

    def test_machine_integers_need_only_the_standard_library(self):
        code = self.compile((CASES / "machine.angel").read_text(), "--to", "c++", "--main").stdout
        self.assertNotIn("gmpxx", code)

    def test_a_file_includes_what_it_uses(self):
        self.compile("triple t var x : Int8 code x := 1 post true end", "--to", "c++", "--main", "--output", "t.cpp")
        self.run_here(*CXX, "-fsyntax-only", "t.cpp")

    def test_unchecked_drops_the_checks_alone(self):
        checked, unchecked = (self.compile(LIBRARY, "add_first", "--to", "python", *more).stdout for more in ([], ["--unchecked"]))
        self.assertIn('_require(from_[0] > 0, "from[0] > 0")', checked)
        self.assertNotIn("all(", checked)
        self.assertNotIn("_require", unchecked)
        self.assertIn("def add_first(from_: list[int], extra: int, to: list[int]) -> list[int]:", unchecked)

    def test_a_cpp_client(self):
        self.compile(LIBRARY, "--to", "c++", "--output", "library.hpp")
        (self.folder / "client.cpp").write_text(CLIENT)
        self.run_here(*CXX, *SANITIZED, "client.cpp", "-o", "client", "-lgmpxx", "-lgmp")
        unmet = "the precondition does not hold: `{}` is false"
        self.assertEqual(self.run_here("./client").stdout.splitlines(), [
            "100000 1 100000", "2 6", *map(unmet.format, ["length(from) > 0", "from and to are different objects", "0 <= n"])])

    def test_a_python_client(self):
        self.compile(LIBRARY, "--to", "python", "--output", "library.py")
        self.assertEqual(self.run_here(sys.executable, "-W", "error", "-c", PYTHON_CLIENT).stdout.splitlines(), [
            "100000 True 100000 True", "[2, 2] [1, 2] list[int]", "the precondition does not hold: `length(from) > 0` is false"])

    def test_main_ends_as_run_does(self):
        self.compile(LIBRARY, "--to", "python", "--main", "--output", "library.py")
        for words, status in [
            ("from=[1] extra=0 to=[3, 4]", 0), ("from=[1] extra=0 to=[3,-4]", 1), ("from=[] extra=0 to=[3,4]", 1),
            ("from=[1] to=[3,4]", 2), ("from=[1] extra=x to=[3,4]", 2), ("from=[1] extra=0 to=[3,4] more=1", 2),
            ("from=[1] extra=0 extra=0 to=[3,4]", 2), ("from=[1,] extra=0 to=[3,4]", 2),
        ]:
            ran, made = (self.run_here(*start, "add_first", *words.split(), status=status)
                         for start in ([URIEL, "run", "library.angel"], [sys.executable, "library.py"]))
            self.assertEqual(made.stdout, ran.stdout)

    def test_main_takes_integers_for_a_type_parameter(self):
        text = "procedure exchange[T](val-res x, y : T) code x, y := y, x post x = y0 end"
        self.compile(text, "--to", "python", "--main", "--output", "library.py")
        self.compile(text, "--to", "c++", "--main", "--output", "library.cpp")
        self.run_here(*CXX, "library.cpp", "-o", "library")
        for start in ([URIEL, "run", "library.angel"], [sys.executable, "library.py"], ["./library"]):
            self.assertEqual(self.run_here(*start, "exchange", "x=-1", "y=2").stdout, "x = 2\ny = -1\n")

    def test_the_cmake_function_verifies_as_part_of_a_build(self):
        self.run_here("cmake", "--install", URIEL.parent, "--prefix", "installed")
        prefix = (self.folder / "installed").rename(self.folder / "moved")
        project = Path(shutil.copytree(prefix / "share/uriel/examples/compile", self.folder / "my project"))
        (project / "imported.angel").write_text("lemma plain: 1 < 2\n")
        (project / "search.angel").write_text('import "imported.angel"\n' + (project / "search.angel").read_text())
        self.run_here("cmake", "-G", "Ninja", "-S", project, "-B", "build", f"-DCMAKE_PREFIX_PATH={prefix}", f"-DCMAKE_CXX_COMPILER={CXX[0]}")
        self.run_here("cmake", "--build", "build")
        self.assertEqual(self.run_here("build/lookup").stdout, "4 primes are less than 10\n")
        self.assertIn("no work to do", self.run_here("cmake", "--build", "build").stdout)
        (project / "imported.angel").write_text("lemma plain: 1 <\n")
        stopped = subprocess.run(["cmake", "--build", "build"], cwd=self.folder, capture_output=True, text=True)
        self.assertNotEqual(stopped.returncode, 0)
        self.assertIn("imported.angel:1:", stopped.stdout)


if __name__ == "__main__":
    unittest.main()
