// Private to uriel: not installed.
#pragma once

#include "engine/inference/problem/states.hpp"
#include "engine/semantics/running/contract.hpp"

namespace uriel::engine::inference {

/// For the few runs of a loop that counts to a large numeral.
inline constexpr std::uint64_t long_fuel = 1'500'000;

/// What runs went through at the loop whose annotation holds a hole.
struct Samples {
    std::vector<Valuation> states;
    std::vector<std::pair<Valuation, Valuation>> turns; ///< before and after
};

struct Observations {
    std::map<std::size_t, Samples> samples; ///< by hole
    std::size_t runs = 0;
    /// The input of a run that broke the contract, at which the runs stopped.
    std::optional<Valuation> failure;
    /// Why else no annotation can do, if a run has shown it.
    std::string hopeless;
};

/// Runs the code on generated inputs, the same ones every time. Does nothing if it cannot be run.
void observe(const semantics::Contract& contract, const Holes& holes, Budget& budget,
             Observations& seen);

} // namespace uriel::engine::inference
