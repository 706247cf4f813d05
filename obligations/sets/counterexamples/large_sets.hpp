// Private to uriel: not installed.
#pragma once

#include "obligations/kernel/countermodel.hpp"
#include "obligations/sets/premises/premises.hpp"

// A total function on a set that is too large to list can only be given by a formula. What the
// hypotheses then ask of it is beyond the evaluator, but is much the same for every goal.
namespace uriel::obligations::sets {

/// Whether some formula speaks of a set that is too large to list.
bool mentions_large_set(const Terms& formulas);

/// Equations that give each such function a formula, and the sets that the formulas' new names are
/// in. It is the one that a hypothesis gives point by point; or else an identity or a constant,
/// changed at one point if the `goal` or another hypothesis has a use for the function.
Terms formulas_for_large_functions(const Premises& premises, Term goal);

/// Has the gate drop the conditions about large sets that `prove` shows to follow from the
/// `assumed` ones. Each thread remembers the answers, so the goals of a group ask once.
void discharge_large_conditions(kernel::Gate& gate, const Terms& assumed,
                                const kernel::Gate::Confirmer& prove,
                                const std::function<bool()>& must_stop);

} // namespace uriel::obligations::sets
