#include "logic/algebra/ranges.hpp"

#include "logic/algebra/polynomial.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>

namespace uriel::logic {
namespace {

/// Each says that its polynomial, over integers, is not negative.
using Constraints = std::vector<Polynomial>;

void add_difference(Term low, Term high, bool strict, Constraints& found) {
    if (low.is(Op::Abs)) {
        add_difference(low[0], high, strict, found);
        add_difference(make(Op::Neg, {low[0]}), high, strict, found);
    }
    found.push_back(Polynomial::of(high) - Polynomial::of(low) -
                    Polynomial(Number(strict ? 1 : 0)));
}

void collect_relation(Term formula, bool holds, Constraints& found) {
    if (formula[0].type() != Type::integer()) {
        return;
    }
    if (formula.is(Op::Eq) || formula.is(Op::Ne)) {
        if (holds == formula.is(Op::Eq)) {
            add_difference(formula[0], formula[1], false, found);
            add_difference(formula[1], formula[0], false, found);
        }
        return;
    }
    const bool ascending = (formula.is(Op::Lt) || formula.is(Op::Le)) == holds;
    const bool strict = (formula.is(Op::Lt) || formula.is(Op::Gt)) == holds;
    add_difference(formula[ascending ? 0 : 1], formula[ascending ? 1 : 0], strict, found);
}

/// What follows at once from the formula's having the truth value `holds`.
void collect(Term formula, bool holds, Constraints& found) {
    if (formula.is_relation()) {
        collect_relation(formula, holds, found);
    } else if (formula.is(Op::Not) || formula.is(Op::Trigger)) {
        collect(formula[0], holds == formula.is(Op::Trigger), found);
    } else if (formula.is(holds ? Op::And : Op::Or) || (!holds && formula.is(Op::Implies))) {
        collect(formula[0], holds || formula.is(Op::Implies), found);
        collect(formula[1], holds, found);
    }
}

bool mentions(const Polynomial& polynomial, std::uint32_t index) {
    return std::any_of(polynomial.terms().begin(), polynomial.terms().end(), [&](const auto& term) {
        return std::any_of(term.first.begin(), term.first.end(),
                           [&](Term atom) { return uses_bound(atom, index); });
    });
}

Term quotient(const Polynomial& dividend, const Number& divisor) {
    return divisor == 1 ? dividend.to_term()
                        : make(Op::Div, {dividend.to_term(), numeral(divisor)});
}

/// No integer is larger than its square, and no positive one is larger than its power of 2.
void add_linear_consequences(Term variable, Constraints& constraints) {
    const Polynomial itself({variable}, 1);
    for (const Polynomial& constraint : Constraints(constraints)) {
        for (const auto& [monomial, factor] : constraint.terms()) {
            if (factor.sign() > 0 || monomial.empty() ||
                !uses_bound(monomial[0], variable.index())) {
                continue;
            }
            const Polynomial rest = constraint - Polynomial(monomial, factor);
            const Term first = monomial[0];
            if (monomial == Monomial{variable, variable}) {
                constraints.push_back(rest - itself);
                constraints.push_back(rest + itself);
            } else if (monomial.size() == 1 && first.is(Op::Power) && first[1] == variable &&
                       first[0].is(Op::Numeral) && first[0].number() >= 2) {
                constraints.push_back(Polynomial::of(make(Op::Max, {rest.to_term(), numeral(0)})) -
                                      itself);
            }
        }
    }
}

/// Reads off the variable's bounds, and leaves what they imply for the others (Fourier-Motzkin).
Interval eliminate(Term variable, Constraints& constraints) {
    add_linear_consequences(variable, constraints);
    Interval interval;
    Constraints kept;
    Constraints lower;
    Constraints upper;
    for (const Polynomial& constraint : constraints) {
        const Number factor = constraint.coefficient({variable});
        const Polynomial rest = constraint - Polynomial({variable}, factor);
        if (mentions(rest, variable.index())) {
            continue;
        }
        if (factor.is_zero()) {
            kept.push_back(constraint);
        } else if (factor.sign() > 0) {
            interval.lower.push_back(quotient(Polynomial(factor - 1) - rest, factor));
            lower.push_back(constraint);
        } else {
            interval.upper.push_back(quotient(rest, -factor));
            upper.push_back(constraint);
        }
    }
    constexpr std::size_t most_constraints = 64;
    for (const Polynomial& low : lower) {
        for (const Polynomial& high : upper) {
            if (kept.size() < most_constraints) {
                kept.push_back(low * -high.coefficient({variable}) +
                               high * low.coefficient({variable}));
            }
        }
    }
    constraints = std::move(kept);
    return interval;
}

} // namespace

std::vector<Interval> intervals(Term binder) {
    Constraints constraints;
    collect(binder.range(), true, constraints);
    if (binder.is_quantifier()) {
        collect(binder.body(), binder.is(Op::Exists), constraints);
    }
    const std::vector<Binding>& bindings = binder.bindings();
    std::vector<Interval> found(bindings.size());
    for (std::uint32_t index = 0; index < bindings.size(); ++index) {
        const std::size_t position = bindings.size() - 1 - index;
        found[position] = eliminate(bound(index, bindings[position].type), constraints);
    }
    return found;
}

bool has_finite_range(Term binder) {
    const std::vector<Interval> found = intervals(binder);
    for (std::size_t position = 0; position < found.size(); ++position) {
        if (binder.bindings()[position].type != Type::boolean() &&
            (found[position].lower.empty() || found[position].upper.empty())) {
            return false;
        }
    }
    return true;
}

} // namespace uriel::logic
