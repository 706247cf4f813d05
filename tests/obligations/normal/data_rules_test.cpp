#include "logic/text/printer.hpp"
#include "obligations/normal/normaliser.hpp"
#include "obligations/strategy/rounds.hpp"
#include "tests/support/random_data.hpp"

#include <catch2/catch.hpp>

using namespace uriel;
using namespace uriel::logic;
using namespace uriel::obligations;

TEST_CASE("the normal form of a term about data has its value", "[prover][data][random]") {
    tests::RandomData data(1);
    const Definitions none;
    int compared = 0;
    for (int trial = 0; trial < 3000; ++trial) {
        const Term term = data.term(trial % 2 == 0 ? 'B' : 'Z', 2 + trial % 3 / 2);
        const Term normal = Normaliser(none).normalise(term);
        for (int draw = 0; draw < 6; ++draw) {
            const Valuation values = data.valuation();
            const std::optional<Value> before = Evaluator(values, {.fuel = 20'000}).evaluate(term);
            const std::optional<Value> after = Evaluator(values, {.fuel = 20'000}).evaluate(normal);
            compared += before && after ? 1 : 0;
            if (before && after && *before != *after) {
                FAIL(to_string(term) + " became " + to_string(normal));
            }
        }
    }
    CHECK(compared > 8000);
}

TEST_CASE("no claim about data that some values break is proved", "[prover][data][random]") {
    tests::RandomData data(2);
    Dispatcher solvers({.solvers = SolverChoice::Z3});
    int false_claims = 0;
    while (false_claims < 150) {
        const Term claim = data.term('B', 3);
        // The claims that are nearly always true are the ones to be afraid of.
        int failures = 0;
        for (int draw = 0; draw < 30; ++draw) {
            const Valuation values = data.valuation();
            failures +=
                Evaluator(values, {.fuel = 20'000, .unspecified = draw % 3 - 1}).holds(claim) ==
                        false
                    ? 1
                    : 0;
        }
        if (failures > 0 && failures < 10) {
            ++false_claims;
            INFO(to_string(claim));
            Session session(solvers, 0.5);
            CHECK_FALSE(Rounds(session, {}, {.goal = claim}).by_rounds(2));
        }
    }
}
