// Private to uriel: not installed.
#pragma once

#include "engine/b/goals.hpp"
#include "frontend/pog/status_file.hpp"

// What Atelier B recorded of its own proofs.
namespace uriel::frontend::pog {

/// Of a `Simple_Goal`, in a `.pog` or a `.pos`.
engine::Recorded recorded_of(Node goal);

/// Gives each goal its record in the `.pos`, or its group a warning. Unless the groups
/// `are_complete`, the file may name others.
void add_records(const StatusFile& pos, std::vector<engine::b::GoalGroup>& groups,
                 bool are_complete);

} // namespace uriel::frontend::pog
