#include "engine/laws/law.hpp"
#include "engine/program/printer.hpp"
#include "tests/support/angel.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"

#include <fstream>
#include <set>
#include <sstream>

#include <catch2/catch.hpp>
#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::tests {
namespace {

using namespace engine;

/// Applies the tactic to any program, which a procedure's body lets a development hold.
Derived derive_on(std::string_view program, std::string_view tactic) {
    return derive_text(fmt::format(R"(
        development example
          const c : Z
          var x, y, z : Z
          var n : N
          var a : array[2] of N
          spec x : [true]
          step law procNoArgsIntro(host, ({}))
          step at program |pbody| {} |]|
        end)",
                                   program, tactic));
}

struct Use {
    std::string_view program;
    std::string_view law;
    std::string_view result;
    Strings owes;
};

// clang-format off
const std::vector<Use> uses{
    {"x : [y > 0, x >= 0]", "strPost(x = y0)", "x : [y > 0, x = y0]", {"y = y0 & x = y0 => x >= 0"}},
    {"x : [x > y, x > 0]", "strPostIV(x = x0)", "x : [x > y, x = x0]", {"x0 > y & x = x0 => x > 0"}},
    {"x : [y > 1, x = y]", "weakPre(y > 0)", "x : [y > 0, x = y]", {"y > 1 => y > 0"}},
    {"x, y : [z > 0, x = y0]", "assign(x, y := y, x)", "x, y := y, x", {"y = y0 & z > 0 => y = y0"}},
    {"n : [z > 0, true]", "assignIV(n := x div y)", "n := x div y",
     {"z > 0 => y /= 0", "z > 0 => 0 <= x div y"}},
    {"a : [a[0] = 1]", "assign(a[x], a[y] := 1, n)", "a[x], a[y] := 1, n",
     {"a[x := 1][y := n][0] = 1", "0 <= x < 2 & 0 <= y < 2"}},
    {"n : [n < n0]", "fassign(n := n - 1)", "n : [n - 1 < n0 & 0 <= n - 1]; n := n - 1", {}},
    {"x, y : [y > x0]", "refineTo(x := x + 1; y := x)", "x := x + 1; y := x", {"x + 1 > x"}},
    {"n : [n > 0]", "choose(n, {y})", "n :in {y}",
     {"forall n : Z | n in {y} @ n > 0", "{y} /= {}", "forall n : Z | n in {y} @ 0 <= n"}},
    {"x, n : [x = y + 1 & n = z]", "simpleEspec()", "x, n := y + 1, z", {"0 <= z"}},
    {"x : [x = y]", "simpleSpec()", "x := y", {}},
    {"x : [x > 0, x >= x0]", "skipIntro()", "skip", {"x = x0 & x > 0 => x >= x0"}},
    {"x, y : [x = x0 + y0]", "contractFrame(x)", "y : [x = x + y0]", {}},
    {"x : [x = y]", "expandFrame(y)", "x, y : [x = y & y = y0]", {}},
    {"{y > 0}; x : [z > 0, x = y]", "absAssump()", "x : [y > 0 & z > 0, x = y]", {}},
    {"[x > 0]", "coercion()", ": [true, x > 0]", {}},
    {"x : [x > x0]; [x < 9]", "absCoercion()", "x : [x > x0 & x < 9]", {}},
    {"skip", "intCoercion(x > 0)", "[x > 0]", {}},

    {"x : [y > 0, x = 2]", "seqComp(x = 1)", "x : [y > 0, x = 1]; x : [x = 1, x = 2]", {}},
    {"x, y : [y > y0]", "seqCompIV(x = 1, x)", "x : [x = 1]; x, y : [x = 1, y > y0]", {}},
    {"x, y : [x > 0 & y > 0 & z > x & z > 0, y > z]", "seqCompCarry(x = 1 & z > 0, x)",
     "x : [x > 0 & y > 0 & z > x & z > 0, x = 1 & z > 0]; x, y : [y > 0 & (x = 1 & z > 0), y > z]", {}},
    {"x, y : [y > x0]", "seqCompCon(x > x0, X, x)",
     "[[ con X : Z @ x : [x > x0]; x, y : [x > X, y > X] ]]", {}},
    {"x : [true]", "seqCompCon(true, X : N, x)", "[[ con X : N @ x : [true]; x : [true] ]]", {"0 <= x"}},
    {"skip; x := 1; y := 2", "skipComp()", "x := 1; y := 2", {}},
    {"x := 1; skip", "skipComp()", "x := 1", {}},
    {"x : [z > 0, x = 1]", "alt([y > 0, a[y] > 0])",
     "if y > 0 -> x : [y > 0 & z > 0, x = 1] [] a[y] > 0 -> x : [a[y] > 0 & z > 0, x = 1] fi",
     {"z > 0 => y > 0 or a[y] > 0", "z > 0 => 0 <= y < 2"}},
    {"if x >= 0 -> skip [] x <= 0 -> y := 1 fi", "altGuards([x > 0, x <= 0])",
     "if x > 0 -> skip [] x <= 0 -> y := 1 fi",
     {"x >= 0 or x <= 0 => x > 0 or x <= 0", "x >= 0 or x <= 0 => x > 0 => x >= 0"}},
    {"x : [x <= y, x = y]", "iter([x < y], y - x)",
     "do x < y -> x : [x <= y & x < y, x <= y & 0 <= y - x < y - x0] od",
     {"x <= y & not (x < y) => x = y"}},
    {"x : [x <= y, x <= y & not x < y]", "iter([x < y], y - x)",
     "do x < y -> x : [x <= y & x < y, x <= y & 0 <= y - x < y - x0] od", {}},

    {"x : [x = 1]", "ghostInt(t : N)", "[[ ghost var t : N @ x, t : [x = 1] ]]", {}},
    {"x : [x = 1]", "varInt(t : N; b : array[c div y] of Z)",
     "[[ var t : N; b : array[c div y] of Z @ x, t, b : [x = 1] ]]", {"y /= 0"}},
    {"x : [x > 0, x = 1]", "conInt(h : N, x > h)", "[[ con h : N @ x : [x > h, x = 1] ]]",
     {"x > 0 => (exists h : Z | 0 <= h @ x > h)"}},
    {"x : [y > 0, x = 1]", "fixInitValue(X : N, x)", "[[ con X : N @ x : [y > 0 & X = x, x = 1] ]]",
     {"y > 0 => 0 <= x"}},
    {"[[ con X, Y : Z @ x := Y ]]", "removeCon(X)", "[[ con Y : Z @ x := Y ]]", {}},

    {"x := 1", "procNoArgsIntro(p, y := 2)", "[[ proc p = (y := 2) @ x := 1 ]]", {}},
    {"x := 1", "procArgsIntro(p, r := 2, (res r : Z))", "[[ proc p = (res r : Z @ r := 2) @ x := 1 ]]", {}},
    {"skip", "variantNoArgsIntro(p, n : [x > 0, n = 0], V, n)",
     "[[ proc p = (n : [V = n & x > 0, n = 0]) variant V is n @ skip ]]", {}},
    {"skip", "variantIntro(p, x : [x = m], V, m, (val m : N))",
     "[[ proc p = (val m : N @ x : [V = m, x = m]) variant V is m @ skip ]]", {}},
    {"[[ proc p = (x := 1; y := 2) @ z := 0; x := 1; y := 2; [[ var x : Z @ x := 1; y := 2 ]] ]]",
     "procNoArgsCall()", "[[ proc p = (x := 1; y := 2) @ z := 0; p; [[ var x : Z @ x := 1; y := 2 ]] ]]", {}},
    {"[[ proc p = (res r : Z @ r := 1) @ (res s : Z @ s := 1)(x); (res r : N @ r := 1)(y) ]]",
     "procArgsCall()", "[[ proc p = (res r : Z @ r := 1) @ p(x); (res r : N @ r := 1)(y) ]]", {}},
    {"[[ proc p = n : [V = n, n = 0] variant V is n @ n : [n = 0] ]]", "procVariantBlockCallNoArgs()",
     "[[ proc p = (n : [V = n, n = 0]) variant V is n @ p ]]", {}},
    {"[[ proc p = (val m : N @ x : [V = m, x = m]) variant V is m @ (val m : N @ x : [x = m])(3) ]]",
     "procVariantBlockCall()", "[[ proc p = (val m : N @ x : [V = m, x = m]) variant V is m @ p(3) ]]", {}},
    {"[[ proc p = n : [V = n, n = 0] variant V is n @ p ]]",
     "skip; |pbodyvariant| law seqComp(0 <= n < V) |]|; law recursiveCallNoArgs()",
     "[[ proc p = (n : [V = n, 0 <= n < V]; p) variant V is n @ p ]]", {}},
    {"[[ proc p = (val m : N @ x : [V = m, x = 1]) variant V is m @ p(2) ]]",
     "skip; |pbodyvariant| law weakPre(0 <= m - 1 < V); law callByValue(k : N, m - 1) |]|; law recursiveCall()",
     "[[ proc p = (val m : N @ p(m - 1)) variant V is m @ p(2) ]]", {}},

    {"x : [y + 1 > 0, x = y + 1]", "callByValue(f : N, y + 1)", "(val f : N @ x : [f > 0, x = f])(y + 1)",
     {"y + 1 > 0 => 0 <= y + 1"}},
    {"x : [x = y + y]", "callByValue(f, y, x : [x = f + y])", "(val f : Z @ x : [x = f + y])(y)", {}},
    {"x : [y > 1, x > y]", "callByValue(f, y + 1, x : [f > 0, x = f])", "(val f : Z @ x : [f > 0, x = f])(y + 1)",
     {"y > 1 => y + 1 > 0", "y > 1 & x = y + 1 => x > y"}},
    {"x : [y > 0, x = y - 1]", "callByValue(y, y - 1)", "(val y : Z @ x : [y + 1 > 0, x = y])(y - 1)",
     {"y > 0 => y - 1 + 1 > 0"}},
    {"x : [x > 0, x < x0]", "callByValueIV(f, x)", "(val f : Z @ x, f : [f > 0, x < f0])(x)", {}},
    {"x : [x > 0, x < x0]", "callByResult(f, x)", "(res f : Z @ f : [x > 0, f < x0])(x)", {}},
    {"n : [n = y]", "callByResult(f : Z, n)", "(res f : Z @ f : [f = y])(n)",
     {"forall n : Z @ n = y => 0 <= n"}},
    {"x, y : [x > 0, x < x0 + y]", "callByValueResult(f, x)",
     "(val-res f : Z @ y, f : [f > 0, f < f0 + y])(x)", {}},
    {"[[ proc p = (val-res r : Z @ r : [r > r0]) @ x : [x > x0] ]]",
     "skip; |pmain| law callByValueResult() |]|", "(val-res r : Z @ r : [r > r0])(x)", {}},
    {"(val f : Z @ (res g : Z @ g := f)(x))(y)", "multiArgs()", "(val f : Z; res g : Z @ g := f)(y, x)", {}},
    {"[[ proc p = (val f : N; res g : Z @ g : [f < 9, g > f]) @ x : [x = 2, x > x0] ]]",
     "skip; |pmain| law call(p(x, x)) |]|", "p(x, x)",
     {"x = 2 => 0 <= x", "x = 2 => x < 9", "x0 = 2 & x > x0 => x > x0"}},
    {"[[ proc p = (val m : Z @ x : [V = m, x = 1]) variant V is m @ skip ]]",
     "skip; |pbodyvariant| law call(p(m - 1)) |]|", "p(m - 1)",
     {"V = m & x = 1 => x = 1", "V = m => 0 <= m - 1 < V"}},
    {"[[ proc p = x := x div y @ x : [x < x0] ]]", "skip; |pmain| law call(p) |]|", "p",
     {"y /= 0", "x = x0 div y => x < x0"}},
};

