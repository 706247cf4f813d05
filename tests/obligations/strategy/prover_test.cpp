#include "logic/limits.hpp"
#include "logic/terms/build.hpp"
#include "logic/text/printer.hpp"
#include "obligations/canonical/problem.hpp"
#include "obligations/prover.hpp"
#include "tests/support/angel.hpp"
#include "tests/support/random_terms.hpp"

#include <algorithm>

#include <catch2/catch.hpp>

using namespace uriel;
using namespace uriel::logic;
using namespace uriel::obligations;

namespace {

Term term(std::string_view text) {
    static const tests::Vocabulary words("x, y, u, v, n : Z; a : array[n] of Z");
    return words.term(text);
}

FactPtr fact(FactKind kind, const char* statement, const char* owed = nullptr) {
    Fact made{kind, statement, term(statement)};
    if (owed != nullptr) {
        made.owes.push_back(std::make_shared<Obligation>(Obligation{term(owed)}));
    }
    return std::make_shared<Fact>(made);
}

std::vector<FactPtr> random_definitions() {
    std::vector<FactPtr> facts;
    for (const Function* function : tests::RandomTerms::functions()) {
        facts.push_back(
            std::make_shared<Fact>(Fact{.kind = FactKind::Definition, .function = function}));
    }
    return facts;
}

/// Whether the evaluator finds it false on one of many valuations.
bool is_falsified(Term formula, tests::RandomTerms& random) {
    Valuation values;
    Evaluator evaluator(values, {.unspecified = random.below(3)});
    for (int point = 0; point < 200; ++point) {
        values = random.valuation();
        try {
            if (evaluator.holds(formula) == false) {
                return true;
            }
        } catch (const LimitExceeded&) {
            continue;
        }
    }
    return false;
}

std::string key_of(const Obligation& obligation) {
    return canonicalise(obligation, Slice::of(obligation, Lemmas::With),
                        [](const FactPtr&) { return Outcome::Proved; })
        .first.key();
}

} // namespace

TEST_CASE("nothing that the evaluator falsifies is proved", "[prover][random]") {
    const auto [solvers, trials] =
        GENERATE(table<SolverChoice, int>({{SolverChoice::Z3, 400}, {SolverChoice::Cvc5, 40}}));
    Prover prover({.solvers = solvers, .timeout_seconds = 0.2});
    tests::RandomTerms random(6);
    int proved = 0;
    int refuted = 0;
    for (int trial = 0; trial < trials; ++trial) {
        const Term hypothesis = both(random.formula(2), both(random.formula(1), random.formula(1)));
        const Term formula = implies(hypothesis, either(random.formula(2), random.formula(1)));
        const Outcome outcome =
            prover.attempt({.formula = formula, .facts = random_definitions()}).outcome;
        proved += outcome == Outcome::Proved ? 1 : 0;
        refuted += outcome == Outcome::Refuted ? 1 : 0;
        if (outcome == Outcome::Proved && is_falsified(formula, random)) {
            FAIL(to_string(formula));
        }
    }
    CHECK(proved > trials / 10);
    CHECK(refuted > trials / 10);
    CHECK(prover.notices().empty());
}

TEST_CASE("a counterexample names the conjunct, in the user's names", "[prover]") {
    const Verdict verdict =
        Prover().attempt({term("x = 100003 & 3 * y = x - 1 => x > 0 & y < x0 + 33334 - x0")});
    CHECK(verdict.outcome == Outcome::Refuted);
    CHECK(verdict.conjunct == "y < x0 + 33334 - x0");
    REQUIRE(verdict.counterexample.size() == 3);
    CHECK(verdict.counterexample[0] == NamedValue{"x", "100003"});
    CHECK(verdict.counterexample[2] == NamedValue{"y", "33334"});
}

