#include "engine/b/goals.hpp"

#include "engine/b/identity_reading.hpp"
#include "logic/sets/notation.hpp"
#include "logic/terms/build.hpp"
#include "obligations/prover.hpp"

#include <algorithm>
#include <map>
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

obligations::ObligationPtr obligation_of(const Sequent& sequent, const Fallback& fallback,
                                         const NarrowIdentity& narrow) {
    const logic::Term shown = logic::implies(logic::conjunction(sequent.local), sequent.goal);
    const auto procedure = [sequent, fallback, narrow](Prover& prover) {
        const auto decide = [&](const Sequent& claim) {
            return fallback ? with_rules(prover, claim, fallback)
                            : obligations::sets::decide(prover, claim);
        };
        Verdict verdict = decide(sequent);
        if (const std::optional<Sequent> other =
                verdict.outcome == Outcome::Proved ? narrow.reading_of(sequent) : std::nullopt;
            other && decide(*other).outcome != Outcome::Proved) {
            verdict.notes.emplace_back(NarrowIdentity::notice);
            verdict.warnings.emplace_back(NarrowIdentity::notice);
        }
        return verdict;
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
    std::map<const obligations::sets::SharedHypotheses*, NarrowIdentity> readings;
    for (const Goal& goal : group.goals) {
        const NarrowIdentity& narrow =
            readings.try_emplace(goal.sequent.shared.get(), goal.sequent.shared).first->second;
        item.steps.push_back({.label = std::to_string(item.steps.size() + 1),
                              .line = goal.line,
                              .source = goal.tag,
                              .owes = {{.obligation = obligation_of(goal.sequent, fallback, narrow),
                                        .kind = goal.tag,
                                        .recorded = goal.recorded}}});
    }
    return item;
}

} // namespace

Task task_of(GoalGroup group, const std::string& file, Fallback fallback) {
    Task task{.name = group.name, .line = group.line, .independent_steps = group.goals.size()};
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
