// Private to uriel: not installed.
#pragma once

#include "logic/terms/term.hpp"
#include "logic/values/value.hpp"

#include <cstdint>
#include <string>

namespace uriel::logic::sets {

/// The notation in which users know a formula of set theory.
enum class Dialect : std::uint8_t { B, EventB };

/// As `to_b`, in either notation.
std::string to_text(Term term, Dialect dialect);
std::string to_text(const Value& value, Type type, Dialect dialect);

} // namespace uriel::logic::sets
