#include "engine/program/printer.hpp"
#include "engine/program/rules.hpp"
#include "engine/semantics/denotation/denotation.hpp"
#include "engine/semantics/interpreter/interpreter.hpp"
#include "logic/limits.hpp"
#include "logic/terms/build.hpp"
#include "tests/support/random_programs.hpp"

#include <algorithm>

#include <catch2/catch.hpp>

namespace uriel::tests {
namespace {

using namespace engine;
using namespace engine::denotation;
using namespace logic;
using semantics::Ending;

constexpr Carrier carrier{.most_states = 400};

/// Calls `check` on so many well-formed random programs, with their denotations.
template <typename Check> void for_random(Repertoire repertoire, int count, const Check& check) {
    RandomPrograms random(7, carrier);
    while (count > 0) {
        const Scope scope = random.scope();
        const Program program = random.program(scope, repertoire, 3);
        if (program.parts().empty() || malformation(program, scope)) {
            continue;
        }
        INFO(to_string(program));
        try {
            const StateSpace space(scope, carrier);
            check(program, scope, space, denote(program, space));
            --count;
        } catch (const LimitExceeded&) {
            continue;
        }
    }
}

State number_of(const Valuation& valuation, const StateSpace& space) {
    State state = 0;
    for (const auto& slot : space.slots()) {
        state = slot->with_value(state, valuation.at(slot->name)).value();
    }
    return state;
}

Choices by_interpreter(const semantics::Interpreter& interpreter, const StateSpace& space,
                       State start) {
    // No run that ends needs this much, so a run that is given up recurs for ever.
    semantics::RunOptions options{.fuel = 3000};
    options.starting_values = [](const Domain& domain) { return carrier.values(domain); };
    States finals;
    for (const semantics::Run& run : interpreter.all(space.valuation(start), options).runs) {
        if (run.ending != Ending::Final) {
            return Choices::abort();
        }
        finals.push_back(number_of(run.state, space));
    }
    return Choices::any_of(finals);
}

TEST_CASE("the denotation of code is what the interpreter does", "[denotation]") {
    std::size_t aborting = 0;
    std::size_t several = 0;
    for_random(Repertoire::Code, 300,
               [&](const Program& program, const Scope& scope, const StateSpace& space,
                   const Denotation& meaning) {
                   if (scope.find("X") != nullptr) {
                       return;
                   }
                   const semantics::Interpreter interpreter(program, scope);
                   for (State state = 0; state < space.size(); ++state) {
                       if (space.is_possible(state)) {
                           REQUIRE(by_interpreter(interpreter, space, state).sets() ==
                                   meaning[state].sets());
                           aborting += meaning[state].aborts() ? 1 : 0;
                           several +=
                               !meaning[state].aborts() && meaning[state].sets()[0].size() > 1;
                       }
                   }
               });
    CHECK(aborting > 100);
    CHECK(several > 20);
}

TEST_CASE("programs of if and while are deterministic", "[denotation]") {
    std::size_t ending = 0;
    for_random(Repertoire::While, 300,
               [&](const Program&, const Scope&, const StateSpace&, const Denotation& meaning) {
                   for (const Choices& choices : meaning) {
                       if (!choices.aborts()) {
                           REQUIRE((choices.sets().size() == 1 && choices.sets()[0].size() == 1));
                           ++ending;
                       }
                   }
               });
    CHECK(ending > 1000);
}

TEST_CASE("a loop means the same as its unfolding", "[denotation]") {
    RandomPrograms random(8, carrier);
    for_random(
        Repertoire::Specifications, 100,
        [&](const Program& body, const Scope& scope, const StateSpace& space, const Denotation&) {
            const Term test = random.formula(scope, 10);
            const Program loop = Program::while_loop(test, body);
            const Program unfolded =
                Program::if_then_else(test, Program::sequence({body, loop}), Program());
            REQUIRE(denote(loop, space) == denote(unfolded, space));
        });
}

TEST_CASE("specifications, blocks and loops have the meanings of the calculus", "[denotation]") {
    const Domain whole(Type::integer());
    const Term x = variable("x", Type::integer());
    const Term c = variable("c", Type::integer());
    const StateSpace space(Scope().with_variables({{x, whole}}), carrier);
    const auto from_zero = [&](const Program& program) { return denote(program, space)[1].sets(); };
    const Program copy = Program::assignment({x}, {c});
    using Sets = std::vector<States>;

    // The states 0, 1 and 2 are those in which x is -1, 0 and 1.
    CHECK(from_zero(Program::specification({x}, {}, at_most(initial_of(x), x))) == Sets{{1, 2}});
    CHECK(from_zero(Program::specification({x}, less(x, x), {})).empty());
    CHECK(from_zero(Program::coercion(less(x, x))) == Sets{States{}});
    CHECK(from_zero(Program::var_block({{c, whole}}, copy)) == Sets{{0, 1, 2}});
    CHECK(from_zero(Program::con_block({{c, Domain::natural()}}, copy)) == Sets{{1}, {2}});
    CHECK(from_zero(Program::while_loop(equal(x, x), Program())).empty());
    CHECK(from_zero(Program::assignment({x}, {make(Op::Div, {x, x})})).empty());

    const Denotation any = denote(Program::specification({x}, {}, {}), space);
    const Denotation none = denote(Program(), space);
    CHECK_FALSE(breach_of_refinement(any, none));
    CHECK(breach_of_refinement(none, any) == 0U);
}

} // namespace
} // namespace uriel::tests
