// Private to uriel: not installed.
#pragma once

#include "engine/program/program.hpp"
#include "logic/terms/function.hpp"

#include <functional>
#include <optional>

namespace uriel::engine {

/// What keeps an expression from being as cheap as a person would write it: a fold (`sum(c)` and
/// its like are folds), a quantifier, a comprehension, or a call of a function that is recursive,
/// has no body, or holds one of these. Nothing when it is cheap. If `admits` is given, it alone
/// says which of the user's functions may be called.
std::optional<logic::Term>
costly_part(logic::Term expression,
            const std::function<bool(const logic::Function&)>& admits = nullptr);

/// The terms that running a construct evaluates, without those of its parts.
logic::Terms executed_terms(const Program& program);

} // namespace uriel::engine
