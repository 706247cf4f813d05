// For each rule, a use that proves something true, and a misuse that would prove something false.
#include "logic/sets/operators.hpp"
#include "logic/terms/substitute.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/kernel/set_branch.hpp"
#include "obligations/kernel/set_rules.hpp"
#include "tests/obligations/kernel/support.hpp"

#include <catch2/catch.hpp>

using namespace uriel;
using namespace uriel::obligations;
using namespace uriel::obligations::kernel;
using logic::sets::SetOp;
using tests::Bench;

namespace {

const Type integer = Type::integer();

/// The first name that any rule makes for a sequent without such names.
Term first_name(const char* stem) {
    return logic::eigenvariable(stem, integer, 1);
}

bool is_closed(Branch& branch, Session& session) {
    smt::Answer answer;
    return branch
        .close(branch.leaf(Arithmetic::Native, {}, false), session, std::array{smt::Attempt()},
               answer)
        .has_value();
}

void add_givens(Branch& branch) {
    for (const Terms& formulas : {branch.form().negated_goal(), branch.form().hypotheses()}) {
        for (const Term formula : formulas) {
            branch.add_given(formula);
        }
    }
}

} // namespace

TEST_CASE_METHOD(Bench, "assume takes only what the hypotheses give", "[kernel]") {
    CHECK(Rules::assume(sequent({"p & x < y"}, "x < y")));
    CHECK(Rules::assume(sequent({"p or q", "x < y"}, "q & x < y or p")));
    CHECK(Rules::assume(sequent({"p", "p => q"}, "q & x <= x")));
    CHECK(Rules::assume(sequent({}, "p or not p")));
    CHECK_FALSE(Rules::assume(sequent({"p or q"}, "p")));
    CHECK_FALSE(Rules::assume(sequent({"q", "p => q"}, "p")));
    CHECK_FALSE(Rules::assume(sequent({"p => q"}, "q")));
    CHECK_FALSE(Rules::assume(sequent({}, "(p => p) & p")));
    CHECK_FALSE(Rules::assume(sequent({}, "p or not q")));
    CHECK_FALSE(Rules::assume(sequent({}, "x < x")));
}

TEST_CASE_METHOD(Bench, "an inference takes only theorems of its own premises", "[kernel]") {
    const Sequent claim = sequent({"x > 1"}, "x > 0");
    const Inference cut = Rules::cut(claim, term("x > 5"));
    const Theorem rest = *prove(cut.premises()[1]);
    CHECK_FALSE(prove(cut.premises()[0]));
    CHECK_THROWS_AS(cut.conclude({rest}), Refused);
    CHECK_THROWS_AS(cut.conclude({rest, rest}), Refused);
    CHECK_THROWS_AS(cut.conclude({*prove(sequent({"x > 6"}, "x > 5")), rest}), Refused);

    Sequent with_axiom = cut.premises()[0];
    with_axiom.theory = std::make_shared<Theory>(Theory{.statements = {{term("x > 6"), true}}});
    const Theorem from_axiom = *Rounds(session, {{0}}, with_axiom).by_rounds(1);
    CHECK(from_axiom.statements() == std::vector<std::size_t>{0});
    CHECK_THROWS_AS(cut.conclude({from_axiom, rest}), Refused);
    CHECK(closes(Rules::cut(claim, term("x >= 1"))));
}

TEST_CASE_METHOD(Bench, "weakening adds no hypothesis", "[kernel]") {
    CHECK(closes(Rules::weaken(sequent({"p", "x > 1"}, "x > 0"), {term("x > 1")})));
    CHECK_THROWS_AS(Rules::weaken(sequent({"p"}, "x > 0"), {term("x > 1")}), Refused);
}

TEST_CASE_METHOD(Bench, "a missing case leaves a premise that cannot be proved", "[kernel]") {
    const Terms signs{term("x > 0"), term("x < 0")};
    CHECK(closes(Rules::cases(sequent({"x /= 0"}, "abs(x) > 0"), signs)));
    CHECK_FALSE(closes(Rules::cases(sequent({}, "abs(x) > 0"), signs)));
    CHECK(closes(Rules::ways(sequent({"x <= 0", "x >= 0"}, "x = 0"), signs)));
    CHECK_FALSE(closes(Rules::ways(sequent({"x <= 0"}, "x = 0"), {signs[0]})));
    CHECK(closes(Rules::on_condition(sequent({}, "(if p then 1 else 2) > 0"), term("p"))));
    CHECK_FALSE(closes(Rules::on_condition(sequent({}, "(if p then 1 else 0) > 0"), term("p"))));
}

