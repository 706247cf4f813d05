#include "logic/text/printer.hpp"
#include "obligations/strategy/matching/matcher.hpp"
#include "tests/support/angel.hpp"
#include "tests/support/verify.hpp"

#include <algorithm>

#include <catch2/catch.hpp>

using namespace uriel;
using Catch::Contains;

namespace {

/// What is said of the item's one unproved obligation, a note on each line.
std::string notes_on(const std::string& text, std::string_view item, const char* seconds) {
    const report::Report report = tests::verify_text(
        text, "input.angel", {"--timeout", seconds, "--only", std::string(item)});
    std::string notes;
    for (const auto& obligation : tests::item_named(report, item).obligations) {
        for (const std::string& note : obligation.notes) {
            notes += note + "\n";
        }
    }
    return notes;
}

const std::string counting_down = R"(
const m : N
const b : array[m] of Z
development roots
  const n : N where n > 2
  var x, y, z, s : Z
  var ok : Bool
  spec ok : [x > 0 & y > 0 & z > 0 & s = sum{i : N | i < m @ b[i]} & s > 7, ok]
  step law assign(ok := x ^ n + y ^ n /= z ^ n)
end
)";

} // namespace

TEST_CASE("a quantifier is matched modulo linear arithmetic", "[prover][advice]") {
    const tests::Vocabulary words("u, v, t : Z; a : array of Z", "predicate p(x, y : Z) = x < y");
    const auto best = [&](const char* quantifier, const char* goal) {
        const auto matches =
            obligations::Matcher({words.term(goal)}, {}).matches(words.term(quantifier), 1);
        return matches.empty() ? logic::Terms() : matches[0].values;
    };
    const auto text = [&](const char* quantifier, const char* goal) {
        std::string values;
        for (const logic::Term value : best(quantifier, goal)) {
            values += logic::to_string(value) + ";";
        }
        return values;
    };
    CHECK(text("forall k, j, b : Z | p(k - j, j) @ p(k - b, 9)", "p(u - v, v) => p(u - 3, 9)") ==
          "u;v;3;");
    CHECK(text("forall k : Z @ a[2 * k] > 0", "a[t] > 0") == "t div 2;");
    CHECK(text("forall k : Z @ sum{i : Z | 0 <= i < u @ a[i + k + 1]} > 0",
               "sum{i : Z | 0 <= i < u @ a[t + 1 + i]} > 5") == "t;");
    // The variable of a binder is no value.
    CHECK(text("forall k : Z @ sum{i : Z | 0 <= i < u @ a[k]} > 0",
               "sum{i : Z | 0 <= i < u @ a[i]} > 5")
              .empty());
    CHECK(text("forall k : Z @ p(k, k + 1)", "p(u, u + 2)").empty());
}

TEST_CASE("advice leaves out what is beside the point, and its lemma closes the goal",
          "[prover][advice]") {
    const std::string notes = notes_on(counting_down, "roots", "1");
    CHECK_THAT(notes, Contains("the open goal: ") && Contains("x ^ n + y ^ n /= z ^ n"));
    CHECK_THAT(notes, !Contains("sum{"));

    const std::string opening = "would close it: ";
    REQUIRE_THAT(notes, Contains(opening));
    const std::string lemma = notes.substr(notes.find(opening) + opening.size());
    const report::Report report = tests::verify_text("axiom given: " + lemma + counting_down);
    CHECK(tests::item_named(report, "roots").status == report::Status::Verified);
}

TEST_CASE("advice names the instances of lemmas that were tried", "[prover][advice]") {
    CHECK_THAT(notes_on(R"(
        lemma grows: forall b, e : N | b > 1 @ b ^ (e + 1) > b ^ e
        lemma fermat: forall x, y, z, n : N | x > 0 & y > 0 & n > 2 @ x ^ n + y ^ n /= z ^ n)",
                        "fermat", "1"),
               Contains("were tried: ") && Contains("`grows(x, n - 1)`"));
}

TEST_CASE("advice tells when more time may help, and when tests mean nothing", "[prover][advice]") {
    CHECK_THAT(notes_on(counting_down, "roots", "0.01"), Contains("a larger `--timeout` may help"));

    const std::string notes = notes_on(R"(
        const n : N
        const a : array[n] of Z
        lemma beyond: forall i : N | i >= n @ a[i] = a[i + 1])",
                                       "beyond", "30");
    CHECK_THAT(notes, Contains("more time is unlikely to help") && !Contains("--timeout"));
    CHECK_THAT(notes, Contains("it rests on `a[i") && !Contains("passes testing"));
}

TEST_CASE("an irrational counterexample is given as a root", "[prover][advice]") {
    const report::Report report =
        tests::verify_text("lemma plastic: forall r : R @ r * r * r /= r + 1");
    const auto& values = tests::item_named(report, "plastic").obligations.at(0).counterexample;
    REQUIRE(values.size() == 1);
    CHECK(values[0].value == "the root of x ^ 3 - x - 1 between 1.324717957 and 1.324717958");
}
