// Facts about products of unknowns, with which linear arithmetic proves most non-linear goals.
#include "logic/algebra/polynomial.hpp"
#include "obligations/theories/schema.hpp"

#include <algorithm>

namespace uriel::obligations {

using namespace logic;

namespace {

Terms sorted_factors(Term monomial) {
    Terms factors = factors_of(monomial);
    std::sort(factors.begin(), factors.end());
    return factors;
}

Terms without(const Terms& factors, const Terms& removed) {
    Terms rest;
    std::set_difference(factors.begin(), factors.end(), removed.begin(), removed.end(),
                        std::back_inserter(rest));
    return rest;
}

/// What the signs of the two say of their product. A positive integer is at least 1.
Term signs(Term x, Term y) {
    const bool whole = x.type() == Type::integer() && y.type() == Type::integer();
    Term facts = iff(is_zero(x) || is_zero(y), is_zero(x * y));
    for (const Term a : {x, -x}) {
        for (const Term b : {y, -y}) {
            facts = facts && implies(positive(a) && positive(b),
                                     whole ? non_negative((a - 1) * (b - 1)) : positive(a * b));
        }
    }
    return facts;
}

/// For each different factor, what `fact` says of it and of the product of the others.
Term for_each_factor(Term monomial, Term (*fact)(Term, Term)) {
    const Terms factors = sorted_factors(monomial);
    Term facts = nothing();
    for (auto factor = factors.begin(); factor != factors.end();
         factor = std::upper_bound(factor, factors.end(), *factor)) {
        facts = facts && fact(*factor, product_of(without(factors, {*factor})));
    }
    return facts;
}

bool is_digit(Term factor) {
    constexpr int most_cases = 10;
    return factor.is(Op::Mod) && factor[1].is(Op::Numeral) && factor[1].number() <= most_cases;
}

/// Taken at once, a long product would bring in the product of every subset of its factors.
template <bool AtOnce> Term small_factor(Term monomial, Term /*same*/) {
    const Terms factors = factors_of(monomial);
    if (AtOnce != (factors.size() == 2 || std::ranges::any_of(factors, is_digit))) {
        return nothing();
    }
    return for_each_factor(monomial, [](Term factor, Term rest) {
        Term facts = nothing();
        for (Number value = 0; value < (is_digit(factor) ? factor[1].number() : Number(2));
             value = value + 1) {
            facts = facts && implies(equal(factor, numeral(value)),
                                     equal(factor * rest, numeral(value) * rest));
        }
        return facts;
    });
}

Term sign(Term monomial, Term /*same*/) {
    const Terms factors = factors_of(monomial);
    return factors.size() == 2 ? signs(factors[0], factors[1]) : for_each_factor(monomial, signs);
}

Term cases(Term monomial, Term /*same*/) {
    const Terms factors = sorted_factors(monomial);
    const auto choice = std::find_if(factors.begin(), factors.end(),
                                     [](Term factor) { return factor.is(Op::Ite); });
    if (choice == factors.end()) {
        return nothing();
    }
    const Term rest = product_of(without(factors, {*choice}));
    return ite((*choice)[0], equal(monomial, rest * (*choice)[1]),
               equal(monomial, rest * (*choice)[2]));
}

/// Two monomials differ by their common factor times a gap.
struct Difference {
    Term factor;
    Term gap;

