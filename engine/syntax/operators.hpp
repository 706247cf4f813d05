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

/// Whether it is an argument such as `!p`, which is a cut or a negation according to its use.
bool may_be_negation(const Node& node);

/// Ends an error that finds a quotient where an integer belongs.
inline constexpr std::string_view use_div =
    "; `/` gives a real, and the whole quotient is written `div`";
/// That, if the term holds a `/`.
std::string division_advice(const Node& term);
/// What to add to the type error of an operator that may stand for another; often nothing.
std::string advice_on(const Node& node, std::string_view error);

} // namespace uriel::engine::syntax
