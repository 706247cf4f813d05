#include "engine/semantics/equivalence/attempts.hpp"

#include "engine/semantics/testing/judge.hpp"

#include <algorithm>

namespace uriel::engine::semantics {

using obligations::Outcome;
using obligations::Verdict;

Attempts::Attempts(obligations::Prover& prover)
    : prover_(&prover), start_(std::chrono::steady_clock::now()) {}

Verdict Attempts::decide(const Scope& scope, logic::Term formula, std::optional<double> share) {
    if (is_late()) {
        return {};
    }
    const obligations::Obligation claim = scope.claim(formula);
    Verdict verdict =
        share ? prover_->attempt(claim, std::min(*share, share_left())) : prover_->glance(claim);
    note(verdict);
    return verdict;
}

bool Attempts::proves(const Scope& scope, logic::Term formula) {
    if (is_late()) {
        return false;
    }
    const Verdict verdict = standing_only(*prover_, prover_->glance(scope.claim(formula)));
    note(verdict);
    return verdict.outcome == Outcome::Proved;
}

Verdict Attempts::credited(Verdict verdict) const {
    if (verdict.outcome == Outcome::Proved) {
        verdict.leans_on = leans_on_;
    }
    verdict.cached = all_cached_.value_or(false);
    return verdict;
}

bool Attempts::is_late() const {
    return share_left() <= 0 || prover_->is_cancelled();
}

double Attempts::share_left() const {
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start_;
    return 1 - spent.count() / prover_->options().timeout_seconds;
}

void Attempts::note(const Verdict& verdict) {
    all_cached_ = all_cached_.value_or(true) && verdict.cached;
    for (const obligations::FactPtr& fact : verdict.leans_on) {
        if (verdict.outcome == Outcome::Proved &&
            std::find(leans_on_.begin(), leans_on_.end(), fact) == leans_on_.end()) {
            leans_on_.push_back(fact);
        }
    }
}

} // namespace uriel::engine::semantics