    static std::optional<Difference> of(Term left, Term right) {
        const Terms a = sorted_factors(left);
        const Terms b = sorted_factors(right);
        const Terms common = without(a, without(a, b));
        if (!(left < right) || common.empty() || a.size() + b.size() > 2 * common.size() + 3) {
            return std::nullopt;
        }
        return Difference{product_of(common),
                          product_of(without(a, common)) - product_of(without(b, common))};
    }
};

Term equal_cofactors(Term left, Term right) {
    const std::optional<Difference> difference = Difference::of(left, right);
    return difference ? implies(is_zero(difference->gap), equal(left, right)) : nothing();
}

Term ordered_cofactors(Term left, Term right) {
    const std::optional<Difference> difference = Difference::of(left, right);
    if (!difference) {
        return nothing();
    }
    const auto [factor, gap] = *difference;
    return all({signs(factor, gap), implies(equal(gap, one()), equal(left - right, factor)),
                implies(equal(-gap, one()), equal(right - left, factor))});
}

/// `x * y` against `u * v`, factor by factor; squares among them.
Term ordered_factors(Term small, Term large) {
    const Terms a = sorted_factors(small);
    Terms b = sorted_factors(large);
    if (a.size() != b.size() || a.size() > 3) {
        return nothing();
    }
    Term facts = nothing();
    do {
        Term ordered = nothing();
        Term strictly = nothing();
        for (std::size_t position = 0; position < a.size(); ++position) {
            ordered = ordered && non_negative(a[position]) && at_most(a[position], b[position]);
            strictly = strictly && less(a[position], b[position]);
        }
        facts = facts &&
                implies(ordered, at_most(small, large) && implies(strictly, less(small, large)));
    } while (a.size() == 2 && std::next_permutation(b.begin(), b.end()));
    return facts;
}

/// No square is negative: this is where `2 * x * y <= x * x + y * y` comes from.
Term two_squares(Term left, Term right) {
    if (!(left < right) || left[0] != left[1] || right[0] != right[1]) {
        return nothing();
    }
    const Term gap = left[0] - right[0];
    Term facts = nothing();
    for (const Term root : {gap, gap + 1, gap - 1, left[0] + right[0]}) {
        facts = facts && non_negative(root * root);
    }
    return facts;
}

/// What the comparison must be multiplied by for the monomial to stand in it.
Terms multipliers(Term comparison, Term monomial, bool only_for_operators = false) {
    constexpr std::size_t most_terms = 8;
    const Terms factors = sorted_factors(monomial);
    const Polynomial difference = Polynomial::of(comparison[0]);
    Terms found;
    for (const auto& term : difference.terms()) {
        const Monomial& part = term.first;
        if (only_for_operators && (part.size() != 1 || part[0].is_name())) {
            continue;
        }
        if (!part.empty() && part.size() < factors.size() &&
            difference.terms().size() <= most_terms &&
            std::includes(factors.begin(), factors.end(), part.begin(), part.end())) {
            found.push_back(product_of(without(factors, part)));
        }
    }
    return found;
}

template <bool OnlyForOperators> Term scaled_equation(Term equation, Term monomial) {
    Term facts = nothing();
    for (const Term multiplier : multipliers(equation, monomial, OnlyForOperators)) {
        facts = facts && implies(equation, is_zero(multiplier * (equation[0] - equation[1])));
    }
    return facts;
}

Term scaled_inequality(Term comparison, Term monomial) {
    Term facts = nothing();
    for (const Term multiplier :
         comparison.is(Op::Eq) ? Terms() : multipliers(comparison, monomial)) {
        facts = facts && signs(multiplier, comparison[0] - comparison[1]);
    }
    return facts;
}

} // namespace

// Each row is a law of ordered rings.
std::vector<Schema> multiplication_schemas() {
    using enum Subject;
    return {
        // (if c then x else y) * z = if c then x * z else y * z
        {"a product by cases", 0, Monomial, {}, cases},
        // x = k  =>  x * y = k * y, for each small k.
        {"a factor that is 0, 1 or a digit", 0, Monomial, {}, small_factor<true>},
        // The same, for products of more factors.
        {"a factor of a long product that is 0 or 1", 1, Monomial, {}, small_factor<false>},
        // p = q  =>  z * (p - q) = 0
        {"the equation of a factor, times the other factors", 0, Equation, Monomial,
         scaled_equation<true>},
        // x = y  =>  z * x = z * y
        {"products with a common factor and equal cofactors", 1, Monomial, Monomial,
         equal_cofactors},
        // p = q  =>  z * (p - q) = 0, where p may be a name too.
        {"any equation times a factor", 2, Equation, Monomial, scaled_equation<false>},
        // x * y = 0  <=>  x = 0 or y = 0;  x > 0 & y > 0  =>  x * y > 0, or of integers (x - 1) *
        // (y - 1) >= 0; likewise for -x and -y.
        {"the sign of a product", 1, Magnitude, {}, sign},
        // The rule of signs for z * (x - y);  x - y = 1  =>  z * x - z * y = z
        {"products with a common factor, in order", 1, Magnitude, Magnitude, ordered_cofactors},
        // 0 <= x <= u & 0 <= y <= v  =>  x * y <= u * v, and strictly if both are strict.
        {"products of ordered factors", 2, Magnitude, Magnitude, ordered_factors},
        // (x - y + k) ^ 2 >= 0 and (x + y) ^ 2 >= 0
        {"the square of a difference or a sum", 2, Magnitude, Magnitude, two_squares},
        // The rule of signs for z * (p - q).
        {"an inequality times a factor", 3, Comparison, Magnitude, scaled_inequality},
    };
}

} // namespace uriel::obligations
