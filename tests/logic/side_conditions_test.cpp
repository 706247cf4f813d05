#include "logic/algebra/confinement.hpp"
#include "logic/algebra/evaluation_ranges.hpp"
#include "logic/data/measures.hpp"
#include "logic/values/evaluator.hpp"
#include "tests/support/angel.hpp"

#include <catch2/catch.hpp>

using namespace uriel;

TEST_CASE("a range is confined only by what is confined already", "[logic][data]") {
    const tests::Vocabulary words("s, t : set of Z");
    const auto is_confined = [&](const std::string& binder) {
        return logic::is_confined(words.term("sum{" + binder + " @ 1}"));
    };
    CHECK(is_confined("x : Z | x in s or x in t"));
    CHECK(is_confined("x, y : Z | x in {y} & y in s"));
    CHECK(is_confined("x : Z | exists y : Z @ y > 0 & x in s"));
    CHECK_FALSE(is_confined("x : Z | x in s or x > 0"));
    CHECK_FALSE(is_confined("x : Z | not (x in s)"));
    CHECK_FALSE(is_confined("x, y : Z | x in {y} & y in {x}"));
    CHECK_FALSE(is_confined("x : Z | exists y : Z @ x in {y}"));
    CHECK_FALSE(is_confined("x, y : Z | y <= x & x <= y"));
}

TEST_CASE("a predicate bounds a quantifier only where a call is its body", "[logic]") {
    const tests::Vocabulary words("n : Z", R"(
predicate inside(i, k : Z) = 0 <= i < k
predicate natural(i : N) = 0 <= i < 3
predicate summed(i : Z) = 0 <= i & i <= sum{j : Z | 0 <= j < 2 @ i})");
    const auto is_bounded = [&](const char* binder) {
        const logic::Interval range = logic::intervals_to_evaluate(words.term(binder)).at(0);
        return !range.lower.empty() && !range.upper.empty();
    };
    CHECK(is_bounded("exists x : Z @ inside(x, n)"));
    CHECK(is_bounded("forall x : Z @ not inside(x, n)"));
    CHECK_FALSE(is_bounded("forall x : Z @ inside(x, n)"));
    CHECK_FALSE(is_bounded("exists x : Z @ natural(x)"));
    CHECK_FALSE(is_bounded("exists x : Z @ summed(x)"));
    CHECK_FALSE(is_bounded("sum{x : Z | inside(x, n) @ x}"));
}

TEST_CASE("a tuple falls only at its first change, and not below 0", "[logic][data]") {
    const tests::Vocabulary words("n : Z");
    const logic::Valuation none;
    const auto is_below = [&](const char* smaller, const char* larger) {
        return logic::Evaluator(none)
            .holds(logic::is_below(words.term(smaller), words.term(larger)))
            .value();
    };
    CHECK(is_below("(0, 9)", "(1, 0)"));
    CHECK(is_below("(1, 0)", "(1, 1)"));
    CHECK_FALSE(is_below("(1, 1)", "(1, 1)"));
    CHECK_FALSE(is_below("(2, 0)", "(1, 1)"));
    CHECK_FALSE(is_below("(1, -1)", "(1, 0)"));
    CHECK_FALSE(is_below("(-1, 0)", "(0, 0)"));
}
