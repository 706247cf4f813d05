#include "obligations/sets/translation/triggers.hpp"

#include <algorithm>
#include <unordered_set>

namespace uriel::obligations::sets {
namespace {

constexpr std::size_t most_restatements = 3;

bool is_pattern(Term pattern, const Terms& variables) {
    if (logic::any_subterm(pattern,
                           [](Term part) { return b::is_predicate(part) || part.is(Op::Ite); })) {
        return false;
    }
    return pattern.is(Op::Symbol) &&
           std::ranges::all_of(variables, [pattern](Term x) { return logic::occurs(x, pattern); });
}

struct Arguments {
    bool plain = false; ///< some symbol takes the variable itself
    Terms shifted;
};

Arguments arguments_with(Term variable, Term body) {
    Arguments found;
    // One function at `i` and at `i + 1` would feed itself for ever.
    std::unordered_set<Term> matched_plainly;
    std::vector<std::pair<Term, Term>> shifts;
    logic::visit(body, [&](Term part) {
        for (const Term argument :
             part.is(Op::Symbol) ? part.children() : std::span<const Term>()) {
            if (argument.loose() == 0 && isolate(variable, argument, variable)) {
                const Term place = logic::substitute(part, argument, variable);
                if (argument == variable) {
                    found.plain = true;
                    matched_plainly.insert(place);
                } else {
                    shifts.emplace_back(argument, place);
                }
            }
        }
        return !is_ground(part);
    });
    for (const auto& [argument, place] : shifts) {
        if (!matched_plainly.contains(place) && std::ranges::count(found.shifted, argument) == 0) {
            found.shifted.push_back(argument);
        }
    }
    return found;
}

} // namespace

Term triggered(const Terms& variables, Term body, const Terms& patterns) {
    if (body.is(Op::True)) {
        return body;
    }
    for (const Term pattern : patterns) {
        if (is_pattern(pattern, variables)) {
            body = logic::make(Op::Trigger, {body, pattern});
        }
    }
    return logic::forall(variables, body);
}

Term with_plain_arguments(const Terms& variables, Term body, Scope& scope) {
    Terms statements;
    bool keep_original = true;
    for (std::size_t i = 0; i < variables.size(); ++i) {
        const Term variable = variables[i];
        const Arguments found =
            variable.type().is(TypeKind::Int) ? arguments_with(variable, body) : Arguments();
        for (const Term argument : found.shifted) {
            if (statements.size() == most_restatements) {
                break;
            }
            Scope::Frame frame(scope);
            Terms renamed = variables;
            renamed[i] = frame.variable(variable.type());
            const Terms values{renamed[i], *isolate(variable, argument, renamed[i])};
            statements.push_back(
                logic::forall(renamed, logic::substitute(body, Terms{argument, variable}, values)));
            keep_original = keep_original && found.plain;
        }
    }
    if (keep_original) {
        statements.push_back(logic::forall(variables, body));
    }
    return all(statements);
}

Terms unmatchable_instances(Term formula, const Terms& names, Scope& scope) {
    constexpr std::size_t most_instances = 6;
    if (!formula.is(Op::Forall) || formula.body().is(Op::Trigger)) {
        return {};
    }
    Scope::Frame frame(scope);
    const Term body = frame.open(formula).body;
    Terms unmatched = frame.variables();
    logic::visit(body, [&unmatched](Term part) {
        if (part.is(Op::Symbol) && part.loose() == 0) {
            std::erase_if(unmatched, [part](Term x) { return logic::occurs(x, part); });
        }
        return !is_ground(part);
    });
    Terms instances;
    for (const Term name : names) {
        if (unmatched.size() == 1 && name.type() == unmatched[0].type() &&
            instances.size() < most_instances) {
            Terms others = frame.variables();
            std::erase(others, unmatched[0]);
            instances.push_back(logic::forall(others, logic::substitute(body, unmatched[0], name)));
        }
    }
    return instances;
}

} // namespace uriel::obligations::sets