TEST_CASE("a solver confirms what the evaluator cannot finish", "[prover]") {
    Prover prover;
    CHECK(prover.attempt({term("(forall i : Z | i > x @ i > y) => x > y")}).outcome ==
          Outcome::Refuted);
    // False for every small `i`, so a search that trusted its window would refute it.
    CHECK(prover.attempt({term("exists i : Z @ i > x + 1000")}).outcome == Outcome::Proved);
}

TEST_CASE("names, order and unrelated declarations do not reach the key", "[prover]") {
    const std::string key = key_of({term("x < y => x < y + 1"), {term("0 <= x"), term("y < 9")}});
    CHECK(key == key_of({term("v < u => v < u + 1"),
                         {term("u < 9"), term("n > 5"), term("0 <= v")},
                         {fact(FactKind::Lemma, "n * n >= 0")}}));
    CHECK(key != key_of({term("x < y => x < y + 1"), {term("0 <= y"), term("x < 9")}}));
}

TEST_CASE("what was sliced away must be able to hold", "[prover]") {
    Prover prover;
    CHECK(prover.attempt({term("x > 0"), {term("n > 5")}}).outcome == Outcome::Refuted);
    CHECK(prover.attempt({term("x > 0"), {term("n > 5 & n < 3")}}).outcome == Outcome::Proved);
    const FactPtr absurd = fact(FactKind::Axiom, "1 = 2");
    CHECK(prover.attempt({term("x > 0"), {}, {absurd}}).leans_on == std::vector{absurd});
}

TEST_CASE("a proof leans on just the facts that it needs", "[prover]") {
    Prover prover;
    const FactPtr needed = fact(FactKind::Axiom, "n > 5");
    const std::vector facts{fact(FactKind::Axiom, "n < 99"), needed,
                            fact(FactKind::Lemma, "n > 7", "false")};
    CHECK(prover.attempt({term("n > 2"), {}, facts}).leans_on == std::vector{needed});
    CHECK(prover.attempt({term("n + 1 > n"), {}, facts}).leans_on.empty());
    CHECK(prover.attempt({term("n > 7"), {}, facts}).outcome == Outcome::Refuted);
}

TEST_CASE("a proof from an unproved lemma is kept, and names it", "[prover]") {
    const char* const cubes = "forall i, j, k : Z | i > 0 & j > 0 & k > 0 @ i ^ 3 + j ^ 3 /= k ^ 3";
    const FactPtr doubtful = fact(FactKind::Lemma, cubes, cubes);
    const Verdict verdict = Prover({.timeout_seconds = 1}).attempt({term(cubes), {}, {doubtful}});
    CHECK(verdict.outcome == Outcome::Proved);
    CHECK(verdict.leans_on == std::vector{doubtful});
}

TEST_CASE("what is unproved says what was tried and what would help", "[prover]") {
    const Verdict verdict =
        Prover({.timeout_seconds = 0.3})
            .attempt({term("n > 2 & x > 0 & y > 0 & u > 0 => x > 0 & x ^ n + y ^ n /= u ^ n")});
    CHECK(verdict.outcome == Outcome::Unproved);
    CHECK(verdict.conjunct == "x ^ n + y ^ n /= u ^ n");
    CHECK_THAT(verdict.notes.front(), Catch::StartsWith("tried: Z3 and cvc5"));
    CHECK(verdict.notes.back() == "it may help to state what is needed of `x ^ n` as a lemma");
}

TEST_CASE("a number that is too large is refused by name", "[prover]") {
    const Verdict verdict = Prover().attempt({term("9 ^ 9 ^ 9 ^ 9 mod 7 = 1")});
    CHECK(verdict.outcome == Outcome::Unproved);
    CHECK_THAT(verdict.notes.back(), Catch::Contains("a number has more than"));
}

TEST_CASE("contradictory assumptions are noticed", "[prover]") {
    Prover prover;
    CHECK(prover.is_contradictory({term("2 * x = 2 * y + n"), {term("0 < n < 2")}}));
    CHECK_FALSE(prover.is_contradictory({term("2 * x = 2 * y + n"), {term("0 < n < 3")}}));
}