struct Refused {
    std::string_view program;
    std::string_view law;
    std::string_view reason;
};

const std::vector<Refused> refusals{
    {"x := 1", "strPost(true)", "applies only to a specification statement"},
    {"x : [true]", "assign(y := 1)", "the assigned variables lie in the frame (at fault: `y`)"},
    {"[[ con X : Z @ x : [true] ]]", "skip; |con| law assign(X := 1) |]|", "`X`"},
    {"x : [true]", "assign(x, x := 1, 2)", "no variable is assigned twice"},
    {"a : [true]", "assign(a, a[0] := a, 2)", "no variable is assigned twice"},
    {"x : [true]", "refineTo(y := 1)", "changes only the frame (at fault: `y`)"},
    {"x : [true]", "fassign(a[0] := 1)", "lie in the frame (at fault: `a`)"},
    {"x : [true]", "fassign(x, x := 1, 2)", "no variable is assigned twice"},
    {"x : [true]", "choose(y, {1})", "lies in the frame (at fault: `y`)"},
    {"x : [true]", "choose(x, 1)", "takes a member of a set"},
    {"x : [x > 1]", "simpleEspec()", "has the form `w = E`"},
    {"x, y : [x = y]", "simpleEspec()", "`E` is free of the frame"},
    {"x : [y = 1]", "simpleEspec()", "lie in the frame"},
    {"x : [x = 1 & x = 2]", "simpleEspec()", "assigned twice"},
    {"x : [true]", "contractFrame(y)", "lies in the frame"},
    {"x : [true]", "expandFrame(x)", "lies outside the frame"},
    {"x : [true]", "expandFrame(c)", "is a variable"},
    {"[[ con X : Z @ x : [true] ]]", "skip; |con| law expandFrame(X) |]|", "is a variable"},
    {"[[ var b : array[n] of Z @ x : [true] ]]", "skip; |var| law expandFrame(n) |]|", "no array's length"},
    {"x : [true]; {x > 0}", "absAssump()", "an assumption stands before"},
    {"[x > x0]", "coercion()", "no initial variable"},
    {"x : [true]; [x = x0]", "absCoercion()", "no initial variable"},
    {"[x > 0]; x : [true]", "absCoercion()", "a coercion stands after"},
    {"x := 1", "intCoercion(true)", "applies only to `skip`"},

    {"x : [true]", "seqComp(x = x0)", "`mid` has no initial variable"},
    {"x : [x > x0]", "seqComp(true)", "the postcondition has no initial variable (at fault: `x0`)"},
    {"x : [true]", "seqCompIV(true, y)", "`x` lies in the frame"},
    {"x : [true]", "seqCompIV(true, (x, x))", "no variable twice"},
    {"x, y : [true]", "seqCompIV(y = y0, x)", "`mid` has no initial variable"},
    {"x, y : [y = x0]", "seqCompCarry(true, x)", "does not mention `x0`"},
    {"x, y : [y = x0]", "seqCompIV(true, x)", "does not mention `x0`"},
    {"x : [true]", "seqCompCon(true, X, y)", "`x` lies in the frame"},
    {"x : [true]", "seqCompCon(true, z, x)", "the name is new"},
    {"x, y : [true]", "seqCompCon(y = y0, X, x)", "no initial variable but `x0`"},
    {"x : [true]", "seqCompCon(true, X : Bool, x)", "the type of its variable"},
    {"x := 1; skip; y := 1", "skipComp()", "starts or ends with `skip`"},
    {"x : [true]", "alt([])", "there is a guard"},
    {"if x > 0 -> skip fi", "altGuards([true, true])", "one guard for each branch"},
    {"x : [x = x0]", "iter([x > 0], x)", "the postcondition has no initial variable"},

    {"x : [true]", "varInt(y : Z)", "the name is new"},
    {"x : [true]", "varInt(c : Z)", "the name is new"},
    {"x : [true]", "varInt(host : Z)", "the name is new"},
    {"n : [true]", "varInt(b : array[n] of Z)", "no array's length mentions a variable of the frame"},
    {"x : [true]", "conInt(y : Z, true)", "the name is new"},
    {"n : [true]", "conInt(B : array[n] of Z, true)", "no array's length"},
    {"x : [true]", "fixInitValue(y : Z, x)", "the name is new"},
    {"[[ con X : Z @ x : [x = X] ]]", "removeCon(X)", "no longer occurs"},
    {"[[ con X : Z @ [[ var b : array[X] of Z @ skip ]] ]]", "removeCon(X)", "no longer occurs"},
    {"[[ con X : Z @ skip ]]", "removeCon(x)", "the block declares the constant"},

    {"skip", "procNoArgsIntro(x, skip)", "the procedure's name is new"},
    {"skip", "procNoArgsIntro(p, (x, x := 1, 2))", "assigned twice"},
    {"skip", "procArgsIntro(host, skip, (val m : Z))", "the procedure's name is new"},
    {"skip", "procArgsIntro(p, skip, (val x : Z))", "the parameters' names are new"},
    {"skip", "procArgsIntro(p, m := 0, (val m : N; val b : array[m] of Z))", "`m` cannot change"},
    {"skip", "variantNoArgsIntro(p, x : [true], y, x)", "the variant's name is new"},
    {"skip", "variantNoArgsIntro(p, x := 1, V, x)", "the body is a specification statement"},
    {"skip", "variantIntro(p, x : [true], m, m, (val m : N))", "declared twice"},
    {"[[ proc p = x := 1 @ x := 2 ]]", "procNoArgsCall()", "holds a copy of the body"},
    {"[[ proc p = x := y @ [[ var y : Z @ x := y ]] ]]", "procNoArgsCall()", "hides a name of the body (at fault: `y`)"},
    {"[[ proc p = x := 1 @ [[ proc p = skip @ x := 1 ]] ]]", "procNoArgsCall()", "hides a name of the body"},
    {"[[ proc p = x := 1 @ x := 1 ]]", "procArgsCall()", "the procedure has parameters"},
    {"[[ proc p = (val f : Z @ x := f + y) @ (val y : Z @ x := y + y)(1) ]]", "procArgsCall()", "holds a copy"},
    {"[[ proc p = (val f : N @ x := f) @ (val f : Z @ x := f)(y) ]]", "procArgsCall()", "holds a copy"},
    {"[[ proc p = x : [true] @ x : [true] ]]", "procVariantBlockCallNoArgs()", "the procedure has a variant"},
    {"[[ proc p = x : [x = V] variant V is y @ x : [true] ]]", "procVariantBlockCallNoArgs()",
     "introduced with a specification statement"},
    {"[[ proc p = (val m : N @ x : [V = m, x = m]) variant V is m @ skip ]]", "procVariantBlockCall()", "holds a copy"},
    {"[[ proc p = n : [V = n, n = 0] variant V is n @ p ]]", "recursiveCallNoArgs()", "with `0 <= e < V`"},
    {"[[ proc p = (val m : N @ x : [V = m, x = 1]) variant V is m @ p(2) ]]",
     "skip; |pbodyvariant| law callByValue(k : N, m) |]|; law recursiveCall()", "with `0 <= e < V`"},

    {"x : [x = y]", "callByValue(x, y)", "the formal is not in the frame"},
    {"x : [x = x0]", "callByValue(f, x)", "the argument is free of the frame"},
    {"x : [x = y + z]", "callByValue(z, y)", "can be undone"},
    {"x : [z > 0, x = y]", "callByValue(z, y)", "can be undone"},
    {"x : [x = y]", "callByValue(f, y, (x, z : [x = f]))", "is the frame"},
    {"x : [x = y]", "callByValue(f : Bool, y)", "the arguments suit the parameters"},
    {"x : [x = y]", "callByValue((res f : Z), y)", "passed in this law's way"},
    {"x : [x = y]", "callByValueIV(f, y, (x, f : [x = f]))", "nor a `val` formal after it may change"},
    {"x : [true]", "callByResult(f, y)", "the results lie in the frame"},
    {"x : [true]", "callByResult(f, x + 1)", "needs a variable"},
    {"x : [x > 0, true]", "callByResult(f, x, f : [f > 0, true])", "no result is read before it is set"},
    {"x : [x > x0]", "callByResult(f, x, f : [f > f0])", "no result is read before it is set"},
    {"x : [x = 1 & x = 2]", "callByResult((f, g), (x, x), (f, g : [f = 1 & g = 2]))", "distinct variables"},
    {"x : [x = 1 & x = 2]", "callByValueResult(f, x, (f, x : [f = 1 & x = 2]))", "a global that the body changes"},
    {"(val f : Z @ skip)(1)", "multiArgs()", "its body is a parameterised command"},
    {"(val f : Z @ (val g : Z @ x := g)(f))(1)", "multiArgs()", "free of the outer formals"},
    {"(val f : Z @ (val f : Z @ x := f)(2))(1)", "multiArgs()", "declared twice"},
    {"(res f : Z @ (res g : Z @ f, g := 1, 2)(x))(x)", "multiArgs()", "distinct variables"},

    {"[[ proc p = (res r : Z @ r : [true]) @ x : [true] ]]", "skip; |pmain| law call(p(y)) |]|", "the results lie in the frame"},
    {"[[ proc p = y : [true] @ x : [true] ]]", "skip; |pmain| law call(p) |]|", "changes lie in the frame"},
    {"[[ proc p = (res r, s : Z @ r, s : [true]) @ x : [true] ]]", "skip; |pmain| law call(p(x, x)) |]|", "distinct variables"},
    {"[[ proc p = (res r : Z @ r, x : [true]) @ x : [true] ]]", "skip; |pmain| law call(p(x)) |]|", "a global that the body changes"},
    {"[[ proc p = (res r : Z @ r : [r > x]) @ x : [true] ]]", "skip; |pmain| law call(p(x)) |]|", "specification mentions"},
    {"[[ proc p = x : [x = y] @ [[ var y : Z @ x : [x = y] ]] ]]", "skip; |pmain| |var| law call(p) |]| |]|", "no block hides"},
    {"[[ proc p = x : [false] @ skip ]]", "skip; |pbody| law call(p) |]|", "has a variant"},
    {"[[ proc p = (skip; skip) @ x : [true] ]]", "skip; |pmain| law call(p) |]|", "introduced with a specification"},
};
// clang-format on

