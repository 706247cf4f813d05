// Private to uriel: not installed.
#pragma once

#include "engine/b/rules/formulas/formula.hpp"

#include <optional>

// Event-B's operators, as formulas of B.
namespace uriel::frontend::rodin {

using engine::b::rules::Formula;
using engine::b::rules::Formulas;

/// From the loosest binding to the tightest.
enum class Level : std::uint8_t {
    Implication,
    Connective,
    Negation,
    Comparison,
    Pair,
    Typing,
    Arrow,
    Set,
    Interval,
    Sum,
    Product,
    Power,
    Postfix,
};

/// Nothing for a symbol that stands between no operands.
std::optional<Level> level_of(std::string_view symbol);
Formula infix_operation(const Formula& left, std::string_view symbol, const Formula& right);

/// `ℕ`, `∅`, `id`, `TRUE` and the like.
std::optional<Formula> constant_named(std::string_view text);
/// `dom`, `ℙ`, `finite`, `partition` and the like, which brackets must follow.
bool is_keyword(std::string_view text);
/// Only `partition` has more than one operand.
Formula keyword_operation(std::string_view keyword, const Formulas& operands);

} // namespace uriel::frontend::rodin
