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

} // namespace

std::optional<Item> refuted_in_a_run(const Item& item, obligations::Prover& prover) {
    std::vector<Step> steps = item.correctness ? doubtful_steps(item, prover) : std::vector<Step>();
    if (steps.empty() || prover.is_cancelled()) {
        return std::nullopt;
    }
    try {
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
