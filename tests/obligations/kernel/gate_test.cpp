// The one way to `refuted`.
#include "obligations/kernel/countermodel.hpp"
#include "tests/obligations/kernel/support.hpp"
#include "tests/support/verify.hpp"

#include <random>

#include <catch2/catch.hpp>
#include <fmt/format.h>

using namespace uriel;
using namespace uriel::obligations;
using namespace uriel::obligations::kernel;
using logic::Value;
using tests::Bench;

namespace {

Gate gate_of(Sequent sequent, const Terms& axioms = {}) {
    auto theory = std::make_shared<Theory>();
    for (const Term axiom : axioms) {
        theory->statements.push_back({axiom, true});
    }
    sequent.theory = theory;
    return {Rules::split(sequent), 0};
}

/// Declarations, a claim that they make true, and a twin that they leave false.
struct Claims {
    std::string declarations;
    std::string truth;
    std::string falsehood;
};

class ClaimSource {
public:
    explicit ClaimSource(unsigned seed) : random_(seed) {}

    Claims next() {
        switch (below(3)) {
        case 0: return fixed_unspecified_value();
        case 1: return hidden_type();
        default: return guarded_definition();
        }
    }

private:
    int below(int limit) { return static_cast<int>(random_() % static_cast<unsigned>(limit)); }
    std::string one_of(std::vector<std::string> texts) {
        return texts[static_cast<std::size_t>(below(static_cast<int>(texts.size())))];
    }

    /// A declaration that shares no name with the claim says what the claim's unspecified term is.
    Claims fixed_unspecified_value() {
        const std::string shape = one_of(
            {"1 / {}", "7 div {}", "7 mod {}", "2 ^ ({} - 1)", "max{{i : Z | 0 <= i < {} @ i}}"});
        const auto at = [&](const char* operand) {
            return fmt::format(fmt::runtime(shape), operand);
        };
        const int value = below(4) - 1;
        const std::string declarations = one_of(
            {fmt::format("const z : Z where z = 0 & {} = {}", at("z"), value),
             fmt::format("const z : Z where z = 0\naxiom fixes: {} = {}", at("z"), value),
             fmt::format("axiom fixes: forall z : Z | z * z <= 0 @ {} = {}", at("z"), value)});
        return {declarations, fmt::format("{} = {}", at("0"), value), "0 = 1"};
    }

    /// An axiom gives a type some members, and names the type only inside an array or a function.
    Claims hidden_type() {
        const int members = 2 + below(2);
        const std::string declarations =
            "type T\npredicate distinct(a : array of T) = forall i, j : N | i < j < length(a) @ "
            "a[i] /= a[j]\n" +
            one_of(
                {fmt::format("axiom some: exists a : array[{}] of T @ distinct(a)", members),
                 fmt::format("axiom some: exists m : array[1] of array[{}] of T @ distinct(m[0])",
                             members),
                 fmt::format("predicate many(k : N) = exists a : array[k] of T @ "
                             "distinct(a)\naxiom some: many({})",
                             members),
                 fmt::format("predicate many(k : N) = exists a : array[k] of T @ "
                             "distinct(a)\nconst c : N where c >= {} & many(c)",
                             members)});
        return {declarations,
                one_of({"exists u, v : T @ u /= v", "forall u : T @ exists v : T @ u /= v"}), ""};
    }

    /// The function ends only for the constants that the `where` allows, which the evaluator cannot
    /// tell from the others.
    Claims guarded_definition() {
        const std::string condition = one_of(
            {"exists p, q : N @ p * q = c & p > 1 & q > 1", "exists p : Z @ p * p * p = c & c > 0",
             "forall p : Z | p >= c @ p > 0", "exists p : N @ c = 2 ^ p"});
        const std::string step = one_of({"steps(n - c) + 1", "1 + steps(n - c)"});
        return {fmt::format("const c : N where {}\nfunction steps(n : N) : N = if n < c then 0 "
                            "else {} decreases n",
                            condition, step),
                one_of({"forall n : N @ steps(n) = n div c", "forall n : N @ steps(n) * c <= n",
                        "steps(c) = 1"}),
                ""};
    }

    std::mt19937 random_;
};

} // namespace

TEST_CASE_METHOD(Bench, "the gate checks every hypothesis, axiom and type", "[kernel][gate]") {
    const auto with_x = [&](const Number& number) {
        return Counterexample{{{term("x"), Value::of_number(number)}}};
    };
    const Gate gate = gate_of(sequent({"x > 0"}, "x > 5 or x = 2"), {term("x /= 3")});
    CHECK(gate.confirm(with_x(1)));
    CHECK_FALSE(gate.confirm(with_x(0)));
    CHECK_FALSE(gate.confirm(with_x(2)));
    CHECK_FALSE(gate.confirm(with_x(3)));
    CHECK_FALSE(gate.confirm(with_x(Number(1) / 2)));
    CHECK_FALSE(gate.confirm({}));
    CHECK_THROWS_AS(Gate(Rules::cut(sequent({}, "true"), term("false")), 0), Refused);
}