/// A row's law stands alone, or last in a tactic that starts with `skip;`.
std::string tactic_for(std::string_view law) {
    return (law.starts_with("skip;") ? "" : "law ") + std::string(law);
}

std::string text_of(const std::string& path) {
    std::ostringstream text;
    text << std::ifstream(source_path(path)).rdbuf();
    return text.str();
}

TEST_CASE("each law gives its result and its obligations", "[laws]") {
    std::set<std::string_view> used;
    for (const Use& use : uses) {
        INFO(use.law << " on " << use.program);
        const Derived derived = derive_on(use.program, tactic_for(use.law));
        INFO(fmt::format("{}", fmt::join(derived.item.steps.back().failure, "\n")));
        CHECK(derived.item.steps.back().progress == Progress::Taken);
        if (derived.item.steps.back().progress != Progress::Taken) {
            continue;
        }
        const LawUse& last = derived.steps.back().uses.back();
        Strings owed;
        for (const Owed& each : last.owes) {
            owed.push_back(each.obligation->text());
        }
        CHECK(to_string(last.after) == use.result);
        CHECK(owed == use.owes);
        used.insert(last.law->name);
    }
    CHECK(used.size() == laws().size());
}

TEST_CASE("a law does not apply when a proviso fails, and says which", "[laws]") {
    for (const Refused& refused : refusals) {
        INFO(refused.law << " on " << refused.program);
        const Step step = derive_on(refused.program, tactic_for(refused.law)).item.steps.back();
        CHECK(step.progress == Progress::Failed);
        CHECK_THAT(fmt::format("{}", fmt::join(step.failure, "\n")),
                   Catch::Contains(std::string(refused.reason)));
    }
}

