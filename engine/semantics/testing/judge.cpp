#include "engine/semantics/testing/judge.hpp"

#include "engine/semantics/testing/values.hpp"
#include "logic/limits.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>

namespace uriel::engine::semantics {

namespace {

using logic::Term;
using obligations::Outcome;

/// A formula that the solvers cannot settle in one state, they can seldom settle in the next.
constexpr int patience = 3;

} // namespace

obligations::Verdict standing_only(obligations::Prover& prover, obligations::Verdict verdict) {
    const auto stands = [&](const auto& fact) { return prover.standing(fact) == Outcome::Proved; };
    if (!std::all_of(verdict.leans_on.begin(), verdict.leans_on.end(), stands)) {
        verdict.outcome = Outcome::Unproved;
    }
    return verdict;
}

obligations::Verdict attempt_soundly(obligations::Prover& prover,
                                     const obligations::Obligation& obligation, double share) {
    return standing_only(prover, prover.attempt(obligation, share));
}

logic::Terms pinned(const logic::Terms& names, const logic::Valuation& state) {
    logic::Terms formulas;
    logic::Terms members;
    for (const Term name : names) {
        formulas.push_back(has_value(name, state.at(name), members));
    }
    for (const Term fact : distinct(members)) {
        formulas.push_back(fact);
    }
    return formulas;
}

std::optional<logic::Value> value_of(Term term, const logic::Valuation& state) {
    try {
        return logic::Evaluator(state).evaluate(term);
    } catch (const logic::LimitExceeded&) {
        return std::nullopt;
    }
}

Judge::Judge(obligations::Prover& prover, std::vector<obligations::FactPtr> facts)
    : prover_(&prover), facts_(std::move(facts)) {}

std::optional<bool> Judge::holds(Term formula, const logic::Valuation& state) {
    logic::Evaluator evaluator(state, {.fuel = 20'000'000});
    try {
        if (const std::optional<bool> truth = evaluator.holds(formula)) {
            return truth;
        }
    } catch (const logic::LimitExceeded&) {
        return std::nullopt;
    }
    if (evaluator.stuck() == logic::Stuck::OutOfFuel || vain_attempts_ >= patience) {
        return std::nullopt;
    }
    const std::optional<bool> truth = ask_prover(formula, state);
    vain_attempts_ = truth ? 0 : vain_attempts_ + 1;
    return truth;
}

std::optional<bool> Judge::ask_prover(Term formula, const logic::Valuation& state) {
    logic::Terms names;
    for (const auto& entry : state) {
        names.push_back(entry.first);
    }
    std::sort(names.begin(), names.end());
    const logic::Terms context = pinned(names, state);
    for (const bool truth : {true, false}) {
        const obligations::Obligation claim{truth ? formula : logic::negation(formula), context,
                                            facts_};
        if (standing_only(*prover_, prover_->glance(claim)).outcome == Outcome::Proved) {
            return truth;
        }
    }
    return std::nullopt;
}

} // namespace uriel::engine::semantics
