#pragma once

#include "engine/program/scope.hpp"
#include "obligations/prover.hpp"

#include <chrono>
#include <string>
#include <vector>

namespace uriel::engine::semantics {

/// The many queries that go into one verdict. Together they get the time of one obligation.
class Attempts {
public:
    explicit Attempts(obligations::Prover& prover);

    /// What a proof leans on is added to `leans_on`, and need not stand.
    obligations::Verdict decide(const Scope& scope, logic::Term formula, double share);
    /// A short try for a proof that leans only on what stands.
    bool proves(const Scope& scope, logic::Term formula);

    [[nodiscard]] bool is_late() const;
    [[nodiscard]] const std::vector<obligations::FactPtr>& leans_on() const { return leans_on_; }
    [[nodiscard]] obligations::Prover& prover() const { return *prover_; }

private:
    [[nodiscard]] double share_left() const;
    void note(const obligations::Verdict& verdict);

    obligations::Prover* prover_;
    std::chrono::steady_clock::time_point start_;
    std::vector<obligations::FactPtr> leans_on_;
};

} // namespace uriel::engine::semantics
