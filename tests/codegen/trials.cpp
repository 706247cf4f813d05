// usage: uriel_trials FILE COUNT CACHE NAME...
// Draws inputs for the programs, and prints what the interpreter makes of each. A trial is a line
// with the name and the arguments, parted by tabs; the final state; and an empty line. For a
// module it has a sequence of calls, and their results.
#include "codegen/selection.hpp"
#include "codegen/subject.hpp"
#include "driver/proving.hpp"
#include "engine/modules/simulation.hpp"
#include "engine/semantics/running/contract.hpp"
#include "engine/semantics/testing/inputs.hpp"
#include "frontend/angel/triple.hpp"
#include "logic/deep_stack.hpp"
#include "logic/limits.hpp"
#include "logic/terms/build.hpp"

#include <algorithm>
#include <iostream>
#include <sstream>

namespace uriel::tests {
namespace {

using engine::semantics::Contract;
using engine::semantics::Dice;
using frontend::angel::Module;
using frontend::angel::NamedItem;
using logic::Domain;
using logic::Number;
using logic::Value;

constexpr std::uint64_t fuel = 30'000;

/// With some integers moved to an end of their machine type, or past those of all machine types.
Value with_extremes(Value value, const Domain& domain, Dice& dice) {
    if (domain.type().is(logic::TypeKind::Int) && dice.one_in(2)) {
        const bool is_machine = Domain::built_in(domain.name()).has_value();
        const bool is_signed = !domain.name().starts_with('U');
        const int bits = is_machine ? std::stoi(domain.name().substr(is_signed ? 3 : 4))
                                    : dice.among<int>({32, 64, 65, 130});
        const Number end = Number(2).pow(is_signed ? bits - 1 : bits);
        const Number step = dice.between(0, 3) / 2;
        return Value::of_number(dice.one_in(2) ? end - 1 - step : (is_signed ? -end : 0) + step);
    }
    const bool is_array = domain.type().is(logic::TypeKind::Array);
    const bool has_fields =
        value.kind() == logic::ValueKind::Data || value.kind() == logic::ValueKind::Tuple;
    for (std::size_t position = 0; (is_array || has_fields) && position < value.size();
         ++position) {
        const Domain part =
            is_array ? domain.element() : domain.fields(*value.number().to_int64())[position];
        value.item(position) = with_extremes(value.items()[position], part, dice);
    }
    return value;
}

/// Inputs that the interpreter refuses, or that take it long, are left out.
void try_input(engine::Executable& program, const std::string& name,
               const std::vector<obligations::NamedValue>& arguments) {
    std::ostringstream state;
    try {
        if (!program.run({.arguments = arguments, .fuel = fuel}, state).empty()) {
            return;
        }
    } catch (const engine::CannotRun&) {
        return;
    } catch (const logic::LimitExceeded&) {
        return;
    }
    std::cout << name;
    for (const auto& [variable, value] : arguments) {
        std::cout << '\t' << variable << '=' << value;
    }
    std::cout << '\n' << state.str() << '\n';
}

/// With all the constants that its callees need; and whether it uses a module.
std::pair<engine::semantics::InputSpace, bool> space_of(const Module& file, const NamedItem& item,
                                                        const engine::Task& task,
                                                        obligations::Prover& prover) {
    codegen::Subject subject;
    if (item.kind == "procedure") {
        const engine::ProcedurePtr procedure = file.environment.scope.callee(item.name)->procedure;
        const engine::Scope scope = procedure->origin->item->built(prover)->bodies[0].scope;
        subject = codegen::subject_of(item.name, engine::as_client(procedure, scope));
    } else {
        const auto correctness = task.derive(prover).correctness;
        subject = correctness ? codegen::subject_of(item.name, correctness)
                              : codegen::subject_of(item.name,
                                                    frontend::angel::filled_triple(item, prover));
    }
    subject = codegen::standing_alone(subject, file.source->path(), prover);
    const Contract& contract = subject.contract;
    subject.reached.append_range(engine::semantics::terms_in(contract.specification));
    return {engine::semantics::input_space(contract.scope, contract.specification.pre(),
                                           subject.reached),
            !subject.home.modules().empty()};
}

void try_program(const Module& file, const NamedItem& item, const engine::Task& task, int count,
                 obligations::Prover& prover) {
    const auto program = task.executable(prover);
    const auto [space, uses_modules] = space_of(file, item, task, prover);
    engine::semantics::Inputs inputs(space, prover, 1);
    Dice dice(1);
    for (int drawn = 0; drawn < count; ++drawn) {
        std::optional<logic::Valuation> input = drawn < 3 ? inputs.next() : inputs.next_by_chance();
        if (!input) {
            return;
        }
        std::vector<obligations::NamedValue> arguments = space.describe(*input);
        // Later values are larger still.
        if (std::ranges::any_of(arguments,
                                [](const auto& each) { return each.value.size() > 1000; })) {
            return;
        }
        try_input(*program, item.name, arguments);
        for (const logic::Declaration& declared : space.names) {
            Value& value = input->at(declared.name);
            // The interpreter does not make an array of a module's state until it is used.
            const bool may_size_state = uses_modules && declared.name.is(logic::Op::Constant) &&
                                        declared.domain == Domain::natural();
            if (!may_size_state && (drawn % 2 == 0 || dice.one_in(2))) {
                value = with_extremes(value, declared.domain, dice);
            }
        }
        if (const auto extreme = space.describe(*input); extreme != arguments) {
            try_input(*program, item.name, extreme);
        }
        if (drawn % 4 == 0 &&
            std::erase_if(arguments, [&](const auto&) { return dice.one_in(3); }) > 0) {
            try_input(*program, item.name, arguments);
        }
    }
}

/// Draws calls whose preconditions hold, by the module's specification.
std::vector<engine::PlannedCall> plan_calls(engine::Simulation& simulation,
                                            const logic::Valuation& constants,
                                            engine::semantics::ValueSource& source) {
    using enum engine::Simulation::Outcome;
    std::vector<engine::PlannedCall> calls;
    engine::Simulation::State state{constants};
    auto last = simulation.start(state, source, fuel);
    const std::size_t procedures = simulation.procedures().size();
    for (int tries = 0; tries < 24 && procedures > 0 && (last == Agrees || last == NotCalled);
         ++tries) {
        engine::PlannedCall call{source.dice().below(procedures)};
        logic::Valuation known = constants;
        source.rescale();
        bool is_drawn = true;
        for (const auto& [passing, declared] :
             simulation.procedures()[call.procedure]->parameters) {
            if (passing == engine::Passing::Result) {
                continue;
            }
            const std::optional<Value> value = source.draw(declared.domain, known);
            is_drawn = is_drawn && value;
            if (is_drawn) {
                known[declared.name] = call.arguments[declared.name] =
                    source.dice().one_in(4) ? with_extremes(*value, declared.domain, source.dice())
                                            : *value;
            }
        }
        last = is_drawn ? simulation.call(state, call, source, fuel) : NotCalled;
        if (last == Agrees) {
            calls.push_back(std::move(call));
        }
    }
    return calls;
}

/// Runs them as one program, in which each argument is a variable of its own.
void try_calls(const engine::LinkedModule& module,
               const std::vector<engine::ProcedurePtr>& headings,
               const std::vector<engine::PlannedCall>& calls, logic::Valuation values,
               std::string words) {
    engine::Declarations variables;
    std::vector<engine::Program> statements;
    std::vector<std::pair<std::string, logic::Term>> results;
    for (const engine::PlannedCall& call : calls) {
        words += '\t' + engine::unqualified(headings[call.procedure]->name);
        logic::Terms arguments;
        for (const engine::Parameter& parameter : headings[call.procedure]->parameters) {
            const logic::Term formal = parameter.name();
            arguments.push_back(logic::variable("argument" + std::to_string(variables.size()) + "'",
                                                formal.type()));
            variables.push_back({arguments.back(), Domain(formal.type())});
            if (parameter.is_input()) {
                values[arguments.back()] = call.arguments.at(formal);
                words += '\t' + formal.name() + '=' + call.arguments.at(formal).to_string();
            }
            if (parameter.is_output()) {
                results.emplace_back(formal.name(), arguments.back());
            }
        }
        statements.push_back(
            engine::Program::call(module.procedures[call.procedure]->name, arguments));
    }
    const engine::semantics::Interpreter interpreter(
        module.with.closed(engine::Program::sequence(statements)),
        module.with.scope.with_variables(variables));
    const engine::semantics::Run run = interpreter.run(values, {fuel});
    if (run.ending == engine::semantics::Ending::Final) {
        std::cout << words << '\n';
        for (const auto& [name, variable] : results) {
            std::cout << name << " = " << run.state.at(variable).to_string() << '\n';
        }
        std::cout << '\n';
    }
}

void try_module(const Module& file, const NamedItem& item, int count, obligations::Prover& prover) {
    const engine::ImplementationPtr code = codegen::implementation_for(file, item, prover).value();
    engine::Simulation simulation(code, file.source->path(), prover);
    const engine::LinkedModule linked = engine::link(code, file.source->path(), prover);
    engine::semantics::Inputs inputs(simulation.constants(), prover, 1);
    engine::semantics::ValueSource source(1, simulation.constants().landmarks);
    std::optional<logic::Valuation> constants;
    for (int drawn = 0; drawn < count; ++drawn) {
        constants = inputs.next().or_else([&] { return constants; });
        if (!constants) {
            return;
        }
        std::string words = item.name;
        for (const auto& [name, value] : simulation.constants().describe(*constants)) {
            words += '\t' + name + '=' + value;
        }
        try_calls(linked, simulation.procedures(), plan_calls(simulation, *constants, source),
                  *constants, words);
    }
}

int run_trials(const std::vector<std::string>& words) {
    frontend::Diagnostics errors;
    const frontend::SourcePtr source = frontend::read_source(words.at(1), errors);
    Module module = frontend::angel::read_module(source);
    module.source = source;
    const int count = std::stoi(words.at(2));
    // The cache has what the holes were filled with when the file was compiled.
    driver::Proving proving({.timeout_seconds = 10, .jobs = 1, .cache_folder = words.at(3)});
    for (const NamedItem& item : module.items) {
        const auto task = std::ranges::find_if(module.tasks, [&](const engine::Task& each) {
            return each.executable && each.name == item.name && each.line == item.place.line;
        });
        if (!codegen::has_code(item) ||
            std::find(words.begin() + 4, words.end(), item.name) == words.end()) {
            continue;
        }
        if (task == module.tasks.end() ||
            (item.kind == "module" &&
             !codegen::implementation_for(module, item, proving.prover()))) {
            std::cout << item.name << "\nonly a specification\n\n";
        } else if (item.kind == "module") {
            try_module(module, item, count, proving.prover());
        } else {
            try_program(module, item, *task, count, proving.prover());
        }
    }
    return 0;
}

} // namespace
} // namespace uriel::tests

int main(int count, char** words) {
    int status = 0;
    uriel::logic::with_deep_stack(
        [&] { status = uriel::tests::run_trials({words, words + count}); });
    return status;
}
