#include "engine/semantics/testing/input_space.hpp"

#include "engine/program/names.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/function.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>
#include <iterator>
#include <set>
#include <unordered_set>
#include <utility>

namespace uriel::engine::semantics {

namespace {

using logic::Declaration;
using logic::Op;
using logic::Term;
using logic::Terms;
using logic::Valuation;

/// Also the constants that only the functions applied mention.
Terms names_reached(Terms terms) {
    for (const logic::Function* function : logic::functions_reached(terms)) {
        const Terms parameters = function->parameter_names();
        for (const Term name : logic::free_names(logic::both(
                 function->accepts(parameters), logic::equal(function->body, function->body)))) {
            if (name.is(Op::Constant)) {
                terms.push_back(name);
            }
        }
    }
    Terms names = logic::free_names(terms);
    for (Term& name : names) {
        name = name.is(Op::Initial) ? logic::current_of(name) : name;
    }
    return names;
}

/// What the scope takes for granted beside the types.
Terms assumptions_of(const Scope& scope, const Declarations& declared) {
    Terms mentions;
    std::unordered_set<Term> types;
    for (const Declaration& each : declared) {
        mentions.push_back(logic::equal(each.name, each.name));
        for (const Term part : logic::conjuncts(each.domain.contains(each.name))) {
            types.insert(part);
        }
    }
    Terms granted = scope.obligation(logic::conjunction(mentions)).context;
    for (const obligations::FactPtr& fact : scope.facts()) {
        if (fact->kind == obligations::FactKind::Axiom) {
            granted.push_back(fact->statement);
        }
    }
    granted = logic::conjuncts(logic::conjunction(granted));
    std::erase_if(granted, [&](Term part) { return types.contains(part); });
    return granted;
}

std::vector<logic::Number> numerals_in(const Terms& terms) {
    std::set<logic::Number> found;
    logic::visit(terms, [&](Term term) {
        if (term.is(Op::Numeral)) {
            found.insert(term.number());
        }
        return true;
    });
    return {found.begin(), found.end()};
}

} // namespace

Terms InputSpace::name_terms() const {
    Terms terms;
    for (const Declaration& declared : names) {
        terms.push_back(declared.name);
    }
    return terms;
}

Terms InputSpace::constraints() const {
    Terms formulas;
    for (const Declaration& declared : names) {
        formulas.push_back(declared.domain.contains(declared.name));
    }
    formulas.insert(formulas.end(), conditions.begin(), conditions.end());
    std::erase(formulas, logic::boolean(true));
    return formulas;
}

std::vector<obligations::NamedValue> InputSpace::describe(const Valuation& state) const {
    std::vector<obligations::NamedValue> values;
    for (const Declaration& declared : names) {
        values.push_back({declared.name.name(), state.at(declared.name).to_string()});
    }
    return values;
}

std::vector<Equation> InputSpace::equations() const {
    const Terms inputs = name_terms();
    std::vector<Equation> found;
    for (const Term part : logic::conjuncts(logic::conjunction(conditions))) {
        for (std::size_t side = 0; part.is(Op::Eq) && side < 2; ++side) {
            const bool is_input = std::count(inputs.begin(), inputs.end(), part[side]) > 0;
            if (is_input && !logic::occurs(part[side], part[1 - side])) {
                found.push_back({part[side], part[1 - side]});
            }
        }
    }
    return found;
}

InputSpace input_space(const Scope& scope, Term precondition, Terms used) {
    const Declarations declared = declared_in(scope);
    Terms pending = assumptions_of(scope, declared);
    InputSpace space{{}, {}, scope.facts()};
    std::unordered_set<Term> reached;
    const Terms variables = names_of(declared_in(scope, Role::Variable));
    used.insert(used.end(), variables.begin(), variables.end());
    used.push_back(precondition);
    for (Terms fresh = used; !fresh.empty();) {
        for (const Term name : names_reached(std::exchange(fresh, {}))) {
            const Meaning* meaning = scope.find(name);
            if (meaning != nullptr && reached.insert(name).second) {
                const logic::Domain& domain = meaning->declaration.domain;
                fresh.push_back(domain.contains(name));
                // The bounds of a machine integer are landmarks.
                std::ranges::copy(subsets_of(domain), std::back_inserter(used));
            }
        }
        std::erase_if(pending, [&](Term assumption) {
            const Terms names = names_reached({assumption});
            const bool bears = std::any_of(names.begin(), names.end(),
                                           [&](Term name) { return reached.contains(name); });
            if (bears) {
                space.conditions.push_back(assumption);
                fresh.push_back(assumption);
                used.push_back(assumption);
            }
            return bears;
        });
    }
    std::copy_if(declared.begin(), declared.end(), std::back_inserter(space.names),
                 [&](const Declaration& each) { return reached.contains(each.name); });
    space.conditions.push_back(precondition);
    space.landmarks = numerals_in(used);
    return space;
}

} // namespace uriel::engine::semantics
