// Private to uriel: not installed.
#pragma once

#include "logic/values/evaluator.hpp"
#include "obligations/normal/notation.hpp"

namespace uriel::obligations {

/// Looks among small arithmetic terms over the `leaves`, the smallest first, for values of the
/// `unknowns` that make the formula true on every sample. Gives one tuple that always serves, or a
/// few of which one does, or none.
std::vector<Terms> serving_terms(Term formula, const Terms& unknowns, const Terms& leaves,
                                 const std::vector<logic::Valuation>& samples);

} // namespace uriel::obligations
