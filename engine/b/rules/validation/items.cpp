#include "engine/b/rules/validation/items.hpp"

#include "engine/b/rules/formulas/notation.hpp"
#include "engine/b/rules/validation/pitfalls.hpp"
#include "engine/b/rules/validation/validation.hpp"

namespace uriel::engine::b::rules {
namespace {

using logic::sets::IntegerBounds;
using obligations::Obligation;
using obligations::Prover;
using obligations::Verdict;

obligations::ObligationPtr obligation_of(const Rule& rule, std::function<Verdict(Prover&)> decide) {
    Obligation obligation;
    obligation.procedure = std::move(decide);
    obligation.oracle = "rule validation";
    obligation.notation = [formula = rule.formula] { return to_string(formula); };
    return std::make_shared<const Obligation>(std::move(obligation));
}

// Whether a rule is malformed can take a proof to tell, so all is decided while the item is made.
Item item_of(const Rule& rule, Prover& prover, const IntegerBounds& bounds) {
    Validation validation = validate(rule, prover, bounds);
    Step step;
    step.label = rule.name;
    step.line = rule.line;
    step.source = to_string(rule.formula);
    if (validation.failure.empty()) {
        const auto decided = [verdict = validation.verdict](Prover&) { return verdict; };
        step.owes.push_back({obligation_of(rule, decided), "", "the rule is sound"});
    } else {
        step.progress = Progress::Failed;
        step.failure = std::move(validation.failure);
    }
    Item item;
    item.file = rule.file;
    item.kind = "rule";
    item.name = rule.name;
    item.line = rule.line;
    item.steps.push_back(std::move(step));
    item.warnings = rule.warnings;
    item.warnings.insert(item.warnings.end(), validation.warnings.begin(),
                         validation.warnings.end());
    return item;
}

} // namespace

std::vector<Task> tasks_of(const Theory& theory, const IntegerBounds& bounds) {
    const std::vector<std::string> looping = loops(theory);
    std::vector<Task> tasks;
    for (Rule rule : theory) {
        if (!looping[tasks.size()].empty()) {
            rule.warnings.push_back(looping[tasks.size()]);
        }
        Task& task = tasks.emplace_back();
        task.name = rule.name;
        task.line = rule.line;
        task.derive = [rule, bounds](Prover& prover) { return item_of(rule, prover, bounds); };
    }
    return tasks;
}

obligations::FactPtr fact_of(const Rule& rule, const IntegerBounds& bounds,
                             const Assignment& same) {
    obligations::Fact fact;
    fact.kind = obligations::FactKind::Rule;
    fact.name = rule.name;
    for (const auto& [name, value] : same) {
        fact.name += " with " + written_name(name) + " as " + to_string(value);
    }
    fact.owes.push_back(obligation_of(rule, [rule, bounds, same](Prover& prover) {
        Validation validation = validate(rule, prover, bounds, same);
        validation.verdict.notes.insert(validation.verdict.notes.end(), validation.failure.begin(),
                                        validation.failure.end());
        return validation.verdict;
    }));
    return std::make_shared<const obligations::Fact>(std::move(fact));
}

} // namespace uriel::engine::b::rules
