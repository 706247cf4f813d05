#pragma once

#include "engine/lucid/run/scenarios.hpp"

#include <chrono>

namespace uriel::engine::lucid {

/// Looks for a run in which a condition fails. Each verdict is `Refuted`, and confirmed by the
/// evaluator on inputs that meet the assumptions above the assertion.
class Refuter {
public:
    using Found = std::optional<obligations::Verdict>;

    Refuter(const Program& program, std::size_t assertion, const Condition& condition,
            obligations::Prover& prover);

    /// A few short runs.
    Found glance();
    /// Runs the inputs of a failed proof's counterexample.
    Found replay_from(const obligations::Verdict& refutation);
    /// The same, from values as text.
    Found replay(const std::vector<obligations::NamedValue>& counterexample);
    /// Many runs, long ones, and those that the solver proposes.
    Found search();

    /// What the longest run may spend.
    [[nodiscard]] std::uint64_t full_fuel() const;

private:
    struct Budget {
        std::size_t runs;
        std::uint64_t fuel; // for each run
        Time horizon;
        bool asks_solver;
    };

    Found draw(HistoryShape shape, Budget budget);
    Found run(Scenarios& scenarios, const Scenario& scenario, Budget budget);
    Found ask_solver(int length);
    [[nodiscard]] bool is_late() const;

    const Program& program_;
    std::size_t assertion_;
    const Condition& condition_;
    obligations::Prover& prover_;
    std::vector<Id> assumptions_;
    Evaluator::Oracle oracle_;
    bool is_closed_; // it depends on no input and no constant
    bool has_run_ = false;
    std::optional<std::chrono::steady_clock::time_point> search_began_;
};

} // namespace uriel::engine::lucid
