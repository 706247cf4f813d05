// Private to uriel: not installed.
#pragma once

#include "logic/terms/function.hpp"
#include "logic/values/value.hpp"

#include <optional>

namespace uriel::logic {

/// Of a function with parameters and no body: the name under which a valuation may hold some of its
/// values, as a map. Elsewhere the function is unspecified.
std::optional<Term> table_of(const Function& function);
/// The key of that map for these arguments.
Value table_key(std::vector<Value> arguments);

} // namespace uriel::logic
