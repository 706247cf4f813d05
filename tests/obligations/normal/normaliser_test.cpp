#include "logic/limits.hpp"
#include "logic/text/printer.hpp"
#include "obligations/normal/normal_form.hpp"
#include "tests/support/angel.hpp"
#include "tests/support/random_terms.hpp"

#include <catch2/catch.hpp>

using namespace uriel;
using namespace uriel::logic;
using namespace uriel::obligations;

namespace {

const Definitions& definitions() {
    static const Definitions all(tests::RandomTerms::functions().begin(),
                                 tests::RandomTerms::functions().end());
    return all;
}

Term term(std::string_view text) {
    static const tests::Vocabulary words("x, y, n : Z; a, b : array[n] of Z");
    return words.term(text);
}

bool plainly(std::initializer_list<const char*> hypotheses, const char* goal) {
    Terms parsed;
    for (const char* hypothesis : hypotheses) {
        parsed.push_back(term(hypothesis));
    }
    return NormalForm(definitions(), parsed, term(goal)).is_plainly_true();
}

} // namespace

TEST_CASE("the normaliser agrees with the evaluator", "[prover][normal]") {
    tests::RandomTerms random(2);
    int compared = 0;
    for (int trial = 0; trial < 2500; ++trial) {
        Normaliser normaliser(definitions());
        const Term assumption =
            trial % 2 == 0 ? boolean(true) : random.formula(0) && random.formula(1);
        normaliser.assume(normaliser.normalise(assumption));
        const Term original = trial % 3 == 0 ? random.formula(3) : random.integer(3);
        const Term normal = normaliser.normalise(original);
        for (int point = 0; point < 8; ++point) {
            const Valuation values = random.valuation();
            Evaluator evaluator(values, {.unspecified = point % 3});
            try {
                const auto before = evaluator.holds(assumption) == true
                                        ? evaluator.evaluate(original)
                                        : std::nullopt;
                const auto after = before ? evaluator.evaluate(normal) : std::nullopt;
                if (after && before != after) {
                    FAIL(to_string(assumption) << "\n"
                                               << to_string(original) << "\n"
                                               << to_string(normal));
                }
                compared += after ? 1 : 0;
            } catch (const LimitExceeded&) {
                continue;
            }
        }
    }
    CHECK(compared > 8000);
}

TEST_CASE("what is plainly true needs no solver", "[prover][normal]") {
    CHECK(plainly({"x = x0", "0 <= x < n"}, "n - (x + 1) < n - x0"));
    CHECK(plainly({"0 <= x", "x /= 0"}, "0 <= x - 1"));
    CHECK(plainly({"length(a) = n", "0 <= x < n"}, "a[x := y][x] = y"));
    CHECK(plainly({}, "sum{i : Z | 0 <= i < n @ 2 * a[i] + b[i]} = sum{j : N | j <= n - 1 @ b[j]} "
                      "+ 2 * sum{i : N | i < n @ a[i]}"));
    CHECK_FALSE(plainly({"0 <= x"}, "0 <= x - 1"));
    CHECK_FALSE(plainly({}, "a[x := y][x] = y"));
    CHECK_FALSE(plainly({}, "x div x = 1"));
}

TEST_CASE("equations between arrays and their lengths do not loop", "[prover][normal]") {
    CHECK_FALSE(plainly({"length(a) = length(b)", "x > 0 & a = b"}, "length(a) = 3"));
}