TEST_CASE_METHOD(Bench, "the gate makes one choice of the unspecified values", "[kernel][gate]") {
    const auto choosing = [](std::int64_t choice) {
        return Counterexample{.unspecified = std::pair(choice, Term())};
    };
    CHECK(gate_of(sequent({"1 div 0 >= 0"}, "1 div 0 = 0")).confirm(choosing(1)));
    for (const std::int64_t choice : {0, 1}) {
        CHECK_FALSE(gate_of(sequent({"1 div 0 = 0"}, "1 div 0 = 0")).confirm(choosing(choice)));
    }
    // A closed axiom is believed, unless it may be what fixes them.
    const Term beyond = term("forall i : Z | i > 100 @ i div 0 = 0");
    CHECK(gate_of(sequent({}, "1 = 2"), {beyond}).confirm({}));
    CHECK_FALSE(gate_of(sequent({}, "101 div 0 = 0"), {beyond}).confirm(choosing(0)));
    CHECK_FALSE(gate_of(sequent({}, "1000 div 0 = 0"),
                        {term("exists i : Z @ i * i = 1000000 & i div 0 = 0 & i > 0")})
                    .confirm(choosing(1)));
}

TEST_CASE_METHOD(Bench, "the gate takes only a theorem of what it asked", "[kernel][gate]") {
    const Gate gate = gate_of(sequent({"forall i : Z @ (i + x) mod 2 < 2"}, "x > 0"));
    const auto with_x = [&](int number) {
        return Counterexample{{{term("x"), Value::of_number(number)}}};
    };
    const Gate::Confirmer honest = [&](const Sequent& condition) { return prove(condition); };
    CHECK_FALSE(gate.confirm(with_x(0)));
    CHECK(gate.confirm(with_x(0), honest));
    CHECK_FALSE(
        gate.confirm(with_x(0), [&](const Sequent&) { return prove(sequent({}, "true")); }));
}

TEST_CASE("No claim is refuted that its `where` clauses and axioms make true", "[gate][random]") {
    ClaimSource families(7);
    int refuted_twins = 0;
    for (int trial = 0; trial < 36; ++trial) {
        const Claims family = families.next();
        std::string text = family.declarations + "\nlemma truth: " + family.truth + "\n";
        text += family.falsehood.empty() ? "" : "lemma twin: " + family.falsehood + "\n";
        INFO(text);
        const report::Report report = tests::verify_text(text, "input.angel", {"--timeout", "0.5"});
        REQUIRE(report.errors.empty());
        CHECK(tests::item_named(report, "truth").status != report::Status::Refuted);
        if (!family.falsehood.empty()) {
            const report::Status twin = tests::item_named(report, "twin").status;
            CHECK(twin != report::Status::Verified);
            refuted_twins += twin == report::Status::Refuted ? 1 : 0;
        }
    }
    CHECK(refuted_twins >= 5);
}

TEST_CASE("The parts of a counterexample may give their types different sizes", "[gate]") {
    const report::Report report =
        tests::verify_text("type T\ntype U\nconst u, v, w : U where u /= v & v /= w & u /= w\n"
                           "lemma two: exists s, t : T @ s /= t\n");
    CHECK(tests::item_named(report, "two").status == report::Status::Refuted);
}

TEST_CASE("A bound variable has one name in the obligation and in its counterexample", "[gate]") {
    const report::Report report = tests::verify_text(
        "const k : Z where k = 5\nlemma shadow: k > 0 => forall k : Z | k < 1 @ k /= 0\n");
    const report::ObligationResult& refuted = tests::item_named(report, "shadow").obligations.at(0);
    CHECK_THAT(refuted.formula, Catch::Contains("forall k1 : Z"));
    CHECK(refuted.counterexample == std::vector<NamedValue>{{"k", "5"}, {"k1", "0"}});
}

TEST_CASE("A condition is discharged only by a theorem from the other conditions", "[gate]") {
    const Term p = logic::variable("p", logic::Type::boolean());
    const Term q = logic::variable("q", logic::Type::boolean());
    const Term either = logic::either(p, q);
    Gate gate(Rules::split({.local = {p, either}, .goal = logic::boolean(false)}), 0);
    const auto from = [either](Term hypothesis) {
        return Rules::assume({.local = {hypothesis}, .goal = either}).value();
    };
    CHECK_THROWS_AS(gate.discharge(from(either)), Refused);
    CHECK_THROWS_AS(gate.discharge(from(q)), Refused);
    CHECK_THROWS_AS(gate.discharge(Rules::oracle({.goal = either}, "a guess")), Refused);
    gate.discharge(from(p));
    CHECK(gate.claim().hypotheses == Terms{p});
}

TEST_CASE_METHOD(Bench, "a root is a value only where its polynomial changes sign", "[kernel]") {
    const auto refutes = [&](std::string_view goal, std::vector<Root> roots) {
        return gate_of(sequent({}, goal))
            .confirm({.roots = std::move(roots)},
                     [&](const Sequent& condition) {
                         return Rounds(session, {}, condition).by_portfolio(50);
                     })
            .has_value();
    };
    const Term r = term("r");
    const Root of_two{r, {1, 0, -2}, 1, 2};
    CHECK(refutes("r * r /= 2", {of_two}));
    CHECK_FALSE(refutes("r * r /= 3", {of_two}));
    // Nothing meets these descriptions, so anything follows from them.
    CHECK_FALSE(refutes("r * r >= 0", {{r, {1, 0, 2}, -1, 1}}));
    CHECK_FALSE(refutes("r * r >= 0", {{r, {1, 0, -2}, 2, 1}}));
    CHECK_FALSE(refutes("x * x /= 2", {{term("x"), {1, 0, -2}, 1, 2}}));
}
