// Facts about sums and counts over intervals. That an empty sum is 0, and that a sum splits at any
// point, needs no instances: `Lifter` writes each sum as a difference of two prefix sums.
#include "logic/algebra/polynomial.hpp"
#include "logic/algebra/ranges.hpp"
#include "logic/terms/substitute.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/theories/schema.hpp"

#include <algorithm>

namespace uriel::obligations {

using namespace logic;

namespace {

Term index() {
    return bound(0, Type::integer());
}

Term element(const IntervalFold& sum, Term point) {
    return equal(sum.over(point, point + 1), sum.at(point));
}

Term end_elements(Term term, Term /*same*/) {
    const IntervalFold sum = interval_fold(term);
    return element(sum, sum.low) && element(sum, sum.high - 1);
}

Term neighbours(Term term, Term /*same*/) {
    const IntervalFold sum = interval_fold(term);
    return element(sum, sum.low - 1) && element(sum, sum.high);
}

Term count_bounds(Term term, Term /*same*/) {
    const IntervalFold sum = interval_fold(term);
    return sum.counts() ? non_negative(term) && at_most(term, interval_length(sum.low, sum.high))
                        : nothing();
}

/// Where a summand keeps to one side of 0, so does the sum.
Term keeps_sign(Term low, Term high, Term summand, Term total) {
    return all({implies(throughout(low, high, non_negative(summand)), non_negative(total)),
                implies(throughout(low, high, at_most(summand, zero())), at_most(total, zero()))});
}

Term sign_of_sum(Term term, Term /*same*/) {
    const IntervalFold sum = interval_fold(term);
    if (sum.is_single()) {
        return nothing();
    }
    return sum.counts() ? implies(throughout(sum.low, sum.high, sum.body[0]),
                                  at_most(sum.high - sum.low, term))
                        : keeps_sign(sum.low, sum.high, sum.body, term);
}

Term bounds_its_ends(Term term, Term /*same*/) {
    const IntervalFold sum = interval_fold(term);
    if (sum.is_single() || sum.counts()) {
        return nothing();
    }
    return implies(less(sum.low, sum.high) && throughout(sum.low, sum.high, non_negative(sum.body)),
                   at_most(sum.at(sum.low), term) && at_most(sum.at(sum.high - 1), term));
}

Term count_of_none(Term term, Term /*same*/) {
    const IntervalFold sum = interval_fold(term);
    return sum.counts() && !sum.is_single()
               ? implies(throughout(sum.low, sum.high, !sum.body[0]), is_zero(term))
               : nothing();
}

Term split_at(const IntervalFold& sum, Term point) {
    return implies(at_most(sum.low, point) && at_most(point, sum.high),
                   equal(sum.term(), sum.over(sum.low, point) + sum.over(point, sum.high)));
}

template <bool SharingAnEnd> Term split_at_ends(Term whole, Term part) {
    const IntervalFold outer = interval_fold(whole);
    const IntervalFold inner = interval_fold(part);
    if (outer.body != inner.body || outer.is_single() || inner.is_single() ||
        SharingAnEnd != (outer.low == inner.low || outer.high == inner.high)) {
        return nothing();
    }
    return all({inner.low == outer.low ? nothing() : split_at(outer, inner.low),
                inner.high == outer.high ? nothing() : split_at(outer, inner.high)});
}

Term split_at_read(Term term, Term read) {
    const IntervalFold sum = interval_fold(term);
    const Term point = read[1];
    if (sum.is_single() || !occurs(element_at(read[0], index()), sum.body)) {
        return nothing();
    }
    return implies(
        within(sum.low, point, sum.high),
        equal(term, sum.over(sum.low, point) + sum.at(point) + sum.over(point + 1, sum.high)));
}

Term counted(Term term, Term read) {
    const IntervalFold sum = interval_fold(term);
    if (!sum.counts() || sum.is_single() || !occurs(element_at(read[0], index()), sum.body)) {
        return nothing();
    }
    return implies(within(sum.low, read[1], sum.high) && sum.at(read[1])[0], positive(term));
}

/// The sums of a comparison, each with what it is multiplied by.
std::vector<std::pair<IntervalFold, Term>> weighted_sums(Term comparison) {
    std::vector<std::pair<IntervalFold, Term>> found;
    if (!comparison.contains(Op::Sum)) {
        return found;
    }
    const Polynomial difference = Polynomial::of(comparison[0] - comparison[1]);
    for (const auto& [monomial, factor] : difference.terms()) {
        for (std::size_t position = 0; position < monomial.size(); ++position) {
            const std::optional<IntervalFold> sum = IntervalFold::of(monomial[position]);
            if (sum && sum->op == Op::Sum && !sum->is_single()) {
                Monomial others = monomial;
                others.erase(others.begin() + static_cast<std::ptrdiff_t>(position));
                found.emplace_back(*sum, Polynomial(others, factor).to_term());
                break;
            }
        }
    }
    const bool differ = std::any_of(found.begin(), found.end(), [&](const auto& each) {
        return each.first.body != found[0].first.body;
    });
    return differ ? found : decltype(found)();
}

Term combination_over(const std::vector<std::pair<IntervalFold, Term>>& sums, Term low, Term high) {
    Term summand = zero();
    Term total = zero();
    for (const auto& [sum, weight] : sums) {
        summand = summand + weight * sum.body;
        total = total + weight * sum.over(low, high);
    }
    return keeps_sign(low, high, summand, total);
}

Term combination(Term comparison, Term /*same*/) {
    const auto sums = weighted_sums(comparison);
    Term facts = nothing();
    for (const auto& each : sums) {
        facts = facts && combination_over(sums, each.first.low, each.first.high);
    }
    return facts;
}

Term combination_over_quantifier(Term comparison, Term quantifier) {
    const auto sums = weighted_sums(comparison);
    if (sums.empty() || quantifier.bindings().size() != 1) {
        return nothing();
    }
    const Interval interval = intervals(quantifier)[0];
    if (interval.lower.size() != 1 || interval.upper.size() != 1) {
        return nothing();
    }
    return combination_over(sums, interval.lower[0], interval.upper[0] + 1);
}

bool comparable(const IntervalFold& a, const IntervalFold& b) {
    return a.body != b.body && !a.is_single() && !b.is_single() && a.counts() == b.counts();
}

Term pointwise_equal(const IntervalFold& a, const IntervalFold& b) {
    return implies(throughout(a.low, a.high, equal(a.body, b.body)),
                   equal(a.term(), b.over(a.low, a.high)));
}

Term equal_on_same_interval(Term left, Term right) {
    const IntervalFold a = interval_fold(left);
    const IntervalFold b = interval_fold(right);
    return left < right && comparable(a, b) && a.low == b.low && a.high == b.high
               ? pointwise_equal(a, b)
               : nothing();
}

/// Where a factor is negative, two conditions that mean the same have opposite normal forms.
Term complementary(Term left, Term right) {
    const IntervalFold a = interval_fold(left);
    const IntervalFold b = interval_fold(right);
    if (!(left < right) || !comparable(a, b) || !a.counts() || a.low != b.low || a.high != b.high ||
        (!a.body.contains(Op::Mul) && !b.body.contains(Op::Mul))) {
        return nothing();
    }
    return implies(throughout(a.low, a.high, iff(a.body[0], !b.body[0])),
                   equal(left + right, interval_length(a.low, a.high)));
}

Term equal_on_overlap(Term left, Term right) {
    const IntervalFold a = interval_fold(left);
    const IntervalFold b = interval_fold(right);
    const auto is_within = [](Term low, Term high) {
        const std::optional<Number> gap = Polynomial::of(high - low).as_number();
        return gap && gap->sign() >= 0;
    };
    return comparable(a, b) && is_within(b.low, a.low) && is_within(a.high, b.high) &&
                   (a.low != b.low || a.high != b.high)
               ? pointwise_equal(a, b)
               : nothing();
}

/// What changes one end of an array, as a recursive call does, changes a sum only there.
Term equal_beside(Term whole, Term part) {
    const IntervalFold outer = interval_fold(whole);
    const IntervalFold inner = interval_fold(part);
    if (!comparable(outer, inner) || (outer.low == inner.low) == (outer.high == inner.high)) {
        return nothing();
    }
    const Terms names = free_names(outer.body);
    const auto is_own_array = [&](Term name) {
        return name.type().is(TypeKind::Array) && !occurs(name, inner.body);
    };
    if (std::ranges::none_of(names, is_own_array) ||
        names.size() != free_names(inner.body).size()) {
        return nothing();
    }
    IntervalFold beside = outer;
    if (outer.low == inner.low) {
        beside.low = inner.high;
    } else {
        beside.high = inner.low;
    }
    return pointwise_equal(beside, inner);
}

Term ordered_on_either_interval(Term left, Term right) {
    const IntervalFold a = interval_fold(left);
    const IntervalFold b = interval_fold(right);
    return comparable(a, b)
               ? keeps_sign(a.low, a.high, a.body - b.body, left - b.over(a.low, a.high))
               : nothing();
}

Term shifted_or_mirrored(Term left, Term right) {
    const IntervalFold a = interval_fold(left);
    const IntervalFold b = interval_fold(right);
    if (!(left < right) || a.is_single() || b.is_single() || a.counts() != b.counts()) {
        return nothing();
    }
    const auto matches = [&](Term image) {
        return implies(
            equal(a.high - a.low, b.high - b.low) &&
                throughout(a.low, a.high,
                           equal(a.body, substitute(b.at(local("j", Type::integer())),
                                                    local("j", Type::integer()), image))),
            equal(left, right));
    };
    return all({a.low == b.low ? nothing() : matches(index() - a.low + b.low),
                matches(b.high - 1 - (index() - a.low))});
}

/// `sum{i @ a[i + c]}` and `sum{i @ a[c - i]}` are sums of `a[j]`.
Term reindex(Term term, Term /*same*/) {
    const IntervalFold sum = interval_fold(term);
    const Terms names{local("i", Type::integer()), local("j", Type::integer())};
    std::optional<Term> first_index;
    logic::visit(sum.at(names[0]), [&](Term part) {
        if (part.is(Op::Select) && part.loose() == 0 && occurs(names[0], part[1]) &&
            first_index != names[0]) {
            first_index = part[1] == names[0] ? part[1] : first_index.value_or(part[1]);
        }
        return true;
    });
    const std::optional<Term> inverse = first_index && first_index != names[0]
                                            ? solve_for(names[0], *first_index, names[1])
                                            : std::nullopt;
    if (!inverse || sum.is_single()) {
        return nothing();
    }
    const bool rises = Polynomial::of(*first_index).coefficient({names[0]}) == 1;
    const Term from = substitute(*first_index, names[0], rises ? sum.low : sum.high - 1);
    const Term to = substitute(*first_index, names[0], rises ? sum.high : sum.low - 1);
    return equal(term, bind(sum.op, std::span(names).last(1),
                            non_negative(names[1] - from) && less(names[1], to), sum.at(*inverse)));
}

/// The polynomial in `end` that rises by `end ^ degree` from `end` to `end + 1`.
Polynomial antidifference(std::size_t degree, Term end) {
    const Polynomial next = Polynomial::of(end + 1);
    Polynomial total;
    Polynomial missing(Monomial(degree, end), 1);
    for (std::size_t power = degree + 1; power > 0; --power) {
        const Number factor =
            missing.coefficient(Monomial(power - 1, end)) / Number(std::int64_t(power));
        Polynomial there(factor);
        for (std::size_t done = 0; done < power; ++done) {
            there = there * next;
        }
        const Polynomial here(Monomial(power, end), factor);
        total = total + here;
        missing = missing - (there - here);
    }
    return total;
}

Term closed_form(Term term, Term /*same*/) {
    constexpr std::size_t highest_degree = 5;
    const IntervalFold sum = interval_fold(term);
    const Terms factors = factors_of(sum.body);
    if (sum.is_single() || factors.size() > highest_degree ||
        factors != Terms(factors.size(), index())) {
        return nothing();
    }
    const Term end = local("end", Type::integer());
    const Term prefix = antidifference(factors.size(), end).to_term();
    return implies(at_most(sum.low, sum.high), equal(term, substitute(prefix, end, sum.high) -
                                                               substitute(prefix, end, sum.low)));
}

} // namespace

// S(a, b, f) is the sum of f(i) over a <= i < b, and #(a, b, P) the count of P. "For all i" is over
// that range. Unless another reason is given, a row holds by induction on b - a.
std::vector<Schema> sum_schemas() {
    using enum Subject;
    return {
        // 0 <= #(a, b, P) <= max(b - a, 0)
        {"a count lies between 0 and the length of its range", 0, Sum, {}, count_bounds},
        // S(a, a + 1, f) = f(a) and S(b - 1, b, f) = f(b - 1), by definition.
        {"the first and last elements of a sum", 1, Sum, {}, end_elements},
        // If u * f(i) + v * g(i) >= 0 for all i, then u * S(a, b, f) + v * S(a, b, g) >= 0; so too
        // for <=.
        {"a linear combination of sums is the sum of the combination",
         1,
         Comparison,
         {},
         combination},
        // If f(i) = g(i) for all i, then S(a, b, f) = S(a, b, g).
        {"sums of pointwise equal bodies", 1, Sum, Sum, equal_on_same_interval},
        // The same, with g taken from a sum whose range holds that of f.
        {"sums of pointwise equal bodies, where one range is a little wider", 1, Sum, Sum,
         equal_on_overlap},
        // The same, over the part of one range that the other lacks.
        {"sums of two arrays that agree where only one of the ranges reaches", 1, Sum, Sum,
         equal_beside},
        // a <= p <= b  =>  S(a, b, f) = S(a, p, f) + S(p, b, f)
        {"a sum splits where another, with an end in common, has its other", 1, Sum, Sum,
         split_at_ends<true>},
        // a <= k < b & P(k)  =>  #(a, b, P) > 0, since no element is negative.
        {"an element that is read is counted", 1, Sum, Read, counted},
        // If P(i) for no i, then #(a, b, P) = 0.
        {"a count of what never holds", 1, Sum, {}, count_of_none},
        // S(a, b, f(i + c)) = S(a + c, b + c, f), and likewise for c - i: a bijection of the
        // ranges.
        {"a sum under a change of index", 1, Sum, {}, reindex},
        // a <= b  =>  S(a, b, i ^ k) = F(b) - F(a), where F(n + 1) - F(n) = n ^ k: the sum
        // telescopes.
        {"the closed form of a sum of powers of the index", 2, Sum, {}, closed_form},
        // As for a sum: a bijection of the ranges.
        {"a product under a change of index", 1, Product, {}, reindex},
        // If P(i) <=> not Q(i) for all i, then #(a, b, P) + #(a, b, Q) = max(b - a, 0).
        {"counts of a condition and of its opposite", 1, Sum, Sum, complementary},
        // If f(i) >= 0 for all i, then S(a, b, f) >= 0; if P(i) for all i, then #(a, b, P) >= b -
        // a.
        {"a sum has the sign of its elements", 2, Sum, {}, sign_of_sum},
        // If a < b, and f(i) >= 0 for all i, then f(a) <= S(a, b, f) and f(b - 1) <= S(a, b, f).
        {"a sum of natural numbers is at least its first and its last",
         2,
         Sum,
         {},
         bounds_its_ends},
        // S(a - 1, a, f) = f(a - 1) and S(b, b + 1, f) = f(b), by definition.
        {"the elements next to a sum's range", 2, Sum, {}, neighbours},
        // a <= p <= b  =>  S(a, b, f) = S(a, p, f) + S(p, b, f)
        {"a sum splits where another begins or ends", 2, Sum, Sum, split_at_ends<false>},
        // a <= k < b  =>  S(a, b, f) = S(a, k, f) + f(k) + S(k + 1, b, f)
        {"a sum splits at an index that is read", 3, Sum, Read, split_at_read},
        // The row for a linear combination, with a and b the ends of the quantifier's range.
        {"a linear combination of sums, over a quantifier's range", 2, Comparison, Quantifier,
         combination_over_quantifier},
        // If f(i) >= g(i) for all i, then S(a, b, f) >= S(a, b, g); so too for <=.
        {"sums of pointwise ordered bodies", 3, Sum, Sum, ordered_on_either_interval},
        // If b - a = d - c, and f(i) = g(c + i - a) for all i, or g(d - 1 - i + a), then S(a, b, f)
        // = S(c, d, g): a bijection of the ranges.
        {"sums whose bodies are shifted or mirrored", 3, Sum, Sum, shifted_or_mirrored},
        // As for sums: a bijection of the ranges.
        {"products whose bodies are shifted or mirrored", 3, Product, Product, shifted_or_mirrored},
    };
}

} // namespace uriel::obligations
