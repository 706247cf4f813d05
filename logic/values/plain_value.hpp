// Private to uriel: not installed.
#pragma once

#include "logic/terms/type.hpp"
#include "logic/values/value.hpp"

#include <functional>

namespace uriel::logic {

/// A small value of any type but B's records: its collections are empty, and `scalar` gives its
/// truth values, numbers and members of declared types.
std::optional<Value> plain_value(Type type, const std::function<Value(Type)>& scalar);

} // namespace uriel::logic
