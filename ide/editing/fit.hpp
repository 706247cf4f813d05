// Private to uriel: not installed.
#pragma once

#include "engine/program/program.hpp"
#include "ide/editing/rules.hpp"

namespace uriel::ide::editing {

/// False only when the rule cannot apply to the program, whatever its arguments. A tactic is judged
/// by what it does first: its pattern's outline, its first law, its structural combinator.
bool could_fit(const Rule& rule, const engine::Program& program);

} // namespace uriel::ide::editing
