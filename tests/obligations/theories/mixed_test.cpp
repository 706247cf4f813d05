// Goals that need set theory and the theories of numbers at once.
#include "logic/sets/finite.hpp"
#include "logic/sets/notation.hpp"
#include "logic/text/printer.hpp"
#include "obligations/prover.hpp"
#include "obligations/sets/vocabulary.hpp"
#include "tests/obligations/sets/random_formulas.hpp"
#include "tests/support/angel.hpp"

#include <catch2/catch.hpp>

using namespace uriel;
using namespace uriel::obligations::sets;
using obligations::Outcome;

namespace {

struct Mixed {
    tests::Vocabulary words{
        "e, n : Z",
        "function fib(k : N) : N = if k < 2 then k else fib(k - 1) + fib(k - 2) decreases k"};
    Term e = words.term("e");
    Term n = words.term("n");
    Term set = logic::variable("S", Type::set(Type::integer()));
    Term more = make(SetOp::Union, {set, make(SetOp::Enumeration, {e})});
    const logic::Function& function = words.term("fib(e)").function();
    Term naturals = Scope().every_in(set, [](Term x) { return le(num(0), x); });

    [[nodiscard]] Term fib(Term x) const { return logic::apply(function, Terms{x}); }
    [[nodiscard]] Term total(Term over) const {
        return Scope().fold_over(Op::Sum, over, [this](Term x) { return fib(x); });
    }

    [[nodiscard]] obligations::Verdict decide(const Terms& hypotheses, Term goal) const {
        const auto definition = std::make_shared<obligations::Fact>(
            obligations::Fact{.kind = obligations::FactKind::Definition, .function = &function});
        return obligations::Prover().attempt({goal, hypotheses, {definition}});
    }
};

} // namespace

TEST_CASE_METHOD(Mixed, "A sum of fib over a set with one more member", "[prover][mixed]") {
    const Term unfolded = eq(total(more), total(set) + fib(e - num(1)) + fib(e - num(2)));
    CHECK(decide({finite(set), no(in(e, set)), le(num(2), e)}, unfolded).outcome ==
          Outcome::Proved);

    const obligations::Verdict twin = decide({finite(set), naturals, le(num(2), e)}, unfolded);
    REQUIRE(twin.outcome == Outcome::Refuted);
    CHECK(logic::sets::has_element(twin.values.at("S"), twin.values.at("e")));
}

TEST_CASE_METHOD(Mixed, "Each theory sees the terms that the other brings in", "[prover][mixed]") {
    const auto holds = [&](const Terms& hypotheses, Term goal) {
        return decide(hypotheses, goal).outcome;
    };
    // The set's lemma names a member, and the function's type bounds its value there.
    CHECK(holds({finite(set), naturals}, le(num(0), total(set))) == Outcome::Proved);
    CHECK(holds({finite(set), naturals}, le(num(1), total(set))) == Outcome::Refuted);
    // A size is the argument of a recursive function.
    CHECK(holds({finite(set), no(in(e, set)), le(num(1), card(set))},
                eq(fib(card(more)), fib(card(set)) + fib(card(set) - num(1)))) == Outcome::Proved);
    // A sum over an interval of B's is one that induction can go by.
    CHECK(holds({le(num(0), n)},
                eq(total(interval(num(0), n)), words.term("sum{i : Z | 0 <= i <= n @ fib(i)}"))) ==
          Outcome::Proved);
    CHECK(holds({le(num(0), n)},
                eq(total(interval(num(0), n)), words.term("sum{i : Z | 0 <= i < n @ fib(i)}"))) ==
          Outcome::Refuted);
}

TEST_CASE("The rounds prove nothing of sets that the evaluator finds false",
          "[prover][mixed][random]") {
    obligations::Prover prover({.solvers = obligations::SolverChoice::Z3, .timeout_seconds = 1});
    tests::RandomWorld world(5);
    world.grow(15);
    int proved = 0;
    for (const b::Operator& entry : b::operators()) {
        const std::optional<Term> term =
            entry.signature.empty() ? std::nullopt : world.use(entry.op);
        const Term claim = term ? world.claim_about(*term) : Term();
        const std::optional<bool> truth = b::Evaluator(world.values(), 20'000).holds(claim);
        if (!term || !truth) {
            continue;
        }
        INFO(b::to_b(claim));
        const Terms values = world.pinning(claim);
        CHECK(prover.attempt({*truth ? no(claim) : claim, values}).outcome != Outcome::Proved);
        proved +=
            prover.glance({*truth ? claim : no(claim), values}).outcome == Outcome::Proved ? 1 : 0;
    }
    CHECK(proved > 25);
}
