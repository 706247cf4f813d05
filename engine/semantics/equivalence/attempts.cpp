#include "engine/semantics/equivalence/attempts.hpp"

#include "engine/semantics/testing/judge.hpp"

#include <algorithm>

namespace uriel::engine::semantics {

using obligations::Outcome;
using obligations::Verdict;

namespace {

constexpr double share_of_a_try = 0.02;

} // namespace

Attempts::Attempts(obligations::Prover& prover)
    : prover_(&prover), start_(std::chrono::steady_clock::now()) {}

Verdict Attempts::decide(const Scope& scope, logic::Term formula, double share) {
    if (is_late()) {
        return {};
    }
    Verdict verdict = prover_->attempt(scope.obligation(formula), std::min(share, share_left()));
    note(verdict);
    return verdict;
}

bool Attempts::proves(const Scope& scope, logic::Term formula) {
    if (is_late()) {
        return false;
    }
    const Verdict verdict = attempt_soundly(*prover_, scope.obligation(formula), share_of_a_try);
    note(verdict);
    return verdict.outcome == Outcome::Proved;
}

bool Attempts::is_late() const {
    return share_left() < share_of_a_try;
}

double Attempts::share_left() const {
    const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - start_;
    return 1 - spent.count() / prover_->options().timeout_seconds;
}

void Attempts::note(const Verdict& verdict) {
    for (const obligations::FactPtr& fact : verdict.leans_on) {
        if (verdict.outcome == Outcome::Proved &&
            std::find(leans_on_.begin(), leans_on_.end(), fact) == leans_on_.end()) {
            leans_on_.push_back(fact);
        }
    }
}

} // namespace uriel::engine::semantics
