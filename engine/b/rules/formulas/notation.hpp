#pragma once

#include "engine/b/rules/formulas/formula.hpp"

#include <optional>
#include <string>
#include <string_view>

namespace uriel::engine::b::rules {

namespace priority {
inline constexpr int composition = 20; ///< `;` and `||`, which need brackets around them
inline constexpr int equality = 60;    ///< the one level whose operators do not chain
inline constexpr int comma = 115;
inline constexpr int negation = 210;
inline constexpr int primary = 300;
} // namespace priority

/// Of a binary operator; the higher binds tighter, and all associate to the left.
std::optional<int> priority_of(std::string_view spelling);

/// What is printed parses back to the same formula.
std::string to_string(const Formula& formula);
/// In backquotes, for a message, and cut short when it is long.
std::string quote(const Formula& formula);

/// A joker as its author wrote it. What follows a `#` only keeps jokers apart.
std::string written_name(const std::string& joker_name);

} // namespace uriel::engine::b::rules
