#pragma once

#include "logic/sets/evaluator.hpp"
#include "obligations/sets/vocabulary.hpp"

#include <unordered_map>

namespace uriel::obligations::sets {

struct SearchOptions {
    std::int64_t steps = 100'000;
    /// Values to try first, from a solver's model.
    std::unordered_map<Term, logic::Value> hints;
    /// Asked whether a formula that the evaluator cannot decide is valid. Without it, such a
    /// formula counts as false.
    std::function<bool(Term)> is_valid;
    std::function<bool()> must_stop;
    /// Has the last word on values under which no formula is false, in place of `is_valid`.
    std::function<bool(const b::Interpretation&)> accepts;
    /// With `accepts`: whether values may go to it although the evaluator cannot decide a formula.
    bool tolerates_doubt = false;
};

/// Looks for values that make all the formulas true. It starts from the names of the first.
std::optional<b::Interpretation> find_model(const Terms& formulas, const SearchOptions& options);

/// The term with literals for the names whose values can be written.
Term with_values(Term term, const b::Interpretation& interpretation);

} // namespace uriel::obligations::sets
