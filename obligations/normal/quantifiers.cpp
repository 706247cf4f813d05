// The normaliser's rules for quantifiers, and for the equations of bags, which become quantifiers.
#include "logic/algebra/confinement.hpp"
#include "logic/algebra/ranges.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/normal/data_forms.hpp"
#include "obligations/normal/normaliser.hpp"

#include <algorithm>

namespace uriel::obligations {

using namespace logic;

namespace {

/// The one value of the variable at which the disjunction may be false.
std::optional<Term> one_point(Term variable, const Terms& alternatives) {
    for (const Term alternative : alternatives) {
        if (alternative.is(Op::Not) && alternative[0].is(Op::Eq)) {
            if (const auto value = solve_for(variable, alternative[0][0], alternative[0][1])) {
                return value;
            }
        }
    }
    return std::nullopt;
}

/// `forall k @ p /= k * d` says that `d` does not divide `p`.
std::optional<Term> as_indivisibility(Term variable, Term body) {
    if (variable.type() != Type::integer() || !body.is(Op::Not) || !body[0].is(Op::Eq) ||
        body[0][0].type() != Type::integer()) {
        return std::nullopt;
    }
    Polynomial divisor;
    Polynomial rest;
    const Polynomial difference = Polynomial::of(body[0][0] - body[0][1]);
    for (const auto& [monomial, factor] : difference.terms()) {
        Monomial others = monomial;
        const auto place = std::find(others.begin(), others.end(), variable);
        Polynomial& side = place == others.end() ? rest : divisor;
        if (place != others.end()) {
            others.erase(place);
        }
        side = side + Polynomial(others, factor);
    }
    const auto upright = [](const Polynomial& polynomial) {
        const bool negative =
            !polynomial.is_zero() && polynomial.terms().rbegin()->second.sign() < 0;
        return (negative ? polynomial * Number(-1) : polynomial).to_term();
    };
    const Term d = upright(divisor);
    const Term p = upright(rest);
    if (occurs(variable, d) || occurs(variable, p)) {
        return std::nullopt;
    }
    return !ite(is_zero(d), is_zero(p), is_zero(mod(p, d)));
}

} // namespace

Term Normaliser::universal(Term term) {
    if (const std::optional<Term> by_index =
            term.contains(Op::Data) ? over_sequence(term) : std::nullopt) {
        return normalise(*by_index);
    }
    Scope scope(*this);
    const OpenedBinder opened = scope.open(term);
    return quantify(opened.variables, normalise(implies(opened.range, opened.body)));
}

Term Normaliser::quantify(Terms variables, Term body) {
    std::erase_if(variables, [&](Term variable) { return !occurs(variable, body); });
    if (variables.empty()) {
        return body;
    }
    if (body.is(Op::And)) {
        const Term left = quantify(variables, body[0]);
        const Term right = quantify(variables, body[1]);
        return left.is(Op::False) || right.is(Op::False) ? boolean(false) : left && right;
    }
    const Terms alternatives = disjuncts(body);
    for (const Term variable : variables) {
        if (const std::optional<Term> value = one_point(variable, alternatives)) {
            return quantify(variables, normalise(substitute(body, variable, *value)));
        }
    }
    if (variables.size() == 1) {
        if (const std::optional<Term> indivisible = as_indivisibility(variables[0], body)) {
            return normalise(*indivisible);
        }
    }
    return decided(forall(variables, body));
}

Term Normaliser::multiplicity(Term bag, Term value) {
    if (bag.is(Op::Ite)) {
        const Term then = multiplicity(bag[1], value);
        return ite(bag[0], then, multiplicity(bag[2], value));
    }
    if (bag.is(Op::BagLiteral)) {
        Term total = zero();
        for (const Term item : bag.children()) {
            total = total + ite(equal(item, value), one(), zero());
        }
        return total;
    }
    if (bag.is(Op::BagOf) && (is_confined(bag) || has_finite_range(normalise(bag)))) {
        return binder(Op::Count, bag.bindings(), bag.range() && equal(bag.body(), value), one());
    }
    if (is(bag, DataOp::BagSum) || is(bag, DataOp::BagDifference)) {
        const Term first = multiplicity(bag[0], value);
        const Term second = multiplicity(bag[1], value);
        return is(bag, DataOp::BagSum) ? first + second : make(Op::Max, {first - second, zero()});
    }

    return make(DataOp::Multiplicity, {bag, value});
}

} // namespace uriel::obligations
