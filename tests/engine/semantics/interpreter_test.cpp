#include "engine/semantics/interpreter/interpreter.hpp"
#include "engine/semantics/running/showing.hpp"
#include "engine/semantics/testing/inputs.hpp"
#include "logic/terms/build.hpp"
#include "tests/support/angel.hpp"

#include <set>

#include <catch2/catch.hpp>

namespace uriel::engine::semantics {
namespace {

using Catch::Contains;
using logic::Type;
using logic::Valuation;
using Lines = std::vector<std::string>;

const tests::Vocabulary& words() {
    static const tests::Vocabulary vocabulary(
        "x, y : Z; n : N; r : R; b : Bool; a : array[3] of N; m : array[2] of array[2] of Z",
        "function fac(k : N) : N = if k = 0 then 1 else k * fac(k - 1) decreases k");
    return vocabulary;
}

Valuation state(const std::vector<obligations::NamedValue>& values) {
    Valuation made;
    for (const auto& [name, value] : values) {
        made.emplace(words().term(name), parse_value(value, words().term(name).type()).value());
    }
    return made;
}

std::string shown(const Run& run) {
    if (run.ending == Ending::Final) {
        return to_string(variables_of(run.state, words().scope()));
    }
    const std::string_view how = run.ending == Ending::Aborted    ? "aborts"
                                 : run.ending == Ending::Diverges ? "diverges"
                                                                  : "gives up";
    return std::string(how) + " at " + std::to_string(run.fault.line) + ": " + run.fault.message;
}

std::string result(std::string_view code, const std::vector<obligations::NamedValue>& values = {},
                   std::uint64_t fuel = 1'000'000) {
    return shown(Interpreter(words().program(code), words().scope()).run(state(values), {fuel}));
}

Lines results(std::string_view code, const std::vector<obligations::NamedValue>& values = {}) {
    const Interpreter interpreter(words().program(code), words().scope());
    Lines lines;
    for (const Run& run : interpreter.all(state(values), {10'000}).runs) {
        lines.push_back(shown(run).substr(0, shown(run).find(" at ")));
    }
    return lines;
}

TEST_CASE("numbers are exact and division is Euclidean", "[semantics]") {
    CHECK(result("x := 2 ^ 64 + 1") == "x = 18446744073709551617");
    CHECK(result("x, y := -7 div 2, -7 mod -2") == "x = -4, y = 1");
    CHECK(result("r := 1 / 3; b := r + r + r = 1") == "r = 1/3, b = true");
    CHECK(result("x := fac(21) + sum{i : Z | 0 <= i < 3 @ a[i]}", {{"a", "[1,2,3]"}}) ==
          "x = 51090942171709440006, a = [1, 2, 3]");
}

TEST_CASE("an assignment reads everything before it stores", "[semantics]") {
    CHECK(result("x, y := y, x", {{"x", "1"}, {"y", "2"}}) == "x = 2, y = 1");
    CHECK(result("n, a[n] := 2, 7", {{"n", "0"}, {"a", "[0,0,0]"}}) == "n = 2, a = [7, 0, 0]");
    CHECK(result("a[0], a[n] := 1, 2", {{"n", "0"}, {"a", "[0,0,0]"}}) == "n = 0, a = [2, 0, 0]");
    CHECK(result("m[1] := m[0]; m[1][0] := 9", {{"m", "[[1,2],[3,4]]"}}) == "m = [[1, 2], [9, 2]]");
}

TEST_CASE("a fault stops the run at its line", "[semantics]") {
    CHECK(result("skip;\nabort") == "aborts at 2: `abort` is reached");
    CHECK(result("skip;\nn := -1") == "aborts at 2: `n` would be -1, which is not in N");
    CHECK(result("x := 1;\nif x = 0 -> skip fi") ==
          "aborts at 2: no guard of the alternation holds");
    CHECK_THAT(result("x := 0; y := 1 mod x"), Contains("the divisor of `1 mod x` is 0"));
    CHECK_THAT(result("x := -1; y := 2 ^ x"), Contains("the exponent of `2 ^ x` is -1"));
    CHECK_THAT(result("x := 3; a[x] := 0", {{"a", "[0,0,0]"}}), Contains("the index 3 of `a[x]`"));
    CHECK_THAT(result("a[0] := -1", {{"a", "[0,0,0]"}}), Contains("which is not in N"));
    CHECK_THAT(result("x := fac(-1)"), Contains("aborts") && Contains("arguments"));
    CHECK_THAT(result("[[ proc p = (val k : N @ skip) @ p(-1) ]]"), Contains("`k` would be -1"));
    CHECK_THAT(result("[[ proc p = (res k : Z @ k := -1) @ p(n) ]]"), Contains("`n` would be -1"));
}

TEST_CASE("connectives guard their right sides only", "[semantics]") {
    CHECK(result("x := 0; b := x /= 0 & 1 div x = 1") == "x = 0, b = false");
    CHECK_THAT(result("x := 0; b := 1 div x = 1 & x /= 0"), Contains("aborts"));
    CHECK_THAT(result("b := forall i : Z | 0 <= i < 2 @ 1 div i = 1 & false"), Contains("aborts"));
}

TEST_CASE("no run goes on for ever", "[semantics]") {
    CHECK_THAT(result("x := 0;\nwhile true do x := 1 - x od"), Contains("diverges at 2"));
    CHECK_THAT(result("x := 0; while true do x := x + 1 od", {}, 1000), Contains("out of fuel"));
    CHECK_THAT(result("x := 2; while true do x := x * x od"), Contains("gives up"));
    CHECK_THAT(result("[[ proc p = (p) @ p ]]", {}, 1000), Contains("out of fuel"));
}

TEST_CASE("procedures are statically scoped, and copy in and out", "[semantics]") {
    CHECK(result("x := 1; [[ proc p = (y := x) @ [[ var x : Z @ x := 5; p ]] ]]") ==
          "x = 1, y = 1");
    CHECK(result("x := 1; [[ proc p = (val-res k : Z @ k := k + 1; y := x) @ p(x) ]]") ==
          "x = 2, y = 1");
    CHECK(result("[[ proc p = (x := 1) @ [[ proc q = (p) @ [[ proc p = (x := 2) @ q ]] ]] ]]") ==
          "x = 1");
    CHECK(result("[[ proc fib = (val k : N; res f : Z @ if k < 2 then f := k else"
                 "  [[ var g, h : Z @ fib(k - 1, g); fib(k - 2, h); f := g + h ]] fi) @"
                 "  fib(15, x) ]]") == "x = 610");
    CHECK(result("x := 0; [[ proc p = (val k : N @ if k > 0 then p(k - 1); x := x + k else skip fi)"
                 "  @ p(100000) ]]") == "x = 5000050000");
}

TEST_CASE("every outcome of nondeterministic code is found once", "[semantics]") {
    CHECK(results("x := 0; do x < 3 -> x := x + 1 [] x < 3 -> x := x + 2 od") ==
          Lines{"x = 3", "x = 4"});
    CHECK(results("if true -> x := 1 [] true -> abort fi") == Lines{"x = 1", "aborts"});
    CHECK(results("x := 0; do x = 0 -> skip [] x = 0 -> x := 1 od") == Lines{"x = 1", "diverges"});
    CHECK(results("x := 0; if true -> while true do x := x + 1 od [] true -> skip fi") ==
          Lines{"x = 0", "gives up"});
    CHECK(results("[[ var t : Bool @ b := t ]]") == Lines{"b = false", "b = true"});
}

TEST_CASE("the runs are incomplete only when a local is read before it is set", "[semantics]") {
    const auto runs = [](std::string_view code) {
        return Interpreter(words().program(code), words().scope()).all({});
    };
    CHECK(runs("[[ var t : Z @ t := 1; x := t ]]").is_complete());
    CHECK(runs("[[ var t : Z @ x := t ]]").sampled == "t");
    CHECK(runs("[[ proc p = (res k : Z @ skip) @ p(x) ]]").sampled == "k");
    CHECK_THROWS_AS(runs("x := y"), MissingInput);
}

TEST_CASE("values are read as they are written", "[semantics]") {
    const Type reals = Type::array(Type::array(Type::real()));
    CHECK(parse_value(" [[1/3, -2.5],[]] ", reals).value().to_string() == "[[1/3, -2.5], []]");
    CHECK(parse_value("#2", Type::declared("T")).value().to_string() == "#2");
    for (const char* text : {"", "1.5", "true", "[1]", "1 2", "--1", "1/0"}) {
        CHECK_FALSE(parse_value(text, Type::integer()));
    }
    for (const char* text : {"[1,]", "[,]", "[1", "[[1]]", "[1]]", "1", "[1],[2]"}) {
        CHECK_FALSE(parse_value(text, Type::array(Type::integer())));
    }
}

TEST_CASE("inputs are distinct, admissible and the same for a seed", "[semantics]") {
    obligations::Prover prover;
    const logic::Term pre = words().term("x = 1000 * y & a[0] <= a[1] <= a[2] & n > 2");
    const InputSpace space = input_space(words().scope(), pre, {});
    Inputs inputs(space, prover, 7);
    Inputs again(space, prover, 7);
    std::set<std::string> seen;
    for (int count = 0; count < 50; ++count) {
        const Valuation input = inputs.next_by_chance().value();
        CHECK(value_of(logic::conjunction(space.constraints()), input).value().truth());
        CHECK(seen.insert(to_string(space.describe(input))).second);
        CHECK(again.next_by_chance().value() == input);
    }
}

TEST_CASE("shrinking shortens an array together with its length", "[semantics]") {
    const tests::Vocabulary sized("a : array[k] of Z", "const k : N");
    const logic::Term large = sized.term("exists i : Z | 0 <= i < k @ a[i] > 4");
    obligations::Prover prover;
    const InputSpace space = input_space(sized.scope(), logic::boolean(true), {});
    Inputs inputs(space, prover, 1);
    const Valuation start = inputs.complete({{"k", "4"}, {"a", "[1, -3, 90, 2]"}}).value();
    const Valuation least = inputs.shrink(
        start, [&](const Valuation& input) { return value_of(large, input).value().truth(); });
    CHECK(to_string(space.describe(least)) == "k = 1, a = [5]");
}

} // namespace
} // namespace uriel::engine::semantics
