#pragma once

#include "obligations/counterexamples/generator.hpp"
#include "obligations/counterexamples/model_finder.hpp"
#include "obligations/counterexamples/search.hpp"
#include "obligations/strategy/goal.hpp"

namespace uriel::obligations {

struct Refutation {
    Counterexample counterexample;
    /// "evaluator", or the solver that suggested or helped to confirm the values.
    std::string by;
};

/// Deprecated: a `ModelFinder` does this.
class Refuter {
public:
    Refuter(const Background& background, const Claim& claim);

    std::optional<Refutation> by_search(std::uint64_t fuel);
    /// Asks for a model, with small values first.
    std::optional<Refutation> by_model(std::uint32_t effort);
    /// Likewise, with ranges of up to `width` points written out.
    std::optional<Refutation> by_unrolling(int width, std::uint32_t effort);
    /// Has a solver judge what the evaluator could not, for the last candidates.
    std::optional<Refutation> by_confirming();

private:
    std::optional<Refutation> as_refutation(const ModelFinder::Found& found) const;

    ModelFinder finder_;
};

} // namespace uriel::obligations
