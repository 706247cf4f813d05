// Private to uriel: not installed.
#pragma once

#include "engine/inference/calculation/unfolding.hpp"

#include <functional>

namespace uriel::engine::inference {

enum class Effort : std::uint8_t {
    Calculate, ///< and try only the smallest terms besides
    Search,
    Guess, ///< the clauses say little, so many small terms are left to `accept`
};

/// Has the last word on a solution.
using Acceptor = std::function<bool(const Solution&)>;

struct Synthesis {
    bool is_accepted = false;
    std::vector<Need> needs;
    Terms refused; ///< passed on the states, and were not accepted
};

/// Fills the clauses' holes, which are values and guards, until a solution is accepted.
Synthesis synthesise(const Clauses& clauses, const Holes& holes, Budget& budget, Effort effort,
                     const Acceptor& accept);

} // namespace uriel::engine::inference
