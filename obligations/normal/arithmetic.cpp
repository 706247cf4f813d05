// The normaliser's rules for numbers.
#include "logic/hashing.hpp"
#include "logic/terms/term_table.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/normal/normaliser.hpp"

namespace uriel::obligations {

using namespace logic;

namespace {

bool is_ring_operator(Term term) {
    return term.is(Family::Ring) || term.is(Op::ToReal);
}

bool holds(Op op, int sign) {
    return sign == 0 ? op != Op::Lt : sign < 0 && op != Op::Eq;
}

/// Takes the multiples of a positive numeral out of a dividend.
Term divided_by_numeral(Op op, const Polynomial& dividend, const Number& divisor) {
    Polynomial quotient;
    for (const auto& [monomial, factor] : dividend.terms()) {
        const bool whole = factor.mod(divisor).is_zero() || dividend.as_number();
        quotient = quotient + Polynomial(monomial, whole ? factor.div(divisor) : Number());
    }
    const Polynomial rest = dividend - quotient * divisor;
    if (const std::optional<Number> value = rest.as_number()) {
        return op == Op::Mod ? numeral(value->mod(divisor))
                             : (quotient + Polynomial(value->div(divisor))).to_term();
    }
    const Term remaining = make(op, {rest.to_term(), numeral(divisor)});
    return op == Op::Mod ? remaining : (quotient + Polynomial::of(remaining)).to_term();
}

/// `difference op limit`, as a truth value, an atom in normal form, or the negation of one. The
/// difference has no constant term, and `sign` is that of its coefficient that is to be positive.
Term literal_of(Op op, Polynomial difference, Number limit, int sign) {
    if (difference.is_zero()) {
        return boolean(holds(op, -limit.sign()));
    }
    const Number scale = difference.content() * sign;
    if (scale != 1) {
        const Number inverse = scale == -1 ? scale : Number(1) / scale;
        difference *= inverse;
        limit = limit * inverse;
    }
    const bool flipped = scale.sign() < 0 && op != Op::Eq;
    if (flipped) {
        op = op == Op::Le ? Op::Lt : Op::Le;
    }
    if (difference.has_integer_atoms()) {
        if (op == Op::Eq && !limit.is_integer()) {
            return boolean(false);
        }
        limit = op == Op::Lt ? limit.ceiling() - 1 : limit.floor();
        op = op == Op::Lt ? Op::Le : op;
    }
    const Term atom = make(op, {difference.to_term(), numeral(limit)});
    return flipped ? make(Op::Not, {atom}) : atom;
}

/// A comparison under some bound variables, and its normal form.
struct Solved {
    Op op = Op::True;
    Term left;
    Term right;
    Terms opened;
    Term literal;
};

} // namespace

Polynomial Normaliser::polynomial(Term term) {
    return Polynomial::of(is_ring_operator(term) ? with_normal_atoms(term) : normalise(term));
}

Term Normaliser::with_normal_atoms(Term term) {
    // Large operands go through `normalise`, which remembers those that are shared.
    constexpr std::uint32_t large = 200;
    return map_children(term, [this](Term child) {
        return is_ring_operator(child) && child.size() < large ? with_normal_atoms(child)
                                                               : normalise(child);
    });
}

/// The innermost bound variable leads, so that `a[i] <= x` has one shape whatever `x` is.
int Normaliser::leading_sign(const Polynomial& polynomial) const {
    for (auto variable = opened_.rbegin(); variable != opened_.rend(); ++variable) {
        for (const auto& [monomial, factor] : polynomial.terms()) {
            for (const Term atom : monomial) {
                if (occurs(*variable, atom)) {
                    return factor.sign();
                }
            }
        }
    }
    return polynomial.terms().begin()->second.sign();
}

Term Normaliser::comparison(Op op, Term left, Term right) {
    const auto operand = [this](Term side) {
        return is_ring_operator(side) ? with_normal_atoms(side) : normalise(side);
    };
    left = operand(left);
    right = operand(right);
    // Each conjunct of a goal brings the same hypotheses, and their arithmetic does not depend on
    // what is assumed.
    constexpr std::size_t remembered = 1024;
    thread_local std::vector<Solved> recent(remembered);
    Solved& solved = recent[mix(left.hash(), right.hash()) % remembered];
    if (solved.op != op || !TermTable::identical(solved.left, left) ||
        !TermTable::identical(solved.right, right) || solved.opened != opened_) {
        Polynomial difference = Polynomial::of(left);
        difference.add_multiple(Polynomial::of(right), -1);
        const Number limit = -difference.coefficient({});
        difference.add({}, limit);
        const int sign = difference.is_zero() ? 0 : leading_sign(difference);
        solved = {op, left, right, opened_, literal_of(op, std::move(difference), limit, sign)};
    }
    const Term literal = solved.literal;
    if (literal.is(Op::True) || literal.is(Op::False)) {
        return literal;
    }
    return literal.is(Op::Not) ? negate(decided(literal[0])) : decided(literal);
}

Term Normaliser::raised(Term base, Term exponent) {
    if (is_number(base) && exponent.is(Op::Numeral) && exponent.number().sign() >= 0) {
        return numeral(Polynomial::of(base).coefficient({}).pow(exponent.number()));
    }
    if (const Term plain = base.is(Op::Divide) ? Polynomial::of(base).to_term() : base;
        plain.type() != base.type() && normalise(non_negative(exponent)).is(Op::True)) {
        return raised(plain, exponent);
    }
    constexpr int largest_step = 4;
    const Polynomial whole = Polynomial::of(exponent);
    const Number step = whole.coefficient({});
    const Term rest = (whole - Polynomial(step)).to_term();
    if (!whole.as_number() && step > 0 && step <= largest_step &&
        normalise(non_negative(rest)).is(Op::True)) {
        return Polynomial::of(power(base, numeral(step)) * power(base, rest)).to_term();
    }
    return Polynomial::of(power(base, exponent)).to_term();
}

Term Normaliser::partial_operator(Term term) {
    if (term.is(Op::ToReal)) { // a power whose base has become whole
        return partial_operator(term[0]);
    }
    if (term.is(Op::Floor)) {
        const Polynomial value = Polynomial::of(term[0]);
        if (const std::optional<Number> number = value.as_number()) {
            return numeral(number->floor());
        }
        return term[0].is(Op::ToReal) ? term[0][0] : term;
    }
    if (term.is(Op::Power)) {
        return raised(term[0], term[1]);
    }
    if (term.is(Op::Divide)) {
        return Polynomial::of(term).to_term();
    }
    if (normalise(within(zero(), term[0], term[1])).is(Op::True)) {
        return term.is(Op::Div) ? zero() : term[0];
    }
    if (!term[1].is(Op::Numeral) || term[1].number().is_zero()) {
        return term;
    }
    const Term result =
        divided_by_numeral(term.op(), Polynomial::of(term[0]), term[1].number().abs());
    return term.is(Op::Div) && term[1].number().sign() < 0 ? Polynomial::of(-result).to_term()
                                                           : result;
}

} // namespace uriel::obligations
