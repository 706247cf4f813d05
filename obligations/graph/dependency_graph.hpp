#pragma once

#include "obligations/model/obligation.hpp"

#include <functional>
#include <memory>
#include <stdexcept>
#include <vector>

namespace uriel::obligations {

/// A fact whose proof leans on the fact itself.
class CircularProof : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Steps, the obligations that they owe, the facts that those proofs lean on, what the facts owe in
/// turn, and so on. A node is `Proved` only when all that it reaches is.
class DependencyGraph {
public:
    using Owed = std::vector<ObligationPtr>;
    using Decide = std::function<Verdict(const ObligationPtr&)>;

    /// Calls `decide` once for each obligation that the steps reach. Throws `CircularProof`.
    DependencyGraph(const std::vector<Owed>& steps, const Decide& decide);
    DependencyGraph(const DependencyGraph&) = delete;
    DependencyGraph& operator=(const DependencyGraph&) = delete;
    ~DependencyGraph();

    [[nodiscard]] Outcome step_outcome(std::size_t step) const;
    [[nodiscard]] Outcome outcome(const ObligationPtr& obligation) const;
    [[nodiscard]] Outcome outcome(const FactPtr& fact) const;
    /// As it was decided, before what it leans on is taken into account.
    [[nodiscard]] const Verdict& verdict(const ObligationPtr& obligation) const;
    /// All that the steps reach, nearest first.
    [[nodiscard]] const std::vector<FactPtr>& facts() const;

private:
    class State;
    std::unique_ptr<State> state_;
};

} // namespace uriel::obligations
