// Private to uriel: not installed.
#pragma once

#include "engine/program/scope.hpp"

namespace uriel::engine {

/// An obligation that reaches many definitions is first tried with only the types of the functions
/// that it calls itself. Any other is given back as it is.
obligations::Obligation by_callees_types_first(obligations::Obligation obligation,
                                               const Scope& scope);

} // namespace uriel::engine
