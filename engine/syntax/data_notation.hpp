// Private to uriel: not installed.
#pragma once

#include "engine/syntax/bindings.hpp"
#include "logic/data/operators.hpp"

#include <optional>
#include <string_view>

// Which operator on data a spelling stands for, to the elaborator and to patterns alike.
namespace uriel::engine::syntax {

/// `++`, `union`, `inter`, `subset`, `in`, and `not in`, which is the last one's negation.
std::optional<logic::DataOp> data_infix(std::string_view spelling);
/// `hd`, `dom`, `sum` and the like, each of one argument.
std::optional<logic::DataOp> data_function(std::string_view name);
/// Those, and `seq`, which changes nothing.
bool is_data_function(std::string_view name);

/// Whether the top of the term is a form that only data have.
bool is_data(const Node& node);
/// An argument `{P}` is a set or an assumption, according to its use.
bool may_be_assumption(const Node& node);
/// An argument `[x, y]` or `(x, y)` is a list of terms or one term, according to its use.
bool is_bracketed(const Value& resolved);
/// Whether that one term could have the type.
bool is_written_in_brackets(logic::Type type);
bool is_tuple(logic::Type type);

} // namespace uriel::engine::syntax
