#include "engine/semantics/watching/reached_states.hpp"

#include "engine/laws/correctness.hpp"
#include "engine/program/code.hpp"
#include "engine/semantics/running/failing_run.hpp"
#include "engine/semantics/testing/claims.hpp"
#include "logic/limits.hpp"

#include <algorithm>

namespace uriel::engine::semantics {

namespace {

using obligations::Outcome;

/// With only what they owe that is unproved; none if something is refuted.
std::vector<Step> doubtful_steps(const Item& item, obligations::Prover& prover) {
    std::vector<Step> doubtful;
    for (const Step& step : item.steps) {
        std::vector<Owed> unproved;
        for (const Owed& owed : step.owes) {
            const Outcome outcome = prover.prove(owed.obligation).outcome;
            if (outcome == Outcome::Refuted) {
                return {};
            }
            if (outcome == Outcome::Unproved && owed.line == 0) {
                unproved.push_back(owed);
            }
        }
        if (!unproved.empty()) {
            doubtful.push_back({.line = step.line, .owes = std::move(unproved)});
        }
    }
    return doubtful;
}

Item with_verdict(Item item, const obligations::ObligationPtr& obligation,
                  const obligations::Verdict& verdict) {
    auto decided = std::make_shared<obligations::Obligation>(*obligation);
    decided->procedure = [verdict](obligations::Prover&) { return verdict; };
    decided->oracle.clear();
    for (Step& step : item.steps) {
        for (Owed& owed : step.owes) {
            if (owed.obligation == obligation) {
                owed.unaided = owed.unaided ? owed.unaided : obligation;
                owed.obligation = decided;
            }
        }
    }
    return item;
}

bool knows_its_runs(const Step& step) {
    return std::ranges::any_of(step.owes,
                               [](const Owed& owed) { return owed.in_a_run != nullptr; });
}

std::optional<Item> refuted_by_own_runs(const Item& item, const std::vector<Step>& doubtful,
                                        obligations::Prover& prover) {
    for (const Step& step : doubtful) {
        for (const Owed& owed : step.owes) {
            const obligations::Verdict verdict =
                owed.in_a_run ? (*owed.in_a_run)(prover) : obligations::Verdict();
            if (verdict.outcome == Outcome::Refuted) {
                return with_verdict(item, owed.obligation, verdict);
            }
        }
    }
    return std::nullopt;
}

} // namespace

std::optional<Item> refuted_in_a_run(const Item& item, obligations::Prover& prover) {
    const bool can_run = item.correctness || std::ranges::any_of(item.steps, knows_its_runs);
    std::vector<Step> steps = can_run ? doubtful_steps(item, prover) : std::vector<Step>();
    if (steps.empty() || prover.is_cancelled()) {
        return std::nullopt;
    }
    try {
        if (!item.correctness) {
            return refuted_by_own_runs(item, steps, prover);
        }
        const std::optional<BrokenClaim> broken =
            find_broken_claim({.scope = item.correctness->scope,
                               .specification = item.correctness->specification,
                               .code = collected(item.correctness->refinement.after()),
                               .steps = std::move(steps)},
                              prover);
        std::optional<obligations::Verdict> verdict =
            broken && broken->obligation
                ? refutation_at(*broken->obligation, broken->piece, broken->values, prover)
                : std::nullopt;
        if (!verdict) {
            return std::nullopt;
        }
        verdict->notes.emplace_back("these values were found by running the code");
        return with_verdict(item, broken->obligation, *verdict);
    } catch (const logic::LimitExceeded&) {
        return std::nullopt;
    }
}

} // namespace uriel::engine::semantics
