// Private to uriel: not installed.
#pragma once

#include "obligations/model/obligation.hpp"

namespace uriel::obligations {

/// The statement of a lemma or an axiom, at each choice of its type parameters that makes one of
/// its types a type in the formulas or in the functions that they reach. It holds at any choice,
/// since nothing was assumed of a parameter but that it has a member.
logic::Terms instances_for(const Fact& fact, const logic::Terms& formulas);

} // namespace uriel::obligations
