#include "logic/algebra/ranges.hpp"

#include "logic/algebra/evaluation_ranges.hpp"
#include "logic/algebra/polynomial.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/function.hpp"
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

/// Parts of a predicate's body that have the same truth value as the call. Outside its parameters'
/// domains a call is not its body, so there must be no such place. A part with a binder is left
/// out, since that could capture a variable of the arguments.
Terms parts_of_call(Term call, bool holds) {
    const Function& function = call.function();
    if (!function.has_body || function.is_recursive() ||
        !function.accepts(function.parameter_names()).is(Op::True)) {
        return {};
    }
    Terms parts;
    for (const Term part : holds ? conjuncts(function.body) : disjuncts(function.body)) {
        if (!any_subterm(part, &Term::is_binder)) {
            parts.push_back(function.at(part, call.children()));
        }
    }
    return parts;
}

/// What follows at once from the formula's having the truth value `holds`. It looks into
/// predicates, `calls` deep.
void collect(Term formula, bool holds, int calls, Constraints& found) {
    if (formula.is_relation()) {
        collect_relation(formula, holds, found);
    } else if (formula.is(Op::Not) || formula.is(Op::Trigger)) {
        collect(formula[0], holds == formula.is(Op::Trigger), calls, found);
    } else if (formula.is(holds ? Op::And : Op::Or) || (!holds && formula.is(Op::Implies))) {
        collect(formula[0], holds || formula.is(Op::Implies), calls, found);
        collect(formula[1], holds, calls, found);
    } else if (formula.is(Op::Apply) && calls > 0) {
        for (const Term part : parts_of_call(formula, holds)) {
            collect(part, holds, calls - 1, found);
        }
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

std::vector<Interval> intervals_within(Term binder, int calls) {
    Constraints constraints;
    collect(binder.range(), true, calls, constraints);
    if (binder.is_quantifier()) {
        collect(binder.body(), binder.is(Op::Exists), calls, constraints);
    }
    const std::vector<Binding>& bindings = binder.bindings();
    std::vector<Interval> found(bindings.size());
    for (std::uint32_t index = 0; index < bindings.size(); ++index) {
        const std::size_t position = bindings.size() - 1 - index;
        found[position] = eliminate(bound(index, bindings[position].type), constraints);
    }
    return found;
}

} // namespace

std::vector<Interval> intervals(Term binder) {
    return intervals_within(binder, 0);
}

std::vector<Interval> intervals_to_evaluate(Term binder) {
    // Whether a fold has a value at all depends on how its range is written.
    constexpr int deepest_call = 3;
    return intervals_within(binder, binder.is_quantifier() ? deepest_call : 0);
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
