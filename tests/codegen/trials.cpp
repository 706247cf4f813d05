// usage: uriel_trials FILE COUNT NAME...
// Draws inputs for the programs, and prints what the interpreter makes of each. A trial is a line
// with the name and the arguments, parted by tabs; the final state; and an empty line.
#include "driver/proving.hpp"
#include "engine/semantics/running/contract.hpp"
#include "engine/semantics/testing/inputs.hpp"
#include "engine/tactics/development.hpp"
#include "frontend/angel/module.hpp"
#include "logic/deep_stack.hpp"
#include "logic/limits.hpp"

#include <algorithm>
#include <iostream>
#include <sstream>

namespace uriel::tests {
namespace {

using engine::semantics::Contract;
using engine::semantics::Dice;
using logic::Domain;
using logic::Number;
using logic::Value;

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
        if (!program.run({.arguments = arguments, .fuel = 30'000}, state).empty()) {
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

void try_item(const frontend::angel::NamedItem& item, const engine::Task& task, int count,
              obligations::Prover& prover) {
    const auto development = item.as<engine::Development>();
    const Contract contract = development ? Contract{development->scope, development->specification}
                                          : *item.as<Contract>();
    const auto program = task.executable(prover);
    logic::Terms used = engine::semantics::terms_in(
        engine::Program::sequence({contract.specification, contract.code}));
    const auto space =
        engine::semantics::input_space(contract.scope, contract.specification.pre(), used);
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
            value = drawn % 2 == 0 || dice.one_in(2) ? with_extremes(value, declared.domain, dice)
                                                     : value;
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

int run_trials(const std::vector<std::string>& words) {
    frontend::Diagnostics errors;
    const auto module = frontend::angel::read_module(frontend::read_source(words.at(1), errors));
    driver::Proving proving({.timeout_seconds = 2, .jobs = 1});
    for (const frontend::angel::NamedItem& item : module.items) {
        const auto task = std::ranges::find_if(module.tasks, [&](const engine::Task& each) {
            return each.executable && each.name == item.name;
        });
        if (std::find(words.begin() + 3, words.end(), item.name) != words.end() &&
            task != module.tasks.end() && task->line == item.place.line) {
            try_item(item, *task, std::stoi(words.at(2)), proving.prover());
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
