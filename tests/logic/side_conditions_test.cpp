#include "logic/algebra/confinement.hpp"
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
