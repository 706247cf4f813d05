#pragma once

#include "logic/terms/notation.hpp"

// The builders that the theories of numbers and arrays use.
namespace uriel::obligations {

using logic::Family;
using logic::Number;
using logic::Op;
using logic::Term;
using logic::Terms;
using logic::Type;
using logic::TypeKind;

using logic::notation::operator+;
using logic::notation::operator-;
using logic::notation::operator*;
using logic::notation::operator&&;
using logic::notation::operator||;
using logic::notation::operator!;
using logic::notation::div;
using logic::notation::is_number;
using logic::notation::is_zero;
using logic::notation::mod;
using logic::notation::non_negative;
using logic::notation::one;
using logic::notation::positive;
using logic::notation::power;
using logic::notation::zero;

} // namespace uriel::obligations
