#pragma once

#include "engine/program/program.hpp"
#include "engine/program/scope.hpp"

namespace uriel::engine::semantics {

/// The same program with a prime on each declared name that hid another. A name then always means
/// its most recent declaration, so a state can be a plain map from names to values, whose entries
/// a block saves and restores.
Program without_hiding(const Program& program, const Scope& scope);

} // namespace uriel::engine::semantics
