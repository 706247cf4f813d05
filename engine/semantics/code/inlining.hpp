#pragma once

#include "engine/program/program.hpp"
#include "engine/program/scope.hpp"

namespace uriel::engine::semantics {

/// The same program with each call replaced by a parameterised command, and with no name hidden.
/// A procedure block that holds recursion stays whole. Throws `logic::LimitExceeded`.
Program inlined(const Program& program, const Scope& scope);

} // namespace uriel::engine::semantics
