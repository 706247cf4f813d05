#pragma once

#include "engine/program/scope.hpp"
#include "obligations/prover.hpp"

#include <chrono>
#include <optional>
#include <vector>

namespace uriel::engine::semantics {

/// The many queries that go into one verdict. Together they get the time of one obligation.
class Attempts {
public:
    explicit Attempts(obligations::Prover& prover);

    /// What a proof leans on need not stand. Without a share of the time, this is a glance.
    obligations::Verdict decide(const Scope& scope, logic::Term formula,
                                std::optional<double> share = std::nullopt);
    /// A glance, for a proof that leans only on what stands.
    bool proves(const Scope& scope, logic::Term formula);
    /// Adds what all the proofs so far lean on, and whether the cache had every answer.
    [[nodiscard]] obligations::Verdict credited(obligations::Verdict verdict) const;

    [[nodiscard]] bool is_late() const;
    [[nodiscard]] obligations::Prover& prover() const { return *prover_; }

private:
    [[nodiscard]] double share_left() const;
    void note(const obligations::Verdict& verdict);

    obligations::Prover* prover_;
    std::chrono::steady_clock::time_point start_;
    std::vector<obligations::FactPtr> leans_on_;
    std::optional<bool> all_cached_;
};

} // namespace uriel::engine::semantics
