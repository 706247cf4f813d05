// Private to uriel: not installed.
#pragma once

#include "obligations/kernel/countermodel.hpp"
#include "obligations/sets/counterexamples/search.hpp"
#include "obligations/verdicts/finding.hpp"

namespace uriel::obligations::sets {

/// Looks for a countermodel of one premise of a split, and writes its values in `details`, in B's
/// notation. The `confirmer`, if any, is asked about what the evaluator cannot decide. `as_written`
/// are the names that users know for the premise's own variables.
std::optional<kernel::Countermodel> refute(const kernel::Inference& split, std::size_t part,
                                           const Terms& as_written, SearchOptions options,
                                           const kernel::Gate::Confirmer& confirmer,
                                           Finding& details);

} // namespace uriel::obligations::sets
