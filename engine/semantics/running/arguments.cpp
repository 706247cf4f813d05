#include "engine/semantics/running/arguments.hpp"

#include "engine/items/executable.hpp"
#include "engine/program/names.hpp"
#include "engine/semantics/testing/judge.hpp"
#include "engine/semantics/testing/values.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"
#include "logic/text/printer.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::engine::semantics {

namespace {

using logic::Declaration;
using logic::Term;
using logic::TypeKind;
using logic::Valuation;
using logic::Value;

std::string example_of(logic::Type type) {
    switch (type.kind()) {
    case TypeKind::Bool: return "true";
    case TypeKind::Real: return "1.5";
    case TypeKind::Declared: return "#0";
    case TypeKind::Int: return "3";
    case TypeKind::Array:
        return type.element().is(TypeKind::Char)
                   ? "\"text\""
                   : fmt::format("[{0},{0}]", example_of(type.element()));
    default: {
        const std::vector<Value> values = a_few_values(logic::Domain(type));
        return values.empty() ? "..." : values.back().to_string();
    }
    }
}

void read_argument(const Scope& scope, const InputSpace& space,
                   const obligations::NamedValue& argument, Valuation& state) {
    const Meaning* meaning = scope.find(argument.name);
    if (meaning == nullptr) {
        std::vector<std::string> known;
        for (const Declaration& declared : space.names) {
            known.push_back('`' + declared.name.name() + '`');
        }
        throw CannotRun(fmt::format("`{}` is none of its variables or constants{}{}", argument.name,
                                    known.empty() ? "" : ", which are ", fmt::join(known, ", ")));
    }
    const Declaration& declared = meaning->declaration;
    const std::optional<Value> value = parse_value(argument.value, declared.name.type());
    if (!value) {
        throw CannotRun(fmt::format("`{0}` takes a value of type {1}, as in `{0}={2}`, not `{3}`",
                                    argument.name, logic::to_string(declared.domain),
                                    example_of(declared.name.type()), argument.value));
    }
    state[declared.name] = *value;
}

void infer_lengths(const logic::Domain& domain, const Value& value, Valuation& state) {
    if (domain.length() && domain.length()->is_name()) {
        const auto length = static_cast<std::int64_t>(value.items().size());
        state.emplace(*domain.length(), Value::of_number(length));
    }
    if (domain.type().is(TypeKind::Array) && !value.items().empty()) {
        infer_lengths(domain.element(), value.items().front(), state);
    }
}

void infer(const InputSpace& space, Valuation& state) {
    const std::vector<Equation> equations = space.equations();
    std::size_t known = 0;
    do {
        known = state.size();
        for (const Declaration& declared : space.names) {
            if (state.contains(declared.name)) {
                infer_lengths(declared.domain, state.at(declared.name), state);
            }
        }
        for (const Equation& equation : equations) {
            if (std::optional<Value> value = value_of(equation.value, state)) {
                state.emplace(equation.name, std::move(*value));
            }
        }
    } while (state.size() > known);
}

void require(const Scope& scope, std::span<const Term> terms, const Valuation& state) {
    for (const Term name : logic::free_names(terms)) {
        if (!state.contains(name)) {
            throw CannotRun(missing_argument(scope, name));
        }
    }
}

void check_type(const Scope& scope, const Declaration& declared, const Valuation& state) {
    logic::Terms mentioned = logic::free_names(declared.domain.contains(declared.name));
    std::erase(mentioned, declared.name);
    require(scope, mentioned, state);
    const std::optional<Value> fits = value_of(declared.domain.contains(declared.name), state);
    if (!fits || fits->truth()) {
        return;
    }
    std::string sizes;
    for (const Term name : mentioned) {
        sizes += fmt::format("{} {} = {}", sizes.empty() ? " with" : ",", name.name(),
                             state.at(name).to_string());
    }
    throw CannotRun(fmt::format("`{}` is {}, which is not in {}{}", declared.name.name(),
                                state.at(declared.name).to_string(),
                                logic::to_string(declared.domain), sizes));
}

void fill_array(const Scope& scope, const Declaration& declared, Valuation& state) {
    logic::Substitution sizes;
    for (const Term length : lengths_of(declared.domain)) {
        require(scope, {&length, 1}, state);
        const std::optional<Value> size = value_of(length, state);
        if (!size) {
            return;
        }
        sizes.emplace(length, logic::numeral(size->number()));
    }
    const std::vector<Value> values = a_few_values(engine::substitute(declared.domain, sizes));
    if (!values.empty()) {
        state[declared.name] = values.front();
        check_type(scope, declared, state);
    }
}

} // namespace

std::string missing_argument(const Scope& scope, Term name) {
    return fmt::format("the argument `{0}` is missing: give a value of type {1}, as in `{0}={2}`",
                       name.name(), logic::to_string(scope.domain_of(name)),
                       example_of(name.type()));
}

Valuation initial_state(const Scope& scope, const InputSpace& space,
                        const std::vector<obligations::NamedValue>& arguments,
                        const logic::Terms& outputs) {
    Valuation state;
    for (const obligations::NamedValue& argument : arguments) {
        read_argument(scope, space, argument, state);
    }
    infer(space, state);
    require(scope, {&space.conditions.back(), 1}, state);
    for (const Declaration& declared : space.names) {
        const bool is_output = std::count(outputs.begin(), outputs.end(), declared.name) > 0;
        if (state.contains(declared.name)) {
            check_type(scope, declared, state);
        } else if (is_output && declared.domain.length()) {
            fill_array(scope, declared, state);
        }
    }
    return state;
}

std::string unmet_condition(const InputSpace& space, const Valuation& state,
                            obligations::Prover& prover) {
    Judge judge(prover, space.facts);
    for (const Term& condition : space.conditions) {
        const bool is_precondition = &condition == &space.conditions.back();
        for (const Term part : logic::conjuncts(condition)) {
            const logic::Terms names = logic::free_names(part);
            const auto is_known = [&](Term name) { return state.contains(name); };
            if (!std::all_of(names.begin(), names.end(), is_known)) {
                continue;
            }
            const std::optional<bool> holds = judge.holds(part, state);
            if (holds != true) {
                return fmt::format("{} {}: `{}` {}",
                                   is_precondition ? "the precondition"
                                                   : "a condition on the constants",
                                   holds ? "does not hold" : "cannot be checked",
                                   logic::to_string(part), holds ? "is false" : "is undecided");
            }
        }
    }
    return {};
}

} // namespace uriel::engine::semantics
