// For each move of a ground leaf, a use that proves something true, and a misuse.
#include "logic/data/operators.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/function.hpp"
#include "obligations/kernel/ground_branch.hpp"
#include "tests/obligations/kernel/support.hpp"

#include <catch2/catch.hpp>

using namespace uriel;
using namespace uriel::obligations;
using namespace uriel::obligations::kernel;
using tests::Bench;

namespace {

bool is_closed(const GroundBranch& branch, Session& session) {
    smt::Answer answer;
    return branch.close(false, session, std::array{smt::Attempt()}, answer).has_value();
}

} // namespace

TEST_CASE_METHOD(Bench, "A ground instance holds only where its quantifier does", "[kernel]") {
    const char* const all = "forall k : Z | 0 <= k @ a[k] = 1";
    const auto proves = [&](Sequent claim, const char* value) {
        GroundBranch branch(std::move(claim));
        branch.add_instance(term(all), {term(value)});
        return is_closed(branch, session);
    };
    CHECK(proves(sequent({all}, "a[3] = 1"), "3"));
    CHECK_FALSE(proves(sequent({}, "a[3] = 1"), "3"));
    CHECK_FALSE(proves(sequent({all}, "a[-3] = 1"), "-3"));
    CHECK_FALSE(proves(sequent({"forall k : Z @ a[k] = 2"}, "a[3] = 1"), "3"));

    GroundBranch branch(sequent({}, "p"));
    CHECK_THROWS_AS(branch.add_instance(term(all), {term("r")}), Refused);
    CHECK_THROWS_AS(branch.add_instance(term(all), {}), Refused);
    CHECK_THROWS_AS(branch.add_instance(term("exists k : Z @ k = 1"), {term("2")}), Refused);
    CHECK_THROWS_AS(branch.add_statement(0), Refused);
}

TEST_CASE_METHOD(Bench, "A ground leaf unfolds what the theory defines, within its types",
                 "[kernel]") {
    const auto theory = std::make_shared<Theory>();
    theory->definitions.insert(&term("down(0)").function());
    const auto proves = [&](const char* goal, const char* call) {
        GroundBranch branch({.goal = term(goal), .theory = theory});
        branch.add_unfolding(term(call));
        return is_closed(branch, session);
    };
    CHECK(proves("down(0) = 0", "down(0)"));
    CHECK_FALSE(proves("down(-1) = down(-2)", "down(-1)"));
    CHECK_FALSE(proves("down(x) >= 0", "down(x)"));
    theory->definitions.clear();
    CHECK_THROWS_AS(proves("down(0) = 0", "down(0)"), Refused);
}

TEST_CASE_METHOD(Bench, "A ground leaf takes only true identities of products", "[kernel]") {
    GroundBranch branch(sequent({"n = y + 1"}, "x * n = x * y + x"));
    CHECK_FALSE(is_closed(branch, session));
    CHECK_THROWS_AS(branch.add_product(term("x"), term("y + 1"), term("x * y + 1")), Refused);
    branch.add_product(term("x"), term("y + 1"), term("x * y + x"));
    CHECK(is_closed(branch, session));
}

TEST_CASE_METHOD(Bench, "A size counts the constructors that have recursive fields", "[kernel]") {
    const logic::Domain self(logic::Datatype::self());
    const Type tree =
        logic::DataDeclaration::declare(
            {.name = "Fork",
             .constructors = {{"tip"},
                              {"fork",
                               {{"l", self}, {"k", logic::Domain(Type::integer())}, {"r", self}}}}})
            ->fresh_type();
    const Term tip = logic::construct(tree, "tip", {});
    const Term some = logic::variable("t", tree);
    const Term whole = logic::construct(tree, "fork", Terms{some, term("x"), tip});
    const auto proves = [&](Term goal) {
        GroundBranch branch({.goal = goal});
        branch.add_size(whole);
        branch.add_size(tip);
        return is_closed(branch, session);
    };
    CHECK(proves(logic::equal(size_of(whole), size_of(some) + 1)));
    CHECK(proves(positive(size_of(whole))));
    CHECK_FALSE(proves(positive(size_of(some))));
    CHECK_THROWS_AS(GroundBranch({.goal = term("p")}).add_size(some), Refused);
}