TEST_CASE_METHOD(Bench, "no rule takes a loose variable or a private name", "[kernel]") {
    const Sequent claim = sequent({"forall i : Z @ i > x"}, "forall i : Z @ i > 0");
    const Term bad = GENERATE(logic::bound(0, integer), logic::local("%0", integer),
                              logic::private_symbol("prefix0", {}, integer));
    CHECK_THROWS_AS(Rules::cut(claim, positive(bad)), Refused);
    CHECK_THROWS_AS(Rules::cases(claim, {positive(bad)}), Refused);
    CHECK_THROWS_AS(Rules::ways(claim, {positive(bad)}), Refused);
    CHECK_THROWS_AS(Rules::on_condition(claim, positive(bad)), Refused);
    CHECK_THROWS_AS(Rules::instantiate(claim, claim.local[0], {bad}), Refused);
    CHECK_THROWS_AS(Rules::generalise(claim, {bad}, "g"), Refused);
    CHECK_THROWS_AS(Branch(claim.with(positive(bad))), Refused);
    CHECK_THROWS_AS(Branch(claim).add_instance(claim.local[0], {bad}), Refused);
}

TEST_CASE_METHOD(Bench, "a name that a rule makes is fresh, however the sequent's are spelt",
                 "[kernel]") {
    SECTION("split") {
        CHECK_FALSE(closes(Rules::split(
            sequent({}, "forall i : Z @ i > 0").with(positive(first_name("opened"))))));
        CHECK(closes(Rules::split(sequent({"x > 0"}, "forall i : Z | i > x @ i > 1 & i > 0"))));
    }
    SECTION("choose") {
        const Sequent claim =
            sequent({"exists i : Z @ i > 0"}, "true").for_goal(positive(first_name("w")));
        CHECK_FALSE(closes(Rules::choose(claim, claim.local[0], "w")));
    }
    SECTION("generalise") {
        const Sequent claim = sequent({}, "x > 0").with(positive(first_name("g")));
        CHECK_FALSE(closes(Rules::generalise(claim, {term("x")}, "g")));
        CHECK(closes(Rules::generalise(sequent({"x * y > 1"}, "x * y > 0"), {term("x * y")}, "g")));
    }
    SECTION("induction") {
        CHECK_FALSE(closes(Rules::induction(
            sequent({}, "forall i : Z @ i > 0").with(positive(first_name("inductive"))), zero())));
    }
    SECTION("the normal form") {
        CHECK_FALSE(
            prove(sequent({}, "forall i : Z @ i > 0").with(positive(first_name("witness")))));
    }
    SECTION("a name of the theory") {
        Sequent claim = sequent({}, "forall i : Z @ i > 0");
        claim.theory = std::make_shared<Theory>(
            Theory{.statements = {{positive(first_name("witness")), true}}});
        CHECK_FALSE(Rounds(session, {{0}}, claim).by_rounds(2));
    }
    SECTION("a witness, after an instance at its name to be") {
        Branch branch(sequent({"forall i : Z @ a[i] > 0"}, "p"));
        branch.add_instance(branch.form().hypotheses()[0], {first_name("witness")});
        CHECK(branch.add_witness(branch.form().hypotheses()[0]).names[0] != first_name("witness"));
    }
}

TEST_CASE_METHOD(Bench, "only a hypothesis is instantiated, and within its range", "[kernel]") {
    const Sequent claim =
        sequent({"forall i : Z | i > 0 @ a[i] > 0", "exists i : Z @ a[i] = 7"}, "a[1] > 0");
    CHECK(Rules::instantiate(claim, claim.local[0], {one()}).premise().local.back() ==
          term("1 > 0 => a[1] > 0"));
    CHECK_THROWS_AS(Rules::instantiate(claim, term("forall i : Z @ a[i] > 0"), {one()}), Refused);
    CHECK_THROWS_AS(Rules::instantiate(claim, claim.local[1], {one()}), Refused);
    CHECK_THROWS_AS(Rules::instantiate(claim, claim.local[0], {term("r")}), Refused);
    CHECK_THROWS_AS(Rules::instantiate(claim, claim.local[0], {}), Refused);
    // A branch looks only at the body, so it takes no quantifier that has a range.
    CHECK_THROWS_AS(Branch(claim).add_instance(claim.local[0], {zero()}), Refused);
    CHECK_THROWS_AS(Branch(claim).add_witness(claim.local[1]), Refused);
}

TEST_CASE_METHOD(Bench, "one witness does not serve for all values that it depends on",
                 "[kernel]") {
    const Sequent claim = sequent(
        {"forall i : Z @ exists j : Z @ j > i", "forall i : Z | i > x @ exists j : Z @ j = y"},
        "false");
    CHECK_THROWS_AS(Rules::choose(claim, claim.local[0], "w"), Refused);
    CHECK(Rules::choose(claim, claim.local[1], "w").names().size() == 1);
    CHECK_THROWS_AS(Rules::choose(claim, term("exists j : Z @ j < j"), "w"), Refused);
    CHECK_THROWS_AS(Rules::choose(sequent({"p"}, "q"), term("p"), "w"), Refused);
}

