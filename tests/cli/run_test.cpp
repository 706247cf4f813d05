#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"

#include <catch2/catch.hpp>

namespace uriel::tests {
namespace {

using Catch::Contains;

constexpr std::string_view programs = R"(const n : N
function fac(k : N) : N = if k = 0 then 1 else k * fac(k - 1) decreases k
development factorial
  var k : N
  var f : Z
  spec f : [f = fac(k) * 1]
  step tactic recProcArgs(fact, f : [f = fac(m) * j], V, m, (val m, j : N), [k, 1])
  step law alt([m = 0, m > 0])
  step law assign(f := j)
  step law call(fact(m - 1, m * j))
end
development unfinished
  var x : Z
  spec x : [x > 0]
end
triple largest
  const A : array[n] of Z
  var a : array[n] of Z
  var m, i : Z
  pre n > 0 & a = A
  code m, i := a[0], 1;
       while i < n - 1 do m, i := max(m, a[i]), i + 1 od
  post m = max{j : Z | 0 <= j < n @ A[j]}
end
triple coin
  var x : Z
  code if true -> x := x + 1 [] true -> x := 10 div x fi
  post true
end
triple rare
  var x, y : Z
  pre x * 3 + y * 7 = 1000003 & 1000 < x < 1000000 & y > 0
  code x := x + y
  post x > 1001
end
triple impossible var x : N pre x < 0 code skip post false end
triple few var b : Bool var x : N pre x < 2 code skip post true end
triple endless var x : Z pre x >= 0 code while x /= 0 do x := x + 1 od post true end
triple even var x : Z pre exists h : Z @ x = 2 * h code x := x + 2 post exists h : Z @ x = 2 * h end
equivalence doubling var x : Z code x := x + x code x := x * x end
triple overreach var b : array[2] of Z var x : Z
  pre x <= b[2] code x := x - 1 post x < x0 end
)";

Finished uriel(const std::string& command, std::vector<std::string> arguments) {
    const TempFolder folder;
    folder.write("p.angel", programs);
    arguments.insert(arguments.begin(), {command, "p.angel"});
    return run_uriel(arguments, {.folder = folder.path()});
}

TEST_CASE("run prints the final state", "[semantics][run]") {
    const Finished factorial = uriel("run", {"factorial", "k=25"});
    CHECK(factorial.out == "k = 25\nf = 15511210043330985984000000\n");
    CHECK(factorial.status == 0);
    CHECK(uriel("run", {"largest", "a=[3,7,2]"}).out == "a = [3, 7, 2]\nm = 7\ni = 2\n");
    CHECK(uriel("run", {"largest", "a=[3,", "7,", "2]"}).status == 0);
    CHECK(uriel("run", {"coin", "x=2", "--all"}).out ==
          "-- outcome 1 of 2\nx = 3\n-- outcome 2 of 2\nx = 5\n");
    CHECK(uriel("run", {"largest", "a=[3,7,2]", "--trace"}).out ==
          "  21  Assign m, i := a[0], 1  -->  m = 3, i = 1\n"
          "  22  WhileTrue i < n - 1\n"
          "  22    Assign m, i := max(m, a[i]), i + 1  -->  m = 7, i = 2\n"
          "  22  WhileFalse i < n - 1\n"
          "a = [3, 7, 2]\nm = 7\ni = 2\n");
}

TEST_CASE("run reports what goes wrong at its line", "[semantics][run]") {
    const auto [arguments, said] = GENERATE(table<std::vector<std::string>, std::string>({
        {{"largest", "a=[]"}, "p.angel:20:3: error: the precondition does not hold: `n > 0`"},
        {{"even", "x=3"}, "the precondition does not hold"},
        {{"coin", "x=0", "--all"}, "p.angel:27:3: error: the divisor of `10 div x` is 0"},
        {{"endless", "x=1", "--fuel", "100"}, "p.angel:38:1: error: out of fuel"},
    }));
    const Finished run = uriel("run", arguments);
    CHECK_THAT(run.err, Contains(said));
    CHECK(run.status == 1);
}

TEST_CASE("run names a bad argument", "[semantics][run]") {
    const auto [arguments, said] = GENERATE(table<std::vector<std::string>, std::string>({
        {{"factorial"}, "the argument `k` is missing"},
        {{"largest", "n=2"}, "the argument `a` is missing"},
        {{"factorial", "k=1", "z=2"}, "`z` is none of its variables"},
        {{"factorial", "k=1", "k=2"}, "`k` is given twice"},
        {{"factorial", "k=-1"}, "`k` is -1, which is not in N"},
        {{"factorial", "k=[1]"}, "`k` takes a value of type N"},
        {{"factorial", "25"}, "`25` is no argument"},
        {{"largest", "n=2", "a=[1]"}, "which is not in array[n] of Z with n = 2"},
        {{"unfinished", "x=1"}, "cannot run `unfinished`: it is not yet code"},
        {{"factoral"}, "did you mean `factorial`"},
        {{"fac"}, "no program `fac`"},
    }));
    const Finished run = uriel("run", arguments);
    CHECK_THAT(run.err, Contains(said));
    CHECK(run.status == 2);
    CHECK(run.out.empty());
}

TEST_CASE("test says how many inputs ran, and shrinks a failure", "[semantics][run]") {
    const auto [name, status, said] = GENERATE(table<std::string, int, std::string>({
        {"factorial", 0, "factorial: passed, 20 inputs ran\n"},
        {"few", 0, "few: passed, 4 inputs ran\n  there is no other input\n"},
        {"rare", 0, "rare: passed, 20 inputs ran (20 from the solver)\n"},
        {"even", 0, "even: passed, 20 inputs ran\n"},
        {"impossible", 1, "inconclusive, 0 inputs ran\n  no input meets the precondition\n"},
        {"overreach", 0, "20 inputs ran\n  the precondition reads unspecified values"},
        {"largest", 1, "  input: n=2 A=[-1,0] a=[-1,0] m=0 i=0\n  p.angel:23: the postcondition"},
        {"coin", 1, "  input: x=0\n  p.angel:27: the divisor"},
        {"doubling", 1, "  input: x=1\n"},
    }));
    const Finished test = uriel("test", {name, "--count", name == "coin" ? "100" : "20"});
    CHECK_THAT(test.out, Contains(said));
    CHECK(test.status == status);
}

TEST_CASE("test fails code that does not end, and refuses what is not code", "[semantics][run]") {
    CHECK_THAT(uriel("test", {"endless"}).out, Contains("input: x=1") && Contains("seem to end"));
    CHECK_THAT(uriel("test", {"endless", "--fuel", "50"}).out, Contains("undecided"));
    const Finished unfinished = uriel("test", {"unfinished"});
    CHECK_THAT(unfinished.err, Contains("`unfinished`: it is not yet code"));
    CHECK(unfinished.status == 2);
}

TEST_CASE("mutants of the examples that still verify pass their tests", "[semantics][mutation]") {
    const Finished mutation =
        run({"python3", "-B", source_path("benchmarks/mutation.py"), "--sample", "16"},
            {.environment = {{"URIEL", build_path("uriel")}}});
    INFO(mutation.out << mutation.err);
    CHECK(mutation.status == 0);
}

} // namespace
} // namespace uriel::tests
