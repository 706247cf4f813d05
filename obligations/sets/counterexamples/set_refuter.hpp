// Private to uriel: not installed.
#pragma once

#include "logic/sets/dialect.hpp"
#include "obligations/kernel/countermodel.hpp"
#include "obligations/sets/counterexamples/search.hpp"
#include "obligations/verdicts/finding.hpp"

namespace uriel::obligations::sets {

/// How far a refutation goes beyond the evaluator.
enum class Reach : std::uint8_t {
    Evaluator,
    /// Functions on large sets get formulas, and the prover shows that these will do.
    LargeFunctions,
    /// It is also asked about whatever the evaluator cannot decide of the values found.
    Prover,
};

struct Refutation {
    SearchOptions search;
    Reach reach = Reach::Evaluator;
    kernel::Gate::Confirmer prove;
    /// The names that users know for the premise's own variables.
    Terms as_written;
    b::Dialect dialect = b::Dialect::B;
};

/// Looks for a countermodel of one premise of a split, and writes its values in `details`. Where
/// only an ill-defined term keeps some values from being one, that is a note there.
std::optional<kernel::Countermodel> refute(const kernel::Inference& split, std::size_t part,
                                           Refutation how, Finding& details);

} // namespace uriel::obligations::sets
