#pragma once

#include "engine/b/goals.hpp"
#include "frontend/source/source_file.hpp"
#include "logic/sets/operators.hpp"

#include <vector>

namespace uriel::frontend::pog {

/// Reads Atelier B's proof obligations, in either dialect. A group with a fault is reported and
/// left out; the others are kept.
std::vector<engine::b::GoalGroup> read(const SourceFile& source, Diagnostics& errors,
                                       const logic::sets::IntegerBounds& bounds = {});

} // namespace uriel::frontend::pog
