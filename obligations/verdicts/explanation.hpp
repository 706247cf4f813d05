// Private to uriel: not installed.
#pragma once

#include "obligations/canonical/problem.hpp"
#include "obligations/model/options.hpp"
#include "obligations/verdicts/finding.hpp"

namespace uriel::obligations {

/// The finding in the user's own names, with what was tried and what would help.
Verdict explain(const Finding& finding, const Obligation& obligation, const Problem& problem,
                const Origins& origins, SolverChoice solvers);

} // namespace uriel::obligations