TEST_CASE_METHOD(Bench, "an induction gains nothing from a measure that does not fall",
                 "[kernel]") {
    const Term i = logic::bound(0, integer);
    const Sequent falling = sequent({"a[0] > 0", "forall i : Z | i > 0 @ a[i] > a[i - 1]"},
                                    "forall i : Z | i >= 0 @ a[i] > 0");
    CHECK(closes(Rules::induction(falling, i)));
    CHECK_FALSE(closes(Rules::induction(falling, zero())));

    // Each element is positive if the next is, but there is no last.
    const Sequent endless = sequent({"forall i : Z @ a[i] >= a[i + 1]"}, "forall i : Z @ a[i] > 0");
    for (const Term measure : {i, -i, zero(), term("n") - i}) {
        CHECK_FALSE(closes(Rules::induction(endless, measure)));
    }
    // A measure over the name that the rule is about to make would fall at every step.
    CHECK_FALSE(closes(Rules::induction(endless, first_name("inductive") - i + 1)));
    CHECK_THROWS_AS(Rules::induction(endless, logic::coerce(i, Type::real())), Refused);
    CHECK_THROWS_AS(Rules::induction(endless, logic::bound(1, integer)), Refused);
    const Term as_real = logic::make(logic::Op::Floor, {logic::bound(0, Type::real())});
    CHECK_THROWS_AS(Rules::induction(endless, as_real), Refused);
    CHECK_THROWS_AS(Rules::induction(sequent({}, "exists i : Z @ i < i"), i), Refused);
}

TEST_CASE_METHOD(Bench, "a schema must be of the table, and of its own subject", "[kernel]") {
    const Term greatest = term("max{i : Z | 0 <= i < n @ a[i]}");
    const Sequent claim = sequent({"n > 0"}, "max{i : Z | 0 <= i < n @ a[i]} >= a[0] + x ^ y");
    const Schema& bound = *schema_named("an extremum is a bound");
    Schema forged = bound;
    forged.instance = [](Term, Term) { return logic::boolean(false); };

    CHECK(Rules::schema(claim, bound, greatest).premise().local.back().is(Op::Forall));
    CHECK_THROWS_AS(Rules::schema(claim, forged, greatest), Refused);
    CHECK_THROWS_AS(Rules::schema(claim, bound, term("max{i : Z | 0 <= i @ i}")), Refused);
    CHECK_THROWS_AS(Rules::schema(claim, bound, term("sum{i : Z | 0 <= i < n @ a[i]}")), Refused);
    CHECK_THROWS_AS(
        Rules::schema(claim, *schema_named("a length is not negative"), term("length(a)")),
        Refused);

    Branch branch(claim);
    add_givens(branch);
    const Term met = branch.normalise(greatest);
    CHECK_FALSE(branch.add_schema(bound, met, met).conjuncts.empty());
    CHECK_THROWS_AS(branch.add_schema(forged, met, met), Refused);
    CHECK_THROWS_AS(
        branch.add_schema(*schema_named("a length is not negative"), term("x ^ y"), term("x ^ y")),
        Refused);
    CHECK_THROWS_AS(branch.add_schema(bound, term("max{i : Z | 0 <= i < y @ i}"),
                                      term("max{i : Z | 0 <= i < y @ i}")),
                    Refused);
}

TEST_CASE_METHOD(Bench, "a theorem depends on the lemma that it assumes", "[kernel]") {
    Sequent claim = sequent({}, "x > 0");
    CHECK_THROWS_AS(Rules::statement(claim, 0), Refused);
    claim.theory = std::make_shared<Theory>(Theory{{}, {{term("p")}, {term("x > 0")}}});
    CHECK_THROWS_AS(Rules::statement(claim, 2), Refused);
    const Inference assumed = Rules::statement(claim, 1);
    CHECK(assumed.conclude({Rules::assume(assumed.premise()).value()}).statements() ==
          std::vector<std::size_t>{1});
}

TEST_CASE_METHOD(Bench, "a function is unfolded only if the theory defines it", "[kernel]") {
    Sequent claim = sequent({"n > 0"}, "down(n) = down(n - 1)");
    const Term call = term("down(n)");
    Branch branch(claim);
    add_givens(branch);
    CHECK_THROWS_AS(
        branch.add_schema(*schema_named("one more unfolding of a function"), call, call), Refused);
    CHECK_FALSE(prove(claim));
    CHECK_FALSE(prove(sequent({}, "down(3) = 0")));
    claim.theory = std::make_shared<Theory>(Theory{{&call.function()}});
    CHECK(prove(claim));
}

