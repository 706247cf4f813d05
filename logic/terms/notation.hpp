// Private to uriel: not installed.
#pragma once

#include "logic/terms/build.hpp"

// The builders in which the prover's formulas are written, so that they read as mathematics. `==`
// and `<` compare terms, so they are not here.
namespace uriel::logic::notation {

// These build exactly what is written.
inline Term operator+(Term a, Term b) {
    return plus(a, b);
}
inline Term operator-(Term a, Term b) {
    return minus(a, b);
}
inline Term operator*(Term a, Term b) {
    return times(a, b);
}
inline Term operator+(Term a, int b) {
    return a + numeral(b);
}
inline Term operator-(Term a, int b) {
    return a - numeral(b);
}
inline Term operator-(Term a) {
    return make(Op::Neg, {a});
}
inline Term operator&&(Term a, Term b) {
    return both(a, b);
}
inline Term operator||(Term a, Term b) {
    return either(a, b);
}
inline Term operator!(Term a) {
    return negation(a);
}

inline Term zero() {
    return numeral(0);
}
inline Term one() {
    return numeral(1);
}
inline Term is_zero(Term a) {
    return equal(a, zero());
}
inline Term positive(Term a) {
    return less(zero(), a);
}
inline Term non_negative(Term a) {
    return at_most(zero(), a);
}
inline Term div(Term a, Term b) {
    return make(Op::Div, {a, b});
}
inline Term mod(Term a, Term b) {
    return make(Op::Mod, {a, b});
}
inline Term power(Term a, Term b) {
    return make(Op::Power, {a, b});
}

/// A numeral, perhaps taken as a real.
inline bool is_number(Term a) {
    return a.is(Op::Numeral) || (a.is(Op::ToReal) && a[0].is(Op::Numeral));
}

// These drop units and repetitions, and decide what is plain.
/// `connective` is `And` or `Or`.
Term join(Op connective, const Terms& parts);
Terms split(Op connective, Term formula);
Term all(const Terms& parts);
Term any(const Terms& parts);
Term no(Term formula);
Term given(const Terms& conditions, Term conclusion);
Term choose(Term condition, Term then, Term otherwise);
Term num(const Number& value);
Term eq(Term a, Term b);
Term le(Term a, Term b);
Term lt(Term a, Term b);
Term magnitude(Term number);

/// In place of the operators above, for code that compares sums by their form: whole numerals are
/// gathered at the right, as in `x + -1`.
namespace folding {
Term operator+(Term a, Term b);
Term operator-(Term a, Term b);
Term operator*(Term a, Term b);
} // namespace folding

} // namespace uriel::logic::notation
