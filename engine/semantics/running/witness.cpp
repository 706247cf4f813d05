#include "engine/semantics/running/witness.hpp"

#include "engine/program/code.hpp"
#include "engine/program/names.hpp"
#include "engine/semantics/running/showing.hpp"
#include "engine/semantics/testing/trials.hpp"
#include "logic/terms/build.hpp"

#include <fmt/format.h>

namespace uriel::engine::semantics {
namespace {

/// Nothing if a value is missing, or is not seen to lie in its type.
std::optional<Run> replayed(const Witness& witness, const Interpreter& code) {
    std::size_t choices = 0;
    std::size_t starts = 0;
    bool is_faithful = true;
    RunOptions options{witness.fuel};
    options.choose = [&](std::size_t alternatives) {
        return choices < witness.choices.size() ? witness.choices[choices++] % alternatives : 0;
    };
    options.starting_values = [&](const logic::Domain& domain) {
        const logic::Term local = logic::variable("local", domain.type());
        is_faithful = is_faithful && starts < witness.starts.size() &&
                      declared_types_in(domain.type()).empty() &&
                      value_of(domain.contains(local), {{local, witness.starts[starts]}}) ==
                          logic::Value::of_bool(true);
        return is_faithful ? std::vector{witness.starts[starts++]} : std::vector<logic::Value>();
    };
    Run run = code.run(witness.input, options);
    return is_faithful ? std::optional(std::move(run)) : std::nullopt;
}

} // namespace

obligations::Verdict refutation_by(const Witness& witness, const Contract& contract,
                                   obligations::Prover& prover) {
    const Program code = collected(contract.code);
    const Program& statement = contract.specification;
    if (!statement.is(Form::Specification) || why_not_code(code) ||
        !free_procedures(code).empty() || !contract.scope.modules().empty()) {
        return {};
    }
    const InputSpace space = input_space(
        contract.scope, logic::both(contract.scope.known_of_constants(), statement.pre()),
        terms_in(Program::sequence({statement, code})));
    Judge judge(prover, space.facts);
    if (judge.holds(logic::conjunction(space.constraints()), witness.input) != true ||
        !is_possible(witness.input, contract.scope, prover)) {
        return {};
    }
    const std::optional<Run> run = replayed(witness, Interpreter(code, contract.scope));
    if (!run || run->ending == Ending::GivenUp ||
        (run->ending == Ending::Diverges && contract.is_partial)) {
        return {};
    }
    Fault fault = run->fault;
    if (run->ending == Ending::Final) {
        logic::Valuation both = run->state;
        for (const logic::Declaration& each : declared_in(contract.scope, Role::Variable)) {
            both[logic::initial_of(each.name)] = witness.input.at(each.name);
        }
        if (judge.holds(statement.post(), both) != false) {
            return {};
        }
        fault = {statement.line(), "the postcondition is false: the code ends with " +
                                       to_string(variables_of(run->state, contract.scope))};
    }
    return {.outcome = obligations::Outcome::Refuted,
            .by = "interpreter",
            .counterexample = space.describe(witness.input),
            .notes = {fmt::format("from this state, at line {}, {}", fault.line, fault.message)}};
}

} // namespace uriel::engine::semantics
