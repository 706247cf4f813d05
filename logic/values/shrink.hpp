// Private to uriel: not installed.
#pragma once

#include "logic/values/evaluator.hpp"

namespace uriel::logic {

/// Values of the same type that are nearer to 0, `false` or an empty collection, the boldest first.
std::vector<Value> simpler_values(const Value& value);

/// Is given the values so far, a name, and a simpler value for it. Gives the values with that
/// change, and any that must go with it, if they still serve.
using Simplification =
    std::function<std::optional<Valuation>(const Valuation&, Term, const Value&)>;

/// Simplifies the names' values in turn until none can be, or `tries` changes have been offered.
Valuation shrink(Valuation values, std::span<const Term> names, int tries,
                 const Simplification& offer);

} // namespace uriel::logic
