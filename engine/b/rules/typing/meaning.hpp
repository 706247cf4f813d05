#pragma once

#include "engine/b/rules/formulas/formula.hpp"
#include "logic/sets/operators.hpp"

#include <optional>
#include <string_view>
#include <variant>

namespace uriel::engine::b::rules {

/// What an operator of the theory language is in the logic.
struct Meaning {
    std::variant<logic::Op, logic::sets::SetOp> op;
    /// As in `logic/sets`, where `n` is INTEGER unless `on_reals`.
    std::string_view signature;
    bool on_reals = false;
    bool negated = false;
};

/// Of an `Infix` or a `Call`. `-` and `*` are read as `on_sets` says.
std::optional<Meaning> meaning_of(const Formula& formula, bool on_sets = false);

/// The term's operator, over `btrue` for each operand, if the theory language has a plain one.
std::optional<Formula> operator_of(logic::Term term);

} // namespace uriel::engine::b::rules
