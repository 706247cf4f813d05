#pragma once

#include "engine/semantics/equivalence/loops.hpp"
#include "engine/semantics/equivalence/summary.hpp"

namespace uriel::engine::semantics {

/// Looks for a relation between the states of two loops that holds where `outer` enters them and
/// makes them go turn for turn, as a loop that counts up does with one that counts down. Gives what
/// then follows of their functions, or `true`.
logic::Term coupling(const LoopUse& first, const LoopUse& second, const Summary& outer,
                     const Equivalence& claim, LoopTheory& loops, Attempts& attempts);

} // namespace uriel::engine::semantics
