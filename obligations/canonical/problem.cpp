#include "obligations/canonical/problem.hpp"

#include "obligations/canonical/generic_facts.hpp"
#include "obligations/canonical/renamer.hpp"

#include <algorithm>

namespace uriel::obligations {

using namespace logic;

namespace {

/// The order in which things were declared must not reach the solvers.
template <typename Item, typename Formula>
std::vector<Item> by_shape(const std::vector<Item>& items, Renamer& renamer, Formula formula_of) {
    std::vector<std::pair<std::size_t, std::size_t>> order;
    for (const Item& item : items) {
        order.emplace_back(renamer.shape(formula_of(item)), order.size());
    }
    std::sort(order.begin(), order.end());
    std::vector<Item> sorted;
    for (const auto& entry : order) {
        sorted.push_back(items[entry.second]);
    }
    return sorted;
}

} // namespace

std::pair<Problem, Origins> canonicalise(const Obligation& obligation, const Slice& slice,
                                         const Standing& standing, bool keeps_refuted) {
    Renamer renamer;
    Problem problem{.formula = renamer.rename(obligation.formula)};
    Origins origins;
    if (obligation.induction && obligation.formula.is(Op::Forall)) {
        problem.induction = renamer.rename(*obligation.induction);
    }
    for (const Term assumption : by_shape(slice.context, renamer, [](Term term) { return term; })) {
        problem.context.push_back(renamer.rename(assumption));
    }
    Terms formulas = slice.context;
    formulas.push_back(obligation.formula);
    for (const FactPtr& fact :
         by_shape(slice.statements, renamer, [](const FactPtr& each) { return each->statement; })) {
        if (const Outcome outcome = standing(fact); outcome != Outcome::Refuted || keeps_refuted) {
            for (const Term statement : instances_for(*fact, formulas)) {
                problem.statements.push_back(
                    {renamer.rename(statement), fact->kind == FactKind::Axiom,
                     outcome == Outcome::Proved, outcome == Outcome::Refuted});
                origins.statements.push_back(fact);
            }
        }
    }
    for (const auto& [original, canonical] : renamer.names()) {
        origins.names.push_back(original);
        problem.names.push_back(canonical);
    }
    origins.types = renamer.types();
    std::unordered_map<const Function*, FactPtr> definitions;
    for (const FactPtr& fact : obligation.facts) {
        if (fact->kind == FactKind::Definition) {
            definitions.emplace(fact->function, fact);
        }
    }
    const auto stands = [&](const Function* function) {
        const FactPtr& definition = definitions[&function->origin()];
        return definition && standing(definition) == Outcome::Proved;
    };
    for (const auto& [original, canonical] : renamer.functions()) {
        origins.functions.push_back(original);
        origins.definitions.push_back(definitions[&original->origin()]);
        problem.functions.push_back(canonical);
        // One of a group ends only if all do.
        if (original->is_intrinsic ||
            (stands(original) && std::ranges::all_of(original->group, stands))) {
            problem.definitions.insert(canonical);
        }
    }
    return {std::move(problem), std::move(origins)};
}

std::string opened_name(std::size_t position) {
    return "o" + std::to_string(position);
}

std::vector<Piece> Problem::pieces() const {
    std::vector<Piece> found = split(formula, [](const Binding& binding, const Terms& earlier) {
        return variable(opened_name(earlier.size()), binding.type);
    });
    for (Piece& piece : found) {
        piece.hypotheses.insert(piece.hypotheses.end(), context.begin(), context.end());
    }
    return found;
}

kernel::Sequent Problem::sequent() const {
    auto theory = std::make_shared<kernel::Theory>(kernel::Theory{definitions});
    for (const Statement& statement : statements) {
        theory->statements.push_back({statement.formula, statement.is_axiom});
    }
    return {nullptr, context, formula, std::move(theory)};
}

std::string Problem::identity() const {
    Problem plain = *this;
    plain.definitions.clear();
    for (Statement& statement : plain.statements) {
        statement.stands = true;
    }
    return plain.key();
}

std::string Problem::key() const {
    Terms parts{formula, induction.value_or(boolean(true)),
                symbol("context", context, Type::boolean())};
    for (const Statement& statement : statements) {
        const char* const kind = statement.is_axiom     ? "axiom"
                                 : statement.stands     ? "lemma"
                                 : statement.is_refuted ? "refuted"
                                                        : "unproved";
        parts.push_back(symbol(kind, Terms{statement.formula}, Type::boolean()));
    }
    for (const Function* function : functions) {
        const Terms parameters = function->parameter_names();
        Terms definition{boolean(definitions.contains(function)), function->body,
                         function->measure.value_or(boolean(true)), function->accepts(parameters),
                         function->yields(bound(0, function->result.type()), parameters)};
        definition.insert(definition.end(), parameters.begin(), parameters.end());
        parts.push_back(symbol(function->name, definition, function->result.type()));
    }
    return serialise(parts);
}

} // namespace uriel::obligations
