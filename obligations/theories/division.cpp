// The laws of `div` and `mod`. None says anything of a divisor of 0.
#include "logic/algebra/polynomial.hpp"
#include "logic/terms/substitute.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/theories/schema.hpp"

#include <algorithm>
#include <set>

namespace uriel::obligations {

using namespace logic;

namespace {

Term magnitude(Term term) {
    return make(Op::Abs, {term});
}

Term divides(Term divisor, Term dividend) {
    return is_zero(mod(dividend, divisor));
}

Term division_equation(Term p, Term d) {
    return implies(!is_zero(d), equal(p, d * div(p, d) + mod(p, d)));
}

/// A remainder alone seldom needs the quotient, whose product with the divisor is costly.
Term equation_of_quotient(Term term, Term /*same*/) {
    return term.is(Op::Div) ? division_equation(term[0], term[1]) : nothing();
}

Term equation_of_remainder(Term term, Term /*same*/) {
    return term.is(Op::Mod) ? division_equation(term[0], term[1]) : nothing();
}

Term linear_bounds(Term term, Term /*same*/) {
    const Term p = term[0];
    const Term d = term[1];
    if (is_number(d)) {
        return nothing(); // solvers know these
    }
    if (term.is(Op::Mod)) {
        return all({implies(!is_zero(d), within(zero(), term, magnitude(d))),
                    implies(!is_zero(d) && non_negative(p), at_most(term, p)),
                    implies(within(zero(), p, d), equal(term, p)),
                    implies(within(d, p, d + d), equal(term, p - d))});
    }
    return all({implies(within(zero(), p, d), is_zero(term)),
                implies(within(d, p, d + d), equal(term, one())),
                implies(positive(d) && non_negative(p), non_negative(term) && at_most(term, p)),
                implies(positive(d) && at_most(d, p), positive(term)),
                implies(less(one(), d) && non_negative(p), at_most(term + term, p))});
}

Term multiples_leave_the_dividend(Term term, Term /*same*/) {
    const Polynomial divisor = Polynomial::of(term[1]);
    if (divisor.as_number()) {
        return nothing();
    }
    const auto& [leading, leading_factor] = *divisor.terms().rbegin();
    Polynomial multiple;
    const Polynomial dividend = Polynomial::of(term[0]);
    for (const auto& [monomial, factor] : dividend.terms()) {
        if (std::includes(monomial.begin(), monomial.end(), leading.begin(), leading.end()) &&
            factor.mod(leading_factor).is_zero()) {
            Monomial rest;
            std::set_difference(monomial.begin(), monomial.end(), leading.begin(), leading.end(),
                                std::back_inserter(rest));
            multiple = multiple + Polynomial(rest, factor / leading_factor);
        }
    }
    if (multiple.is_zero()) {
        return nothing();
    }
    const Term rest = (dividend - multiple * divisor).to_term();
    return implies(!is_zero(term[1]),
                   all({equal(div(term[0], term[1]), div(rest, term[1]) + multiple.to_term()),
                        equal(mod(term[0], term[1]), mod(rest, term[1]))}));
}

template <bool Simple> Term neighbouring_dividends(Term left, Term right) {
    const auto is_simple = [](Term dividend) {
        return !dividend.contains(Op::Mod) && !dividend.contains(Op::Power) &&
               Polynomial::of(dividend).is_linear();
    };
    if (left.op() != right.op() || Simple != (is_simple(left[0]) && is_simple(right[0])) ||
        (is_number(left[1]) && is_number(right[1]))) {
        return nothing();
    }
    const Term d = left[1];
    const Term same_divisor = positive(d) && equal(d, right[1]);
    const Term gap = right[0] - left[0];
    if (left.is(Op::Mod)) {
        return implies(same_divisor,
                       all({implies(within(zero(), left + gap, d), equal(right, left + gap)),
                            implies(within(d, left + gap, d + d), equal(right, left + gap - d))}));
    }
    const Term moved = mod(left[0], d) + gap;
    return implies(same_divisor, all({implies(non_negative(gap), at_most(left, right)),
                                      implies(within(zero(), moved, d), equal(right, left)),
                                      implies(within(d, moved, d + d), equal(right, left + 1))}));
}

/// Rewrites where only the remainder matters: under `+ - *`, and in the base of a power.
Term up_to_remainder(Term term, const std::function<Term(Term)>& change, Term& proviso) {
    if (const Term changed = change(term); changed != term) {
        return changed;
    }
    if (term.is(Family::Ring)) {
        return map_children(term,
                            [&](Term child) { return up_to_remainder(child, change, proviso); });
    }
    if (term.is(Op::Power)) {
        const Term base = up_to_remainder(term[0], change, proviso);
        proviso = base == term[0] ? proviso : proviso && non_negative(term[1]);
        return power(base, term[1]);
    }
    return term;
}

Term inner_remainders(Term term, Term /*same*/) {
    if (!term.is(Op::Mod)) {
        return nothing();
    }
    Term proviso = !is_zero(term[1]);
    const std::function<Term(Term)> unwrap = [&](Term part) {
        if (!part.is(Op::Mod)) {
            return part;
        }
        proviso = part[1] == term[1] ? proviso
                                     : proviso && !is_zero(part[1]) && divides(term[1], part[1]);
        return up_to_remainder(part[0], unwrap, proviso);
    };
    const Term plain = up_to_remainder(term[0], unwrap, proviso);
    return plain == term[0] ? nothing() : implies(proviso, equal(term, mod(plain, term[1])));
}

/// Any part of a dividend may give way to its remainder.
Term known_remainder(Term whole, Term part) {
    if (!whole.is(Op::Mod) || !part.is(Op::Mod) || whole[1] != part[1]) {
        return nothing();
    }
    const Term d = whole[1];
    const Polynomial inner = Polynomial::of(part[0]);
    const Polynomial outer = Polynomial::of(whole[0]);
    if (inner.as_number()) {
        return nothing();
    }
    const auto& [leading, leading_factor] = *inner.terms().rbegin();
    for (const auto& [monomial, factor] : outer.terms()) {
        if (std::includes(monomial.begin(), monomial.end(), leading.begin(), leading.end()) &&
            factor.mod(leading_factor).is_zero()) {
            Monomial others;
            std::set_difference(monomial.begin(), monomial.end(), leading.begin(), leading.end(),
                                std::back_inserter(others));
            const Polynomial multiple(others, factor / leading_factor);
            const Polynomial rest = outer - multiple * inner;
            if (rest.terms().size() < outer.terms().size()) {
                return implies(
                    !is_zero(d),
                    all({equal(whole, mod(rest.to_term() + multiple.to_term() * part, d)),
                         implies(is_zero(part), equal(whole, mod(rest.to_term(), d)))}));
            }
        }
    }
    return nothing();
}

Term remainder_of_parts(Term term, Term /*same*/) {
    const Term p = term[0];
    const Term d = term[1];
    if (!term.is(Op::Mod)) {
        return nothing();
    }
    if (p.is(Op::Mul)) {
        const Term by_factor = implies(divides(d, p[0]) || divides(d, p[1]), is_zero(term));
        return implies(!is_zero(d), by_factor && equal(term, mod(mod(p[0], d) * mod(p[1], d), d)));
    }
    if (is_number(d) || (!p.is(Op::Add) && !p.is(Op::Sub) && !p.is(Op::Neg))) {
        return nothing();
    }
    const Term combined = map_children(p, [&](Term part) { return mod(part, d); });
    const Term wrapped = p.is(Op::Add) ? combined - magnitude(d) : combined + magnitude(d);
    return implies(!is_zero(d), equal(term, combined) || equal(term, wrapped));
}

/// What divides a factor divides whatever is equal to the product.
Term factored_dividend(Term equation, Term term) {
    const auto value = term.is(Op::Mod) && !term[0].is_name() && !is_number(term[1])
                           ? solve_for(term[0], equation[0], equation[1])
                           : std::nullopt;
    if (!value || !value->is(Op::Mul)) {
        return nothing();
    }
    const Term d = term[1];
    return implies(equation && !is_zero(d) && (divides(d, (*value)[0]) || divides(d, (*value)[1])),
                   is_zero(term));
}

Term divisor_of_divisor(Term by_small, Term by_large) {
    const Term d = by_small[1];
    const Term multiple = by_large[1];
    if (!by_small.is(Op::Mod) || !by_large.is(Op::Mod) || by_small[0] != by_large[0] ||
        (is_number(d) && is_number(multiple))) {
        return nothing();
    }
    return implies(!is_zero(d) && !is_zero(multiple) && divides(d, multiple),
                   equal(by_small, mod(by_large, d)));
}

Term repeated_quotient(Term term, Term /*same*/) {
    if (!term.is(Op::Div)) {
        return nothing();
    }
    const Term p = term[0];
    const Term d = term[1];
    if (p.is(Op::Div)) {
        return implies(positive(d) && positive(p[1]), equal(term, div(p[0], p[1] * d)));
    }
    if (d.is(Op::Mul)) {
        return implies(positive(d[0]) && positive(d[1]), equal(term, div(div(p, d[0]), d[1])) &&
                                                             equal(term, div(div(p, d[1]), d[0])));
    }
    return nothing();
}

/// A polynomial's remainder by a small number depends only on its atoms' remainders.
Term by_residues(Term term, Term /*same*/) {
    constexpr int most_cases = 16;
    const Polynomial dividend = Polynomial::of(term[0]);
    if (!term.is(Op::Mod) || !term[1].is(Op::Numeral) || term[1].number() < 2 ||
        dividend.is_linear()) {
        return nothing();
    }
    std::set<Term> atoms;
    for (const auto& each : dividend.terms()) {
        atoms.insert(each.first.begin(), each.first.end());
    }
    const Number& divisor = term[1].number();
    const Number cases = divisor.pow(std::ssize(atoms));
    Term facts = nothing();
    for (Number which = 0; which < cases && cases <= most_cases; which = which + 1) {
        Substitution residues;
        Term is_case = nothing();
        Number digits = which;
        for (const Term atom : atoms) {
            residues.emplace(atom, numeral(digits.mod(divisor)));
            is_case = is_case && equal(mod(atom, term[1]), residues.at(atom));
            digits = digits.div(divisor);
        }
        facts =
            facts &&
            implies(is_case, equal(term, mod(substitute(dividend.to_term(), residues), term[1])));
    }
    return facts;
}

Term cofactor(Term equation, Term /*same*/) {
    const Term term = equation[0];
    if (!term.is(Op::Mod) || equation[1] != zero() || is_number(term[1]) || term[1].is(Op::Div)) {
        return nothing();
    }
    return implies(!is_zero(term[1]) && !is_zero(term[0]) && equation,
                   divides(div(term[0], term[1]), term[0]));
}

Term common_factor(Term term, Term /*same*/) {
    const Polynomial dividend = Polynomial::of(term[0]);
    const Polynomial divisor = Polynomial::of(term[1]);
    if (dividend.as_number() || divisor.as_number()) {
        return nothing();
    }
    Monomial shared = divisor.terms().begin()->first;
    Number whole = 0;
    for (const Polynomial* side : {&dividend, &divisor}) {
        for (const auto& [monomial, factor] : side->terms()) {
            Monomial both;
            std::set_intersection(shared.begin(), shared.end(), monomial.begin(), monomial.end(),
                                  std::back_inserter(both));
            shared = std::move(both);
            whole = whole.gcd(factor).abs();
        }
    }
    if (shared.empty() && whole == 1) {
        return nothing();
    }
    const auto reduced = [&](const Polynomial& side) {
        Polynomial rest;
        for (const auto& [monomial, factor] : side.terms()) {
            Monomial others;
            std::set_difference(monomial.begin(), monomial.end(), shared.begin(), shared.end(),
                                std::back_inserter(others));
            rest = rest + Polynomial(others, factor / whole);
        }
        return rest.to_term();
    };
    const Term factor = Polynomial(shared, whole).to_term();
    const Term smaller = make(term.op(), {reduced(dividend), reduced(divisor)});
    return implies(positive(factor) && !is_zero(smaller[1]),
                   equal(term, term.is(Op::Mod) ? factor * smaller : smaller));
}

/// What it takes for a quotient, or a remainder, to be what an equation says it is.
Term uniqueness(Term equation, Term term) {
    const Term p = term[0];
    const Term d = term[1];
    const auto value = equation.is(Op::Eq) && !is_number(d)
                           ? solve_for(term, equation[0], equation[1])
                           : std::nullopt;
    if (!value || is_number(*value) || value->is(term.op()) ||
        occurs(term.is(Op::Div) ? mod(p, d) : div(p, d), *value)) {
        return nothing();
    }
    if (term.is(Op::Div)) {
        return implies(!is_zero(d), iff(equation, within(zero(), p - d * *value, magnitude(d))));
    }
    Substitution digits;
    logic::visit(*value, [&](Term part) {
        if (part.is(Op::Mod) && part.loose() == 0 && part[1].is(Op::Numeral) &&
            !part[1].number().is_zero()) {
            digits.emplace(part, part[0] - part[1] * div(part[0], part[1]));
        }
        return true;
    });
    return implies(!is_zero(d), iff(equation, within(zero(), *value, magnitude(d)) &&
                                                  divides(d, p - substitute(*value, digits))));
}

} // namespace

// No divisor below is 0. Each row follows from Euclid's theorem: `p div d` and `p mod d` are the
// only integers q and r with p = d * q + r and 0 <= r < abs(d).
std::vector<Schema> division_schemas() {
    using enum Subject;
    return {
        // 0 <= p mod d < abs(d);  0 <= p < d  =>  p div d = 0 & p mod d = p; likewise for d <= p <
        // 2 * d.
        {"the bounds of a quotient or a remainder", 0, Quotient, {}, linear_bounds},
        // p = d * (p div d) + p mod d
        {"a quotient, with its remainder, gives back the dividend",
         0,
         Quotient,
         {},
         equation_of_quotient},
        // The same.
        {"so does a remainder, with its quotient", 2, Quotient, {}, equation_of_remainder},
        // p div d = q  <=>  0 <= p - d * q < abs(d);  p mod d = r  <=>  0 <= r < abs(d) & (p - r)
        // mod d = 0
        {"quotient and remainder are unique", 1, Conclusion, Quotient, uniqueness},
        // (p + k * d) div d = p div d + k;  (p + k * d) mod d = p mod d
        {"multiples of the divisor leave the dividend",
         1,
         Quotient,
         {},
         multiples_leave_the_dividend},
        // k > 0  =>  (k * p) div (k * d) = p div d & (k * p) mod (k * d) = k * (p mod d)
        {"a factor of both dividend and divisor", 1, Quotient, {}, common_factor},
        // p = x * y & x mod d = 0  =>  p mod d = 0
        {"a dividend that is equal to a product", 1, Equation, Quotient, factored_dividend},
        // m mod d = 0  =>  E(p mod m) mod d = E(p) mod d, for E made of `+ - *` and natural powers.
        {"remainders within a remainder", 1, Quotient, {}, inner_remainders},
        // d > 0 & 0 <= p mod d + g < d  =>  (p + g) div d = p div d & (p + g) mod d = p mod d + g;
        // and likewise one multiple of d further.
        {"linear dividends that lie close together", 0, Quotient, Quotient,
         neighbouring_dividends<true>},
        // The same.
        {"other dividends that lie close together", 3, Quotient, Quotient,
         neighbouring_dividends<false>},
        // m mod d = 0  =>  p mod d = (p mod m) mod d
        {"a remainder by a multiple of the divisor", 2, Quotient, Quotient, divisor_of_divisor},
        // (r + k * p) mod d = (r + k * (p mod d)) mod d
        {"a part of a dividend whose remainder is known", 2, Quotient, Quotient, known_remainder},
        // (x * y) mod d = (x mod d) * (y mod d) mod d;  (x + y) mod d is x mod d + y mod d, or
        // abs(d) less.
        {"the remainder of a sum or a product", 2, Quotient, {}, remainder_of_parts},
        // x mod k = r  =>  E(x) mod k = E(r) mod k, for a polynomial E.
        {"a remainder by cases on the remainders of its atoms", 1, Quotient, {}, by_residues},
        // p /= 0 & p mod d = 0  =>  p mod (p div d) = 0
        {"divisors come in pairs", 1, Equation, {}, cofactor},
        // d > 0 & e > 0  =>  (p div d) div e = p div (d * e)
        {"a quotient of a quotient", 2, Quotient, {}, repeated_quotient},
    };
}

} // namespace uriel::obligations