TEST_CASE("the manual's table has every law, and an example that uses it", "[laws]") {
    const std::string manual = text_of("docs/laws.md");
    const std::string examples =
        text_of("examples/laws/statements.angel") + text_of("examples/laws/procedures.angel");
    std::size_t rows = 0;
    const auto check_row = [&](std::string_view name, const Law& law) {
        INFO(name);
        const std::string head = std::string(name) + law.signature().substr(law.name.size());
        const std::size_t start = manual.find("\n| `" + head + "` |");
        REQUIRE(start != std::string::npos);
        const std::string row = manual.substr(start, manual.find('\n', start + 1) - start);
        const std::size_t last_cell = row.rfind("| `") + 3;
        const std::string example = row.substr(last_cell, row.rfind('`') - last_cell);
        const std::size_t begin = examples.find("\ndevelopment " + example + "\n");
        REQUIRE(begin != std::string::npos);
        CHECK_THAT(examples.substr(begin, examples.find("\nend", begin) - begin),
                   Catch::Contains("law " + std::string(name) + "("));
        ++rows;
    };
    for (const Law& law : laws()) {
        check_row(law.name, law);
        for (const std::string_view alias : law.aliases) {
            check_row(alias, law);
        }
    }
    std::istringstream lines(manual);
    std::size_t listed = 0;
    for (std::string line; std::getline(lines, line);) {
        listed += line.starts_with("| `") && line.ends_with("` |") ? 1 : 0;
    }
    CHECK(listed == rows);
}

TEST_CASE("uriel laws lists the table", "[laws]") {
    const std::string all = run_uriel({"laws"}).out;
    for (const Law& law : laws()) {
        CHECK_THAT(all,
                   Catch::Contains(law.signature()) && Catch::Contains(std::string(law.summary)));
    }
    CHECK(run_uriel({"laws", "assignIV"}).out == "assign(x := E)    also assignIV, assignment\n    "
                                                 "Meets the specification with an assignment.\n");
    CHECK(run_uriel({"laws", "asign"}).status == 2);
}

} // namespace
} // namespace uriel::tests
