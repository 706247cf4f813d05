#pragma once

#include "engine/syntax/node.hpp"
#include "logic/terms/term.hpp"

#include <optional>
#include <string_view>

namespace uriel::engine::syntax {

/// Of a node from `Unary` to `Bag` other than a chain or a substitution, or of a chain's relation.
/// Throws `Error` for an operator that only a dialect has.
logic::Op operator_of(const Node& node);

/// `min`, `max`, `abs`, `floor` and `length`.
std::optional<logic::Op> built_in_function(std::string_view name);

} // namespace uriel::engine::syntax
