#include "engine/b/goals.hpp"

#include "logic/sets/notation.hpp"
#include "logic/terms/build.hpp"
#include "obligations/prover.hpp"

#include <algorithm>
#include <memory>

namespace uriel::engine::b {
namespace {

using obligations::Outcome;
using obligations::Prover;
using obligations::Verdict;
using obligations::sets::Sequent;

/// A goal that verified rules close need not wait for the solvers to use up their time.
Verdict with_rules(Prover& prover, const Sequent& sequent, const Fallback& fallback) {
    constexpr double first_share = 0.1;
    Verdict verdict = obligations::sets::decide(prover, sequent, {first_share});
    if (verdict.outcome != Outcome::Unproved) {
        return verdict;
    }
    verdict = fallback(prover, sequent, std::move(verdict));
    if (verdict.outcome == Outcome::Proved &&
        std::ranges::all_of(verdict.leans_on, [&](const obligations::FactPtr& rule) {
            return prover.standing(rule) == Outcome::Proved;
        })) {
        return verdict;
    }
    verdict = obligations::sets::decide(prover, sequent);
    return verdict.outcome == Outcome::Unproved ? fallback(prover, sequent, std::move(verdict))
                                                : verdict;
}

obligations::ObligationPtr obligation_of(const Sequent& sequent, const Fallback& fallback) {
    const logic::Term shown = logic::implies(logic::conjunction(sequent.local), sequent.goal);
    const auto procedure = [sequent, fallback](Prover& prover) {
        return fallback ? with_rules(prover, sequent, fallback)
                        : obligations::sets::decide(prover, sequent);
    };
    return std::make_shared<const obligations::Obligation>(
        obligations::Obligation{.formula = shown,
                                .procedure = procedure,
                                .notation = [shown] { return logic::sets::to_b(shown); },
                                .oracle = ""});
}

Item item_of(const GoalGroup& group, const std::string& file, const Fallback& fallback) {
    Item item{.file = file,
              .kind = "proof_obligation",
              .name = group.name,
              .line = group.line,
              .warnings = group.warnings,
              .claims_nothing = group.goals.empty()};
    for (const Goal& goal : group.goals) {
        item.steps.push_back(
            {.label = std::to_string(item.steps.size() + 1),
             .line = goal.line,
             .source = goal.tag,
             .owes = {{.obligation = obligation_of(goal.sequent, fallback), .kind = goal.tag}}});
    }
    return item;
}

} // namespace

Task task_of(GoalGroup group, const std::string& file, Fallback fallback) {
    Task task{.name = group.name, .line = group.line};
    task.derive = [group = std::move(group), file, fallback = std::move(fallback)](Prover& prover) {
        Item item = item_of(group, file, fallback);
        if (!group.goals.empty() &&
            obligations::sets::are_contradictory(prover, group.goals.front().sequent.shared)) {
            item.warnings.emplace_back("the hypotheses that these goals share are contradictory, "
                                       "so any goal would be proved");
        }
        return item;
    };
    return task;
}

} // namespace uriel::engine::b
