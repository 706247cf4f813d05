#include "obligations/canonical/generic_facts.hpp"

#include "logic/data/generics.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>

namespace uriel::obligations {

using namespace logic;

namespace {

constexpr std::size_t most_instances = 8;

std::vector<Type> types_in(Terms formulas) {
    for (const Function* function : functions_reached(formulas)) {
        formulas.push_back(function->body);
    }
    std::vector<Type> types;
    logic::visit(formulas, [&](Term part) {
        if (std::ranges::count(types, part.type()) == 0) {
            types.push_back(part.type());
        }
        return true;
    });
    return types;
}

} // namespace

Terms instances_for(const Fact& fact, const Terms& formulas) {
    if (fact.type_parameters.empty()) {
        return {fact.statement};
    }
    TypeSubstitution unknowns;
    for (const Type parameter : fact.type_parameters) {
        unknowns.emplace(parameter, Type::unknown());
    }
    std::vector<Type> patterns;
    for (const Type type : types_in({fact.statement})) {
        patterns.push_back(substitute(type, unknowns));
    }
    // The more a pattern says, the better the choices that it suggests.
    std::stable_partition(patterns.begin(), patterns.end(),
                          [](Type pattern) { return !pattern.is(TypeKind::Unknown); });
    const std::vector<Type> present = types_in(formulas);
    std::vector<TypeSubstitution> choices(1);
    for (const Type pattern : patterns) {
        std::vector<TypeSubstitution> longer;
        for (const TypeSubstitution& choice : choices) {
            const std::size_t before = longer.size();
            for (const Type type :
                 substitute(pattern, choice).has_unknown() ? present : std::vector<Type>()) {
                if (TypeSubstitution trial = choice;
                    longer.size() < most_instances && unify(pattern, type, trial)) {
                    longer.push_back(std::move(trial));
                }
            }
            if (longer.size() == before) {
                longer.push_back(choice);
            }
        }
        choices = std::move(longer);
    }
    Terms instances;
    for (const TypeSubstitution& choice : choices) {
        TypeSubstitution arguments;
        for (const auto& [parameter, unknown] : unknowns) {
            const Type argument = substitute(unknown, choice);
            arguments.emplace(parameter, argument.has_unknown() ? parameter : argument);
        }
        instances.push_back(substitute_types(fact.statement, arguments));
    }
    return instances;
}

} // namespace uriel::obligations
