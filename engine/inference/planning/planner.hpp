// Private to uriel: not installed.
#pragma once

#include "engine/inference/problem/problem.hpp"

namespace uriel::engine::inference {

/// A derivation, in two spellings.
struct Plan {
    std::string tactic;
    std::vector<std::string> steps; ///< each at the leftmost open specification of the focus
};

/// What `tactic auto()` does: refines each open specification of the program to code, by the laws,
/// owing only what the prover has proved. Otherwise it says in `notes` what it tried.
std::optional<Plan> plan_derivation(const Scope& scope, const Program& program, Budget& budget,
                                    std::vector<std::string>& notes);

} // namespace uriel::engine::inference
