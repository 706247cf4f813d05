// Private to uriel: not installed.
#pragma once

#include "frontend/rodin/tokens.hpp"
#include "logic/terms/term.hpp"

#include <functional>
#include <optional>

namespace uriel::frontend::rodin {

/// What a declared identifier stands for. It may throw a `BadFormula`.
using Declarations = std::function<std::optional<logic::Term>(std::string_view name)>;

/// These read Event-B's notation, and throw `BadFormula`.
logic::Term read_predicate(std::string_view text, const Declarations& declarations);
/// A type names the carrier sets among the declarations.
logic::Type read_type(std::string_view text, const Declarations& declarations);

} // namespace uriel::frontend::rodin
