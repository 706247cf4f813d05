#include "engine/semantics/testing/possibility.hpp"

#include "engine/program/names.hpp"
#include "logic/terms/build.hpp"

#include <algorithm>

namespace uriel::engine::semantics {

namespace {

using logic::Valuation;
using obligations::Outcome;

/// Assumptions that the solvers cannot settle for one state, they can seldom settle for the next.
constexpr int most_vain_attempts = 3;
constexpr double share_for_exclusion = 0.2;

} // namespace

Possibility::Possibility(Scope scope, obligations::Prover& prover)
    : scope_(std::move(scope)), prover_(&prover) {}

bool Possibility::admits(const Valuation& state) {
    logic::Terms names;
    for (const auto& entry : state) {
        names.push_back(entry.first);
    }
    std::sort(names.begin(), names.end());
    const logic::Term is_state = logic::conjunction(pinned(names, state));
    const obligations::Obligation excluded = scope_.obligation(logic::negation(is_state));
    const bool has_axioms = std::ranges::any_of(excluded.facts, [](const auto& fact) {
        return fact->kind == obligations::FactKind::Axiom;
    });
    const std::optional<logic::Value> granted =
        value_of(logic::conjunction(excluded.context), state);
    if (granted && !has_axioms) {
        return granted->truth();
    }
    if (vain_attempts_ >= most_vain_attempts) {
        return false;
    }
    const Outcome outcome = prover_->attempt(excluded, share_for_exclusion).outcome;
    vain_attempts_ = outcome == Outcome::Unproved ? vain_attempts_ + 1 : 0;
    return outcome == Outcome::Refuted;
}

Trial Possibility::vetted(Trial trial, const Valuation& state) {
    const bool accuses = trial.finding == Finding::Failed || trial.finding == Finding::Unfinished;
    if (accuses && !admits(state)) {
        return {Finding::Undecided,
                {trial.fault.line,
                 "a run goes wrong, from values that may not meet every `where` and axiom"}};
    }
    return trial;
}

void add_start(Valuation& state, logic::Type type, const logic::Value& value) {
    if (!declared_types_in(type).empty()) {
        // No user can write this name.
        state.emplace(logic::variable("#start " + value.to_string(), type), value);
    }
}

Valuation with_default_starts(Valuation state, const Program& program) {
    const auto add = [&](logic::Term local) {
        for (const logic::Type type : declared_types_in(local.type())) {
            for (const logic::Value& value : a_few_values(logic::Domain(type))) {
                add_start(state, type, value);
            }
        }
    };
    visit(program, [&](const Program& part) {
        if (part.is(Form::VarBlock)) {
            std::ranges::for_each(names_of(part.declarations()), add);
        } else if (part.is(Form::Parameterised) || part.is(Form::ProcBlock)) {
            for (const Parameter& parameter : part.parameters()) {
                if (!parameter.is_input()) {
                    add(parameter.name());
                }
            }
        }
        return true;
    });
    return state;
}

} // namespace uriel::engine::semantics
