#pragma once

#include "engine/b/rules/model/schema.hpp"

namespace uriel::engine::b::rules {

/// Finds the jokers that may match several items, as `a` does in `[a]` and `[a, b]`, and restates
/// the schema over the sequences of those items. `solved` is `written` after `solve_equations`.
void read_lists(const Parts& written, const Parts& solved, const JokerSet& numerals,
                Schema& schema);

} // namespace uriel::engine::b::rules
