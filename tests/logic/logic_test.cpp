#include "logic/algebra/polynomial.hpp"
#include "logic/limits.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/substitute.hpp"
#include "logic/terms/traverse.hpp"
#include "logic/text/printer.hpp"
#include "logic/values/drawer.hpp"
#include "logic/values/evaluator.hpp"
#include "logic/values/shrink.hpp"
#include "tests/support/angel.hpp"
#include "tests/support/random_terms.hpp"

#include <catch2/catch.hpp>

using namespace uriel;
using namespace uriel::logic;

namespace {

Term term(std::string_view text) {
    static const tests::Vocabulary words(
        "x, y, n : Z; r : R; a : array[n] of Z",
        "function fac(k : N) : N = if k = 0 then 1 else k * fac(k - 1) decreases k");
    return words.term(text);
}

std::string value_of(std::string_view text, EvaluatorOptions options = {}) {
    const Valuation values{
        {term("x"), Value::of_number(7)},
        {term("a"), Value::array({Value::of_number(3), Value::of_number(1), Value::of_number(3)})}};
    const std::optional<Value> value = Evaluator(values, std::move(options)).evaluate(term(text));
    return value ? value->to_string() : "none";
}

} // namespace

TEST_CASE("numbers are exact past the machine's size", "[logic]") {
    const Number largest = std::numeric_limits<std::int64_t>::max();
    CHECK((largest + 1).to_string() == "9223372036854775808");
    CHECK((largest + 1 - 1).to_int64() == largest.to_int64());
    CHECK((-largest - 1).div(-1).to_string() == "9223372036854775808");
    CHECK(Number(2).pow(100).to_string() == "1267650600228229401496703205376");
    CHECK(Number::parse("-0.050")->to_string() == "-0.05");
    CHECK(Number::parse("2/6")->to_string() == "1/3");
    CHECK_FALSE(Number::parse("1/0"));
    CHECK_FALSE(Number::parse("1e3"));
    CHECK_THROWS_AS(Number(9).pow(Number(9).pow(9)), LimitExceeded);
}

TEST_CASE("division is Euclidean", "[logic]") {
    for (int a = -7; a <= 7; ++a) {
        for (const int b : {-3, -1, 2, 5}) {
            const Number rest = Number(a).mod(b);
            CHECK((rest >= 0 && rest < std::abs(b) && Number(a).div(b) * b + rest == a));
        }
    }
}

TEST_CASE("terms that differ in their bound names are equal", "[logic]") {
    CHECK(term("forall i : Z @ i < x") == term("forall j : Z @ j < x"));
    CHECK(term("forall i, j : Z @ i < j") != term("forall i, j : Z @ j < i"));
    CHECK(to_string(term("forall j : Z @ j < x")) == "forall j : Z @ j < x");
}

TEST_CASE("substitution is simultaneous and cannot capture", "[logic]") {
    CHECK(substitute(term("x - y"), Terms{term("x"), term("y")}, Terms{term("y"), term("x")}) ==
          term("y - x"));
    const Term i = variable("i", Type::integer());
    const Term result = substitute(term("exists i : Z @ i > x"), term("x"), i);
    CHECK(free_names(result) == Terms{i});
    CHECK(to_string(result) == "exists i1 : Z @ i1 > i");
    CHECK(substitute(term("r + 1"), term("r"), term("x")) == coerce(term("x + 1"), Type::real()));
}

TEST_CASE("a partial operator on reals stays one, and prints as one", "[logic]") {
    for (const char* text : {"r ^ y", "max{i : Z | 0 <= i < y @ r}", "sum{i : Z | y <= i @ r}"}) {
        const Term whole = substitute(term(text), term("r"), term("x"));
        CHECK(whole.op() == term(text).op());
        CHECK(term(to_string(whole)) == whole);
    }
    for (const char* text : {"r ^ 2", "sum{i : Z | 0 <= i < y @ r}"}) {
        CHECK(substitute(term(text), term("r"), term("x")).is(Op::ToReal));
    }
}

TEST_CASE("an ill-typed or oversized term cannot be made", "[logic]") {
    CHECK_THROWS_WITH(both(term("x"), term("x > 0")), "`&` takes Bool, not Z");
    CHECK_THROWS_AS(make(Op::Mod, {term("r"), term("x")}), TypeError);
    const auto double_often = [] {
        Term sum = term("x");
        for (int step = 0; step < 200; ++step) {
            sum = plus(sum, sum);
        }
    };
    CHECK_THROWS_AS(double_often(), LimitExceeded);
}

TEST_CASE("a match binds each unknown once, and never to a bound variable", "[logic]") {
    const std::unordered_set<Term> unknowns{term("x")};
    const auto matches = [&](const char* pattern, const char* target) {
        Substitution found;
        return match(term(pattern), term(target), unknowns, found);
    };
    CHECK(matches("x + x", "y * 2 + y * 2"));
    CHECK_FALSE(matches("x + x", "y + n"));
    CHECK_FALSE(matches("forall i : Z @ x > 0", "forall i : Z @ i > 0"));
}

