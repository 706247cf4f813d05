#pragma once

#include "logic/values/evaluator.hpp"
#include "obligations/prover.hpp"

#include <optional>
#include <vector>

namespace uriel::engine::semantics {

/// The verdict, but a proof that leans on what does not stand is none.
obligations::Verdict standing_only(obligations::Prover& prover, obligations::Verdict verdict);
obligations::Verdict attempt_soundly(obligations::Prover& prover,
                                     const obligations::Obligation& obligation, double share);

/// The formulas that give the names their values.
logic::Terms pinned(const logic::Terms& names, const logic::Valuation& state);

/// Says whether a formula holds in a state: by evaluation, and where a quantifier cannot be
/// enumerated, by proof.
class Judge {
public:
    Judge(obligations::Prover& prover, std::vector<obligations::FactPtr> facts);

    std::optional<bool> holds(logic::Term formula, const logic::Valuation& state);

private:
    std::optional<bool> ask_prover(logic::Term formula, const logic::Valuation& state);

    obligations::Prover* prover_;
    std::vector<obligations::FactPtr> facts_;
    int vain_attempts_ = 0;
};

/// Nothing when the term has no value, or one that is too large.
std::optional<logic::Value> value_of(logic::Term term, const logic::Valuation& state);

} // namespace uriel::engine::semantics
