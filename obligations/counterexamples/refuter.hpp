#pragma once

#include "obligations/counterexamples/search.hpp"
#include "obligations/strategy/goal.hpp"

namespace uriel::obligations {

struct Refutation {
    Counterexample counterexample;
    /// "evaluator", or the solver that suggested or helped to confirm the values.
    std::string by;
};

/// Finds confirmed counterexamples to one claim.
class Refuter {
public:
    Refuter(Background background, Claim claim)
        : background_(std::move(background)), claim_(std::move(claim)), search_(claim_) {}

    std::optional<Refutation> by_search(std::uint64_t fuel);
    /// Asks for a model, with small values first.
    std::optional<Refutation> by_model(std::uint32_t effort);
    /// Likewise, with ranges of up to `width` points written out.
    std::optional<Refutation> by_unrolling(int width, std::uint32_t effort);
    /// Has a solver judge what the evaluator could not, for the last candidates.
    std::optional<Refutation> by_confirming();

private:
    std::optional<Refutation> from_model(Terms hypotheses, Term goal, std::optional<int> bound,
                                         std::uint32_t effort);

    Background background_;
    Claim claim_;
    Search search_;
    bool had_model_ = false;
};

} // namespace uriel::obligations