TEST_CASE("the evaluator computes folds, functions and stores", "[logic]") {
    CHECK(value_of("sum{i : Z | 0 <= i < 3 @ a[i]}") == "7");
    CHECK(value_of("#{i, j : N | i < j < 3 & a[i] >= a[j]}") == "2");
    CHECK(value_of("max{i : N | i * i <= x @ i}") == "2");
    CHECK(value_of("max{i : N | 2 ^ i <= 40 @ i}") == "5");
    CHECK(value_of("bag{i : Z | 0 <= i < 3 @ a[i]} = bag{1, 3, 3}") == "true");
    CHECK(value_of("fac(25)") == "15511210043330985984000000");
    CHECK(value_of("a[1 := 9][5 := 0]") == "[3, 9, 3]");
    CHECK(value_of("0 ^ 0 + x / 2") == "4.5");
}

TEST_CASE("the evaluator gives no value that it cannot vouch for", "[logic]") {
    for (const char* text : {"x div 0", "a[3]", "2 ^ (0 - 1)", "fac(0 - 1)",
                             "max{i : Z | 0 <= i < 0 @ i}", "y", "forall i : Z @ i ^ 3 < 1000",
                             "#{i : N | i mod 2 = 0}", "exists i : Z | 0 <= i < 4 @ a[i] = 0"}) {
        CHECK(value_of(text) == "none");
    }
    CHECK(value_of("a[3] = 0 & x < 0") == "false");
    CHECK(value_of("forall i : Z @ i * i > 0") == "false");
    CHECK(value_of("a[3] + x div 0", {.unspecified = 5}) == "10");
    CHECK(value_of("fac(1000)", {.fuel = 100}) == "none");
}

TEST_CASE("the printer brackets just what it must", "[logic]") {
    for (const char* text : {"x - (y - 1)", "-(-x)", "(-2) ^ x", "(x ^ y) ^ 2", "0 <= x < n",
                             "(x > 0 => y > 0) => n > 0", "(forall i : Z @ i > x) & x > 0",
                             "(if x > 0 then x else y) + 1", "x0 * 2.5"}) {
        CHECK(to_string(term(text)) == text);
    }
    CHECK(to_string(term("forall i : Z | i /= x0 @ i <= 0 or not (i < 1)"),
                    Spelling::Mathematical) == "∀ i : ℤ | i ≠ x₀ • i ≤ 0 ∨ ¬ (i < 1)");
}

TEST_CASE("equal polynomials are one term, with the value of each", "[logic]") {
    CHECK(Polynomial::of(term("(x + y) ^ 2 - 2 * y * x")).to_term() ==
          Polynomial::of(term("y * y + x * x")).to_term());
    tests::RandomTerms random(1);
    for (int trial = 0; trial < 300; ++trial) {
        const Term original = random.real(3);
        const Valuation values = random.valuation();
        Evaluator evaluator(values, {.unspecified = 1});
        INFO(to_string(original));
        REQUIRE(evaluator.evaluate(original) ==
                evaluator.evaluate(Polynomial::of(original).to_term()));
    }
}

TEST_CASE("a large number costs fuel by its size", "[evaluator]") {
    const Valuation none;
    const Term i = bound(0, Type::integer());
    const Term factorial =
        binder(Op::Product, {{"i", Type::integer()}}, within(numeral(1), i, numeral(20'000)), i);
    Evaluator evaluator(none, {.fuel = 1'000'000});
    CHECK_FALSE(evaluator.evaluate(factorial));
    CHECK(evaluator.stuck() == Stuck::OutOfFuel);
    CHECK(evaluator.evaluate(binder(Op::Sum, factorial.bindings(), factorial.range(), i)) ==
          Value::of_number(199'990'000));
}

TEST_CASE("values of every type are drawn, and shrink to the least that serve", "[values]") {
    const Term x = variable(
        "x", Type::pair(Type::set(Type::integer()), Type::array(Type::bag(Type::boolean()))));
    const auto serves = [](const Value& value) {
        return value.items()[0].items().size() >= 2 && !value.items()[1].items().empty();
    };
    Drawer drawer;
    int shrunk = 0;
    for (int draw = 0; draw < 20; ++draw) {
        drawer.restart(9, 1);
        if (const Value drawn = drawer.value(x.type()); serves(drawn)) {
            const Valuation least = shrink(
                {{x, drawn}}, Terms{x}, 5000, [&](const Valuation&, Term, const Value& simpler) {
                    return serves(simpler) ? std::optional(Valuation{{x, simpler}}) : std::nullopt;
                });
            CHECK(least.at(x).to_string() == "({0, 1}, [bag{}])");
            ++shrunk;
        }
    }
    CHECK(shrunk > 3);
}
