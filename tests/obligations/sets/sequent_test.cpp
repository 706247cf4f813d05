#include "engine/b/rules/typing/translation.hpp"
#include "frontend/pmm/reader.hpp"
#include "logic/sets/notation.hpp"
#include "logic/terms/build.hpp"
#include "obligations/prover.hpp"
#include "obligations/sets/sequent.hpp"
#include "tests/support/paths.hpp"
#include "tests/support/rules.hpp"

#include <catch2/catch.hpp>

namespace uriel::tests {
namespace {

using obligations::Outcome;
namespace rules = engine::b::rules;

/// The claims are kept in the syntax of rule files, but each is a plain formula, whose single
/// letters are ordinary variables.
logic::Term claim_of(const rules::Rule& rule) {
    const auto any_type = [](std::size_t n) {
        return logic::Type::declared("T" + std::to_string(n));
    };
    const rules::Reading reading = rules::readings_of({rule.formula}, any_type).front();
    rules::Interpretation variables;
    for (const auto& [name, type] : reading.unknowns) {
        variables.emplace(name, logic::variable(name, type));
    }
    return rules::term_of(reading.predicates.front(), variables, {});
}

void check_claims(const std::string& file, Outcome expected, double seconds) {
    frontend::Diagnostics errors;
    const frontend::SourcePtr source =
        frontend::read_source(source_path("tests/obligations/sets/claims/" + file), errors);
    REQUIRE(source);
    obligations::Prover prover({.timeout_seconds = seconds});
    for (const rules::Theory& theory : frontend::pmm::read(*source, errors)) {
        for (const rules::Rule& rule : theory) {
            INFO(file << ":" << rule.line);
            const logic::Term claim = claim_of(rule);
            INFO(logic::sets::to_b(claim));
            CHECK(to_string(obligations::sets::decide(prover, {.goal = claim}).outcome) ==
                  to_string(expected));
        }
    }
    CHECK(errors.empty());
}

} // namespace

TEST_CASE("Theorems of set theory are proved", "[sets][theorems]") {
    check_claims(GENERATE("relations.pmm", "sequences.pmm", "numbers.pmm", "models.pmm",
                          "structures.pmm", "inductions.pmm"),
                 Outcome::Proved, 20);
}

TEST_CASE("False claims of set theory are refuted", "[sets][falsehoods]") {
    check_claims("false.pmm", Outcome::Refuted, 20);
}

TEST_CASE("Hypotheses that a goal does not use do not hide its counterexample",
          "[sets][falsehoods]") {
    check_claims("libraries.pmm", Outcome::Refuted, 20);
}

TEST_CASE("A hypothesis that cannot hold is not passed over for being unused", "[sets]") {
    obligations::Prover prover({.timeout_seconds = 1});
    const std::string library = GENERATE(
        "f : NAT --> 1..0", "f : NAT >-> 0..9", "f : NAT --> NAT & f = %i.(i : NAT | i + 1)",
        "f : NAT --> NAT & !i.(i : NAT => f(i) = i - 1)", "f : 0..999 -->> NAT");
    const rules::Rule rule = theory(library + " & x : 0..5 => x = 0").at(0);
    CHECK(obligations::sets::decide(prover, {.goal = claim_of(rule)}).outcome != Outcome::Refuted);
}

TEST_CASE("A goal that only an ill-defined term keeps from being refuted says so",
          "[sets][undefined]") {
    obligations::Prover prover({.timeout_seconds = 20});
    const auto [text, term] = GENERATE(
        table<std::string, std::string>({{"f : 1..3 +-> 0..1 & x : 1..3 => f(x) <= 1", "`f(x)`"},
                                         {"s : seq(0..1) => !i.(i : 0..1 => i * first(s) <= 1)",
                                          "`first(s)`, undefined where s = {}"}}));
    const obligations::Verdict verdict =
        obligations::sets::decide(prover, {.goal = claim_of(theory(text).at(0))});
    CHECK(verdict.outcome == Outcome::Unproved);
    CHECK_THAT(verdict.notes.at(0),
               Catch::Contains("only an ill-defined term") && Catch::Contains(term));
}

TEST_CASE("Claims about ill-defined terms stay open", "[sets][undefined]") {
    check_claims("undefined.pmm", Outcome::Unproved, 0.2);
}

} // namespace uriel::tests
