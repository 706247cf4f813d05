// Private to uriel: not installed.
#pragma once

#include "logic/terms/term.hpp"

#include <functional>

namespace uriel::engine::b::event_b {

/// Rodin's conditions for a formula to be well defined, read from left to right; `true` if there
/// are none. That something is a function is left out where `is_function` knows it.
logic::Term well_definedness(logic::Term formula,
                             const std::function<bool(logic::Term)>& is_function);

} // namespace uriel::engine::b::event_b
