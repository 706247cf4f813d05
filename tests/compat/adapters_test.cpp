// The prover's parts as release 0.1 offered them.
#include "obligations/counterexamples/refuter.hpp"
#include "obligations/prover.hpp"
#include "obligations/sets/counterexamples/refutation.hpp"
#include "obligations/sets/strategy/open_case.hpp"
#include "obligations/sets/translation/translation.hpp"
#include "obligations/strategy/cases.hpp"
#include "obligations/strategy/conjectures.hpp"
#include "obligations/strategy/extrema.hpp"
#include "obligations/strategy/induction.hpp"
#include "obligations/strategy/strategy.hpp"
#include "tests/support/angel.hpp"

#include <catch2/catch.hpp>

using namespace uriel;
using namespace uriel::obligations;

namespace {

struct Released {
    tests::Vocabulary words{
        "x, n : Z; a : array of Z",
        "function fac(k : N) : N = if k = 0 then 1 else k * fac(k - 1) decreases k"};
    Dispatcher solvers{{}};
    Session session{solvers, 20};
    const logic::Function& fac = words.term("fac(n)").function();
    Definitions definitions{&fac};
    Background background{&session, &definitions};

    [[nodiscard]] Term term(std::string_view text) const { return words.term(text); }
};

} // namespace

TEST_CASE_METHOD(Released, "A goal is proved by the released strategies", "[compat]") {
    Background with_lemmas = background;
    with_lemmas.statements = {term("n > 0"), term("x > 3")};
    CHECK(Goal(with_lemmas, {}, term("x > 1")).by_rounds(1).value().statements ==
          std::vector<std::size_t>{1});
    CHECK_FALSE(Goal(background, {}, term("x > 1")).by_portfolio(5));

    int tried = 0;
    Goal inductive(background, {term("n >= 0")}, term("fac(n) >= 1"));
    CHECK(prove_by_induction(inductive, 2, tried));
    CHECK(tried > 0);
    Goal branching(background, {}, term("(if x > 0 then x else 1 - x) > 0"));
    CHECK(prove_by_cases(branching, 2, 2));
    Goal greatest(background, {term("n > 0")}, term("max{i : Z | 0 <= i < n @ a[i]} >= a[0]"));
    CHECK(prove_by_extrema(greatest, [](Goal& part) { return part.by_rounds(2); }));
    CHECK_FALSE(discover_lemmas(fac, background, {}).empty());
    CHECK(induction_hypothesis({term("n")}, term("n"), term("fac(n) > x")) ==
          term("forall m : Z | 0 <= m < n @ fac(m) > x"));
}

TEST_CASE_METHOD(Released, "A saturation, a refuter and a problem work as released", "[compat]") {
    Sequent sequent(definitions, {term("n > 0")}, term("fac(n) = n * fac(n - 1)"));
    Saturation saturation(sequent, {});
    CHECK(saturation.advance());
    const smt::Script script(saturation.query(Arithmetic::Linear, Quantifiers::Plain));
    CHECK(session.check(script, std::array{smt::Attempt()}).status == smt::Status::Unsat);

    const std::optional<Refutation> refutation =
        Refuter(background, {{term("x > 1000")}, term("x > 1001")}).by_model(30);
    CHECK(refutation.value().counterexample.values.at(term("x")).to_string() == "1001");
    CHECK(solve({.formula = term("x > 1 => x > 0")}, session, Depth::First).outcome ==
          Outcome::Proved);
    CHECK(Generator(Terms{term("x")}).value(Type::boolean()).kind() == logic::ValueKind::Bool);
}

TEST_CASE("The set prover's parts work as released", "[compat]") {
    const Term set = logic::variable("S", Type::set(Type::integer()));
    const Term x = logic::variable("x", Type::integer());
    const Terms facts{sets::finite(set), sets::in(x, set)};
    const Term goal = sets::le(one(), sets::card(set));
    Prover prover;
    sets::Session session(prover, 10);
    sets::Premises premises;
    premises.assume(facts);
    CHECK(sets::OpenCase({{}, goal}, premises).attempt(sets::first_round(), session));

    const sets::Problem problem{facts, goal};
    const Terms assertions =
        sets::translate(problem, sets::failures_of(problem).at(0), facts, sets::Detail::Usual);
    CHECK(session.ask({{assertions}}, 5).status == smt::Status::Unsat);
    CHECK(
        sets::refute(premises, facts, sets::le(sets::num(2), sets::card(set)), {}).value().size() ==
        2);
}
