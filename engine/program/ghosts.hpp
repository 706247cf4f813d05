// Private to uriel: not installed.
#pragma once

#include "engine/program/rules.hpp"

// What code holds only for the sake of its proof.
namespace uriel::engine {

/// The first statement that lets a ghost decide anything but the value of a ghost.
std::optional<Malformation> ghost_fault(const Program& program, const Scope& scope);

/// The code that is run or compiled: without assertions, ghost blocks and assignments to ghosts,
/// nor the annotations that mention ghosts. Where there is no `ghost_fault`, it does to the other
/// variables just what the whole does.
Program erased(const Program& code, const Scope& scope);

} // namespace uriel::engine
