// Facts about products, maxima and minima, and folds over several variables.
#include "logic/algebra/polynomial.hpp"
#include "logic/algebra/ranges.hpp"
#include "logic/terms/substitute.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/theories/schema.hpp"

#include <algorithm>

namespace uriel::obligations {

using namespace logic;

namespace {

OpenedBinder opened(Term binder) {
    Terms names;
    for (const Binding& binding : binder.bindings()) {
        names.push_back(local("x" + std::to_string(names.size()), binding.type));
    }
    return open(binder, names);
}

Term short_product(Term term, Term /*same*/) {
    const IntervalFold product = interval_fold(term);
    const std::optional<Number> length = Polynomial::of(product.high - product.low).as_number();
    return length && *length <= 1 ? equal(term, *length == 1 ? product.at(product.low) : one())
                                  : nothing();
}

Term last_factor(Term term, Term /*same*/) {
    const IntervalFold product = interval_fold(term);
    const Term last = product.high - 1;
    return ite(less(product.low, product.high),
               equal(term, product.over(product.low, last) * product.at(last)), equal(term, one()));
}

Term first_factor(Term term, Term /*same*/) {
    const IntervalFold product = interval_fold(term);
    return implies(
        less(product.low, product.high),
        equal(term, product.at(product.low) * product.over(product.low + 1, product.high)));
}

Term product_sign(Term term, Term /*same*/) {
    const IntervalFold product = interval_fold(term);
    const auto each = [&](Term claim) { return throughout(product.low, product.high, claim); };
    return all({implies(each(positive(product.body)), positive(term)),
                implies(each(non_negative(product.body)), non_negative(term)),
                implies(each(equal(product.body, one())), equal(term, one())),
                iff(each(!is_zero(product.body)), !is_zero(term))});
}

Term product_split(Term whole, Term part) {
    const IntervalFold outer = interval_fold(whole);
    const IntervalFold inner = interval_fold(part);
    if (outer.body != inner.body) {
        return implies(throughout(outer.low, outer.high, equal(outer.body, inner.body)),
                       equal(whole, inner.over(outer.low, outer.high)));
    }
    const Term point = inner.low == outer.low ? inner.high : inner.low;
    return implies(at_most(outer.low, point) && at_most(point, outer.high),
                   equal(whole, outer.over(outer.low, point) * outer.over(point, outer.high)));
}

/// A product that is special at a few points shares its other factors with the plain one.
Term special_factors(Term term, Term /*same*/) {
    constexpr std::size_t most_points = 3;
    const IntervalFold product = interval_fold(term);
    const Terms index{local("i", Type::integer())};
    Term body = product.at(index[0]);
    Terms points;
    while (const auto found = find_point(body, index[0])) {
        body = substitute(body, found->first, boolean(false));
        points.push_back(found->second);
    }
    if (points.empty() || points.size() > most_points ||
        (product.body.is(Op::Ite) && product.body[1] == one())) {
        return nothing();
    }
    const IntervalFold plain{Op::Product, product.low, product.high, abstract(body, index)};
    Term is_special = boolean(false);
    Term special = one();
    Term usual = one();
    for (const Term point : points) {
        const Term counts =
            within(product.low, point, product.high) && !substitute(is_special, index[0], point);
        special = ite(counts, special * product.at(point), special);
        usual = ite(counts, usual * plain.at(point), usual);
        is_special = is_special || equal(index[0], point);
    }
    const Term others = IntervalFold{Op::Product, product.low, product.high,
                                     abstract(ite(is_special, one(), body), index)}
                            .term();
    return equal(term, others * special) && equal(plain.term(), others * usual);
}

Term skipped_factor(Term term, Term /*same*/) {
    const IntervalFold product = interval_fold(term);
    const Terms index{local("i", Type::integer())};
    const Term body = product.at(index[0]);
    const auto found =
        body.is(Op::Ite) && body[1] == one() ? find_point(body[0], index[0]) : std::nullopt;
    if (!found || found->first != body[0]) {
        return nothing();
    }
    const Term point = found->second;
    const IntervalFold plain{Op::Product, product.low, product.high, abstract(body[2], index)};
    return implies(
        within(product.low, point, product.high),
        equal(term, plain.over(product.low, point) * plain.over(point + 1, product.high)));
}

/// Where the summand has a fold whose range has just grown, the new element comes out of it.
Term inner_end(Term term, Term /*same*/) {
    const IntervalFold sum = interval_fold(term);
    const Terms index{local("i", Type::integer())};
    const Term summand = sum.at(index[0]);
    const auto has_moved = [&](Term end, int direction) {
        const Number steps = Polynomial::of(end).coefficient({}) * direction;
        return !occurs(index[0], end) && !is_number(end) && steps > 0 && steps <= 2;
    };
    for (const Term factor : factors_of(summand.is(Op::Ite) ? summand[1] : summand)) {
        const std::optional<IntervalFold> inner = IntervalFold::of(factor);
        if (!inner || sum.is_single() ||
            (!has_moved(inner->high, 1) && !has_moved(inner->low, -1))) {
            continue;
        }
        const Terms parts =
            has_moved(inner->high, 1)
                ? Terms{inner->over(inner->low, inner->high - 1), inner->at(inner->high - 1)}
                : Terms{inner->at(inner->low), inner->over(inner->low + 1, inner->high)};
        const Term peeled =
            substitute(summand, factor, make(factor.is(Op::Sum) ? Op::Add : Op::Mul, parts));
        // An empty inner range, at the sum's first or last index, has no element to give.
        const Term low = sum.low == inner->low ? sum.low + 1 : sum.low;
        const Term high = Polynomial::of(sum.high - inner->high).as_number() == Number(1)
                              ? inner->high
                              : sum.high;
        return implies(throughout(low, high, abstract(less(inner->low, inner->high), index)),
                       equal(sum.over(low, high),
                             IntervalFold{Op::Sum, low, high, abstract(peeled, index)}.term()));
    }
    return nothing();
}

/// Where the summand is a sum whose range has just lost an element, that element is put back.
Term inner_neighbour(Term term, Term /*same*/) {
    const IntervalFold sum = interval_fold(term);
    const Terms index{local("i", Type::integer())};
    const std::optional<IntervalFold> inner = IntervalFold::of(sum.at(index[0]));
    if (!inner || inner->op != Op::Sum || sum.is_single() ||
        occurs(index[0], inner->high - inner->low)) {
        return nothing();
    }
    const auto has_moved = [](Term end, int direction) {
        return !is_number(end) && Polynomial::of(end).coefficient({}) == direction;
    };
    const bool at_low = has_moved(inner->low, 1);
    if (!at_low && !has_moved(inner->high, -1)) {
        return nothing();
    }
    const Term restored = at_low
                              ? inner->over(inner->low - 1, inner->high) - inner->at(inner->low - 1)
                              : inner->over(inner->low, inner->high + 1) - inner->at(inner->high);
    return implies(
        throughout(sum.low, sum.high, abstract(at_most(inner->low, inner->high), index)),
        equal(term, IntervalFold{Op::Sum, sum.low, sum.high, abstract(restored, index)}.term()));
}

Term empty_range(Term term, Term /*same*/) {
    return implies(binder(Op::Forall, term.bindings(), term.range(), boolean(false)),
                   equal(term, term.is(Op::Sum) ? zero() : one()));
}

Term sign_of_many(Term term, Term /*same*/) {
    return term.is(Op::Sum) ? implies(binder(Op::Forall, term.bindings(), term.range(),
                                             non_negative(term.body())),
                                      non_negative(term))
                            : nothing();
}

bool have_like_variables(Term left, Term right) {
    return left.op() == right.op() && std::ranges::equal(left.bindings(), right.bindings(), {},
                                                         &Binding::type, &Binding::type);
}

Term same_points(Term left, Term right) {
    if (!(left < right) || !have_like_variables(left, right)) {
        return nothing();
    }
    const Term agree = left.range() && right.range() && equal(left.body(), right.body());
    return implies(binder(Op::Forall, left.bindings(), left.range() || right.range(), agree),
                   equal(left, right));
}

/// Of two counts: what follows when the first has no point of its own, or just one.
Term points_apart(Term left, Term right) {
    if (!have_like_variables(left, right) || !left.is(Op::Sum) || left.body() != one() ||
        right.body() != one()) {
        return nothing();
    }
    const auto own_points = [](Term count, Term other) {
        return binder(Op::Exists, count.bindings(), count.range(), !other.range());
    };
    Terms names = opened(left).variables;
    Terms others;
    Term are_equal = boolean(true);
    for (const Term name : names) {
        others.push_back(local(name.name() + "'", name.type()));
        are_equal = are_equal && equal(name, others.back());
    }
    const Term is_own = left.range() && !right.range();
    const Term are_own = instantiate(is_own, names) && instantiate(is_own, others);
    names.insert(names.end(), others.begin(), others.end());
    return all(
        {implies(!own_points(left, right),
                 at_most(left, right) && implies(own_points(right, left), less(left, right))),
         implies(bind(Op::Forall, names, are_own, are_equal), at_most(left, right + 1))});
}

/// The two arrays of one type whose elements a quantifier counts, value by value, as the equation
/// of bags does; or none.
std::vector<IntervalFold> counted_arrays(Term quantifier) {
    std::vector<IntervalFold> found;
    if (quantifier.bindings().size() != 1 || !quantifier.body().is(Op::Eq)) {
        return found;
    }
    logic::visit(opened(quantifier).body, [&](Term part) {
        std::optional<IntervalFold> count = IntervalFold::of(part);
        if (count && count->counts() &&
            !occurs_any(opened(quantifier).variables, count->high - count->low)) {
            logic::visit(part.body(), [&](Term read) {
                if (read.is(Op::Select) && read[0].is_name() &&
                    read[1] == bound(0, Type::integer())) {
                    found.push_back({Op::BagOf, count->low, count->high, read});
                }
                return !read.is_binder();
            });
        }
        return !part.is_binder();
    });
    if (found.size() != 2 || found[0].body.type() != found[1].body.type()) {
        found.clear();
    }
    return found;
}

Term same_size(Term quantifier, Term /*same*/) {
    const std::vector<IntervalFold> bags = counted_arrays(quantifier);
    if (bags.empty()) {
        return nothing();
    }
    return implies(equal(bags[0].term(), bags[1].term()),
                   equal(interval_length(bags[0].low, bags[0].high),
                         interval_length(bags[1].low, bags[1].high)));
}

/// How often one value occurs is what the equation of bags already says.
bool counts_a_value(Term term) {
    return term.is(Op::Sum) && interval_fold(term).counts() && term.body()[0].is(Op::Eq);
}

template <bool OfAValue> Term same_bag(Term term, Term quantifier) {
    if (counts_a_value(term) != OfAValue) {
        return nothing();
    }
    const std::vector<IntervalFold> bags = counted_arrays(quantifier);
    if (bags.empty()) {
        return nothing();
    }
    const Term index = local("i", Type::integer());
    const Term element = local("element", bags[0].body.type());
    for (const IntervalFold& known : bags) {
        const Term body = substitute(interval_fold(term).at(index), known.at(index), element);
        const auto over = [&](const IntervalFold& bag) {
            return bind(term.op(), std::span(&index, 1), within(bag.low, index, bag.high),
                        substitute(body, element, bag.at(index)));
        };
        if (!occurs(index, body)) {
            return implies(equal(bags[0].term(), bags[1].term()),
                           equal(over(bags[0]), over(bags[1])));
        }
    }
    return nothing();
}

Term bound_and_witness(Term term, Term /*same*/) {
    const auto quantified = [&](Op op, Term claim) {
        return binder(op, term.bindings(), term.range(), claim);
    };
    const Term bounded =
        term.is(Op::MaxOf) ? at_most(term.body(), term) : at_most(term, term.body());
    // An equation would let the normaliser solve for the witness, which is wanted by name.
    const Term attained = at_most(term.body(), term) && at_most(term, term.body());
    return all({quantified(Op::Forall, bounded),
                quantified(Op::Forall, boolean(false)) || quantified(Op::Exists, attained)});
}

/// forall x | R @ E <= max{x | R @ E}
Term is_bound(Term term, Term /*same*/) {
    return binder(Op::Forall, term.bindings(), term.range(),
                  term.is(Op::MaxOf) ? at_most(term.body(), term) : at_most(term, term.body()));
}

/// forall x | R @ exists w | R(w) @ max{x | R @ E} = E(w): a finite range with a point has a best.
Term is_attained(Term term, Term /*same*/) {
    const OpenedBinder best = opened(term);
    Term attained = equal(term, best.body);
    // A product at the range's edge has to be named before anything is known of it. This adds only
    // that equal points have equal values.
    const bool multiplies = term.body().contains(Op::Mul) || term.body().contains(Op::Product);
    if (const Terms ends = intervals(term).back().upper; multiplies && !ends.empty()) {
        Terms edge = best.variables;
        edge.back() = instantiate(ends[0], edge);
        const Term there = open(term, edge).body;
        attained =
            attained && implies(equal(edge.back(), best.variables.back()),
                                term.is(Op::MaxOf) ? at_most(term, there) : at_most(there, term));
    }
    return binder(Op::Forall, term.bindings(), term.range(),
                  bind(Op::Exists, best.variables, best.range, attained));
}

/// The fold as one over the chosen variable, of a fold over the others.
Term nested(Term term, std::size_t outermost) {
    const OpenedBinder parts = opened(term);
    Terms order = parts.variables;
    const Term outer = order[outermost];
    order.erase(order.begin() + static_cast<std::ptrdiff_t>(outermost));
    const Term inner = bind(term.op(), order, parts.range, parts.body);
    if (outer.type() == Type::boolean()) {
        return make(
            term.is(Op::Sum) ? Op::Add : Op::Mul,
            {substitute(inner, outer, boolean(true)), substitute(inner, outer, boolean(false))});
    }
    order.insert(order.begin(), outer);
    const Interval interval = intervals(bind(term.op(), order, parts.range, one()))[0];
    if (interval.lower.empty() || interval.upper.empty()) {
        return term;
    }
    Term range = boolean(true);
    for (const Term low : interval.lower) {
        range = range && at_most(low, outer);
    }
    for (const Term high : interval.upper) {
        range = range && at_most(outer, high);
    }
    return bind(term.op(), std::span(&outer, 1), range, inner);
}

Term nest(Term term, Term /*same*/) {
    Term facts = nothing();
    for (std::size_t position = 0; position < term.bindings().size() && term.bindings().size() > 1;
         ++position) {
        facts = facts && equal(term, nested(term, position));
    }
    return facts;
}

Term interchange(Term term, Term /*same*/) {
    const Terms names{local("i", Type::integer()), local("j", Type::integer())};
    const IntervalFold outer = interval_fold(term);
    Terms factors = factors_of(outer.at(names[0]));
    const auto place = std::find_if(factors.begin(), factors.end(),
                                    [](Term factor) { return factor.is(Op::Sum); });
    const std::optional<IntervalFold> inner =
        place == factors.end() ? std::nullopt : IntervalFold::of(*place);
    if (!inner || outer.is_single()) {
        return nothing();
    }
    const Term range =
        within(outer.low, names[0], outer.high) && within(inner->low, names[1], inner->high);
    *place = inner->at(names[1]);
    return equal(term, bind(Op::Sum, names, range, product_of(factors)));
}

} // namespace

// Every range below is finite. P(a, b, f) is the product of f(i) over a <= i < b, and S the sum.
// `+` and `*` are associative and commutative, so a fold may be taken in any order and grouping.
std::vector<Schema> fold_schemas() {
    using enum Subject;
    return {
        // forall x | R @ E <= max{x | R @ E}, and some point attains it unless R has none.
        {"an extremum is a bound, and is attained", 0, Extremum, {}, bound_and_witness},
        // The first half of that.
        {"an extremum is a bound", Schema::on_request, Extremum, {}, is_bound},
        // The second half.
        {"an extremum is attained", Schema::on_request, Extremum, {}, is_attained},
        // sum{x, y | R @ E} = sum{x | the bounds that R gives x @ sum{y | R @ E}}: a grouping.
        {"a fold over several variables is a nest of folds", 0, NestedFold, {}, nest},
        // b <= a  =>  P(a, b, f) = 1;  P(a, a + 1, f) = f(a), by definition.
        {"a product of no factor, or of one", 0, Product, {}, short_product},
        // a < b  =>  P(a, b, f) = P(a, b - 1, f) * f(b - 1); else it is 1.
        {"an empty product, and a product's last factor", 1, Product, {}, last_factor},
        // a < b  =>  P(a, b, f) = f(a) * P(a + 1, b, f)
        {"a product's first factor", 1, Product, {}, first_factor},
        // If all factors are positive, or not negative, or 1, or not 0, so is the product: by
        // induction.
        {"a product has the sign of its factors", 2, Product, {}, product_sign},
        // a <= p <= b  =>  P(a, b, f) = P(a, p, f) * P(p, b, f); equal factors give equal products.
        {"products that share an end, or have equal factors", 2, Product, Product, product_split},
        // A product is that of its factors at some points, times that of the others.
        {"a product that is special at a few points", 1, Product, {}, special_factors},
        // a <= k < b  =>  P(a, b, if i = k then 1 else f) = P(a, k, f) * P(k + 1, b, f)
        {"a product that skips a point splits there", 1, Product, {}, skipped_factor},
        // Where no inner range is empty, each inner fold may give up its first or last element.
        {"the newest element of a fold within a sum", 0, Sum, {}, inner_end},
        // Where c <= d throughout, an inner S(c, d, g) is S(c - 1, d, g) - g(c - 1); likewise at d.
        {"the element that a sum within a sum has just lost", 0, Sum, {}, inner_neighbour},
        // A range with no point gives 0, or 1 for a product, by definition.
        {"a fold over several variables, of nothing", 1, ManyFold, {}, empty_range},
        // If E >= 0 at every point, then sum{x, y | R @ E} >= 0: by induction on the points.
        {"a sum over several variables has the sign of its elements",
         1,
         ManyFold,
         {},
         sign_of_many},
        // Folds with the same points, and the same elements there, are equal.
        {"folds over several variables, with the same points", 0, PointFold, PointFold,
         same_points},
        // If R => Q, then #R <= #Q, strictly if Q has a point of its own; if R has at most one, #R
        // <= #Q + 1.
        {"counts over several variables that are a point apart", 1, PointFold, PointFold,
         points_apart},
        // bag(a) = bag(b)  =>  their ranges are equally long: each is the sum of the
        // multiplicities.
        {"equal bags have the same size", 2, Quantifier, {}, same_size},
        // bag(a) = bag(b)  =>  sum{i @ f(a[i])} = sum{i @ f(b[i])}: an order.
        {"sums over equal bags", 1, Sum, Quantifier, same_bag<false>},
        // The same, where f counts one value.
        {"counts of an equation over equal bags", 3, Sum, Quantifier, same_bag<true>},
        // The same, for a product.
        {"products over equal bags", 1, Product, Quantifier, same_bag<false>},
        // S(a, b, k * S(c, d, g)) = sum{i, j | a <= i < b & c <= j < d @ k * g}: a grouping.
        {"a sum of sums is one over two variables", 3, Sum, {}, interchange},
        // The same.
        {"a sum of sums, written as one", Schema::on_request, Sum, {}, interchange},
    };
}

} // namespace uriel::obligations
