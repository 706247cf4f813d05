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
using logic::notation::zero;
using logic::notation::one;
using logic::notation::is_zero;
using logic::notation::positive;
using logic::notation::non_negative;
using logic::notation::div;
using logic::notation::mod;
using logic::notation::power;
using logic::notation::is_number;

} // namespace uriel::obligations
