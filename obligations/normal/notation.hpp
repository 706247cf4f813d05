#pragma once

#include "logic/terms/build.hpp"

// Lets the prover's formulas read as mathematics. `==` and `<` compare terms, so they are not here.
namespace uriel::obligations {

using logic::Number;
using logic::Op;
using logic::Term;
using logic::Terms;
using logic::Type;
using logic::TypeKind;

inline Term operator+(Term a, Term b) {
    return logic::plus(a, b);
}
inline Term operator-(Term a, Term b) {
    return logic::minus(a, b);
}
inline Term operator*(Term a, Term b) {
    return logic::times(a, b);
}
inline Term operator+(Term a, int b) {
    return a + logic::numeral(b);
}
inline Term operator-(Term a, int b) {
    return a - logic::numeral(b);
}
inline Term operator-(Term a) {
    return logic::make(Op::Neg, {a});
}
inline Term operator&&(Term a, Term b) {
    return logic::both(a, b);
}
inline Term operator||(Term a, Term b) {
    return logic::either(a, b);
}
inline Term operator!(Term a) {
    return logic::negation(a);
}

inline Term zero() {
    return logic::numeral(0);
}
inline Term one() {
    return logic::numeral(1);
}
inline Term is_zero(Term a) {
    return logic::equal(a, zero());
}
inline Term positive(Term a) {
    return logic::less(zero(), a);
}
inline Term non_negative(Term a) {
    return logic::at_most(zero(), a);
}
inline Term div(Term a, Term b) {
    return logic::make(Op::Div, {a, b});
}
inline Term mod(Term a, Term b) {
    return logic::make(Op::Mod, {a, b});
}
inline Term power(Term a, Term b) {
    return logic::make(Op::Power, {a, b});
}

/// A numeral, perhaps taken as a real.
inline bool is_number(Term a) {
    return a.is(Op::Numeral) || (a.is(Op::ToReal) && a[0].is(Op::Numeral));
}

} // namespace uriel::obligations
