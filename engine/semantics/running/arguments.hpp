#pragma once

#include "engine/semantics/testing/input_space.hpp"
#include "obligations/prover.hpp"

#include <string>
#include <vector>

namespace uriel::engine::semantics {

/// The state that a run's arguments describe, with what follows from them: an array's length, a
/// name that a condition equates to others. Arrays among the `outputs` need not be given. Throws
/// `CannotRun` for an argument that is surplus or ill typed, or that a condition needs and misses.
logic::Valuation initial_state(const Scope& scope, const InputSpace& space,
                               const std::vector<obligations::NamedValue>& arguments,
                               const logic::Terms& outputs);

/// Why the state fails the space's conditions; empty when it meets them.
std::string unmet_condition(const InputSpace& space, const logic::Valuation& state,
                            obligations::Prover& prover);

/// "the argument `n` is missing: ..."
std::string missing_argument(const Scope& scope, logic::Term name);

} // namespace uriel::engine::semantics
