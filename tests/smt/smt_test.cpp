#include "logic/terms/build.hpp"
#include "smt/solvers/pool.hpp"
#include "tests/support/angel.hpp"

#include <catch2/catch.hpp>

using namespace uriel;
using namespace uriel::smt;

namespace {

logic::Terms terms(std::initializer_list<const char*> texts) {
    static const tests::Vocabulary words("x, y, z : Z; r : R; p : Bool; s, t : T", "type T");
    logic::Terms parsed;
    for (const char* text : texts) {
        parsed.push_back(words.term(text));
    }
    return parsed;
}

Answer check(const Query& query, Method method) {
    return Pool().check(Script(query), {method, 1000}, deadline_after(60));
}

} // namespace

TEST_CASE("a script holds no name of the user's", "[smt]") {
    const auto script_for = [](const char* name) {
        return Script({{logic::less(logic::variable(name, logic::Type::integer()),
                                    logic::numeral(-2))}})
            .text;
    };
    CHECK(script_for("x") == "(declare-fun c0 () Int)\n(assert (< c0 (- 2)))\n");
    CHECK(script_for("|) (assert false) (") == script_for("x"));
}

TEST_CASE("every method gives cores and values", "[smt]") {
    const Method method =
        GENERATE(Method::Z3Matching, Method::Z3Models, Method::Z3Simplex, Method::Z3Linear,
                 Method::Z3Default, Method::Cvc5, Method::Cvc5Enumerating);
    const Answer unsat = check({terms({"x > 3"}), terms({"y > 0", "x < 2"})}, method);
    CHECK(unsat.status == Status::Unsat);
    CHECK(unsat.solver == (is_z3(method) ? "z3" : "cvc5"));
    CHECK(unsat.core == std::vector<std::size_t>{1});

    const Answer sat = check({terms({"x + 7 = 0", "3 * r = 0 - 1", "not p", "s /= t"}),
                              {},
                              terms({"x", "r", "p", "s", "t", "s"})},
                             method);
    REQUIRE(sat.status == Status::Sat);
    std::string values;
    for (const auto& value : sat.values) {
        values += value.value().to_string() + " ";
    }
    CHECK(values == "-7 -1/3 false #0 #1 #0 ");
}

TEST_CASE("an answer with anything wrong in it is a fault", "[smt]") {
    const Script plain({terms({"p"})});
    CHECK(read_answer("unsat\n", plain).status == Status::Unsat);
    for (const char* text : {"", "(error \"x\")\nunsat\n", "unsat\n(error \"x\")\n", "unsat sat\n",
                             "unsatisfiable\n", "unsat)\n"}) {
        CHECK(read_answer(text, plain).status == Status::Fault);
    }
    const Script tracked({{}, terms({"p"})});
    CHECK(read_answer("unsat\n", tracked).status == Status::Fault);
    CHECK(read_answer("unsat\n(uses7)\n", tracked).status == Status::Fault);
}

TEST_CASE("a solver that is late is killed, and the pool goes on", "[smt]") {
    const Method method = GENERATE(Method::Z3Default, Method::Cvc5);
    Pool pool;
    const Script hard({terms({"x ^ 3 + y ^ 3 + z ^ 3 = 33"})});
    CHECK(pool.check(hard, {method, 1'000'000}, deadline_after(0.05)).status == Status::OutOfTime);
    CHECK(pool.check(Script({terms({"x < x"})}), {method, 100}, deadline_after(60)).status ==
          Status::Unsat);
    CHECK(pool.faults().empty());
}

TEST_CASE("one query leaves nothing behind for the next", "[smt]") {
    Pool pool;
    const auto status_of = [&](const char* text) {
        return pool.check(Script({terms({text})}), {}, deadline_after(60)).status;
    };
    CHECK(status_of("x < x") == Status::Unsat);
    CHECK(status_of("0 < r & r < 1") == Status::Sat);
    CHECK(status_of("0 < x & x < 1") == Status::Unsat);
}

TEST_CASE("nor does a long run of easy queries", "[smt]") {
    Pool pool;
    const auto status = [&](std::initializer_list<const char*> texts) {
        return pool.check(Script({terms(texts)}), {Method::Z3Linear, 40}, deadline_after(60))
            .status;
    };
    for (int round = 0; round < 20; ++round) {
        CHECK(status({"x > y", "y > x"}) == Status::Unsat);
        CHECK(status({"r > 0", "r < 1", "s /= t"}) == Status::Sat);
        CHECK(status({"x > 0", "x < 1"}) == Status::Unsat);
        CHECK(status({"p", "x > y"}) == Status::Sat);
    }
}

TEST_CASE("the limit on effort still holds after a long run of easy queries", "[smt]") {
    constexpr int holes = 6;
    Query crowded;
    logic::Terms pigeons;
    for (int count = 0; count <= holes; ++count) {
        const logic::Term next =
            logic::variable("p" + std::to_string(count), logic::Type::integer());
        crowded.assertions.push_back(logic::at_most(logic::numeral(1), next));
        crowded.assertions.push_back(logic::at_most(next, logic::numeral(holes)));
        for (const logic::Term other : pigeons) {
            crowded.assertions.push_back(logic::make(logic::Op::Ne, {next, other}));
        }
        pigeons.push_back(next);
    }
    Pool pool;
    for (int count = 0; count < 30; ++count) {
        REQUIRE(pool.check(Script({terms({"x < x"})}), {Method::Z3Linear, 40}, deadline_after(60))
                    .status == Status::Unsat);
    }
    const Method method = GENERATE(Method::Z3Linear, Method::Z3Matching, Method::Z3Default);
    const Answer answer = pool.check(Script(crowded), {method, 1}, deadline_after(60));
    CHECK(answer.status == Status::Unknown);
    CHECK(answer.effort_spent);
}