TEST_CASE_METHOD(Bench, "a branch asserts and learns only what holds on it", "[kernel]") {
    Branch branch(sequent({"x + y > 1", "y < 0"}, "x > 9"));
    add_givens(branch);
    CHECK_THROWS_AS(branch.add_given(logic::boolean(false)), Refused);
    CHECK_THROWS_AS(branch.learn(term("x <= 0")), Refused);
    CHECK_THROWS_AS(branch.add_statement(0), Refused);
    // An instance holds only if its quantifier does.
    const Term absurd = term("forall i : Z @ a[i] < a[i]");
    CHECK(branch.add_instance(absurd, {zero()}) == logic::boolean(false));
    CHECK_FALSE(is_closed(branch, session));
    CHECK_FALSE(branch.absurd());

    Branch other(sequent({"p or q", "p => x > 9", "q => x > 10"}, "x > 9"));
    add_givens(other);
    CHECK(is_closed(other, session));
    smt::Answer answer;
    CHECK_THROWS_AS(branch.close(other.leaf(Arithmetic::Native, {}, false), session,
                                 std::array{smt::Attempt()}, answer),
                    Refused);
}

TEST_CASE_METHOD(Bench, "an oracle shows in every theorem that rests on it", "[kernel]") {
    const Inference cut = Rules::cut(sequent({}, "x > 0"), term("x > 5"));
    const Theorem theorem =
        cut.conclude({Rules::oracle(cut.premises()[0], "a friend"), *prove(cut.premises()[1])});
    CHECK(theorem.oracles() == std::vector<std::string>{"a friend"});
}

TEST_CASE_METHOD(Bench, "the rules of set theory keep to their side conditions", "[kernel][sets]") {
    using namespace obligations::sets;
    const Term set = logic::variable("S", Type::set(integer));
    const Term x = term("x");
    const Sequent claim{nullptr, {finite(set), in(x, set)}, le(num(2), card(set))};
    const sets::Lemmas::Row& sizes = *sets::Lemmas::row_named("the size of a set");

    SECTION("they take no operator that they do not know") {
        const Sequent counting = sequent({}, "max{i : Z | 0 <= i < 2 @ 1} = 2");
        CHECK_THROWS_AS(SetBranch(counting, {}), Refused);
        CHECK_THROWS_AS(SetRules::failures(counting), Refused);
        CHECK_THROWS_AS(SetRules::evaluate(sequent({}, "down(1) = 0"), {}, 1000), Refused);
    }
    SECTION("a branch asserts only hypotheses, and lemmas about what it has met") {
        SetBranch branch(claim, {});
        CHECK_THROWS_AS(branch.add_lemmas(sizes, {card(set)}), Refused);
        branch.deny_goal();
        CHECK(branch.add_lemmas(sizes, {card(set)}).formulas > 0);
        CHECK_THROWS_AS(branch.add_lemmas(*sets::Lemmas::row_named("the least or greatest member"),
                                          {card(set)}),
                        Refused);
        const sets::Lemmas::Row forged = sizes;
        CHECK_THROWS_AS(branch.add_lemmas(forged, {card(set)}), Refused);
        CHECK_THROWS_AS(branch.assert_hypothesis(claim.goal), Refused);
        CHECK_THROWS_AS(branch.specialise(term("forall i : Z @ i < i"), x), Refused);
        CHECK_THROWS_AS(
            branch.consider(make(SetOp::Enumeration, {logic::private_constant("1.0.0", integer)})),
            Refused);
        CHECK_FALSE(branch.absurd());
    }
    SECTION("evaluation covers all the values that the hypotheses leave") {
        const Term digit = in(x, interval(num(0), num(9)));
        CHECK(SetRules::evaluate({nullptr, {digit}, le(x, num(9))}, {}, 10'000));
        CHECK_FALSE(SetRules::evaluate({nullptr, {digit}, le(x, num(8))}, {}, 10'000));
        CHECK_FALSE(SetRules::evaluate({nullptr, {}, le(x, num(9))}, {digit}, 10'000));
    }
    SECTION("the names and types that they make are new") {
        const Sequent some = sequent({"exists i : Z @ i > 0"}, "false");
        const Term witness =
            logic::free_names(
                SetRules::premises(some, Premises::Functions::Replaced).inference.premise().local)
                .at(0);
        CHECK_THROWS_AS(
            SetRules::premises(some.for_goal(lt(num(0), witness)), Premises::Functions::Replaced),
            Refused);

        const auto carrier =
            std::make_shared<const Hypotheses>(nullptr, Terms{in(set, make(SetOp::Fin1, {set}))});
        const std::optional<Inference> sorts = SetRules::sorts({carrier, {}, in(x, set)});
        REQUIRE(sorts);
        const Term one_member =
            eq(card(logic::sets::universe(sorts->premise().goal[0].type())), num(1));
        CHECK_FALSE(SetRules::sorts({carrier, {one_member}, eq(card(set), num(1))}));
    }
}
