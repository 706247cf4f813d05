// Private to uriel: not installed.
#pragma once

#include "engine/inference/problem/states.hpp"
#include "engine/semantics/running/witness.hpp"

namespace uriel::engine::inference {

/// What runs went through at the loop whose annotation holds a hole.
struct Samples {
    std::vector<Valuation> states;
    std::vector<std::pair<Valuation, Valuation>> turns; ///< before and after
};

struct Observations {
    std::map<std::size_t, Samples> samples; ///< by hole
    std::size_t runs = 0;
    /// A run that broke the contract, at which the runs stopped.
    std::optional<semantics::Witness> failure;
    /// Why else no annotation can do, if a run has shown it.
    std::string hopeless;
};

enum class Aim : std::uint8_t {
    Sample,
    Screen, ///< the same, of code that is a guess, and is given up if it does not soon end
    Break,  ///< many more runs, of which nothing is kept but a failure
};

/// Runs the code on generated inputs, the same ones every time. Does nothing if it cannot be run.
void observe(const semantics::Contract& contract, const Holes& holes, Budget& budget,
             Observations& seen, Aim aim = Aim::Sample);

} // namespace uriel::engine::inference
