// Facts that compare whole sums point by point, or take their points in another order. No round
// uses them: a strategy asks for the instances that it wants.
#include "logic/algebra/ranges.hpp"
#include "logic/terms/substitute.hpp"
#include "obligations/theories/schema.hpp"

#include <algorithm>

namespace uriel::obligations {

using namespace logic;

namespace {

struct Multiple {
    Term weight;
    Term sum;
};

/// The sums that the term adds up, as far as they are finite and have the variables of the first.
void add_multiples(Term term, Term weight, std::vector<Multiple>& found) {
    if (term.is(Op::Add) || term.is(Op::Sub)) {
        add_multiples(term[0], weight, found);
        add_multiples(term[1], term.is(Op::Sub) ? -weight : weight, found);
    } else if (term.is(Op::Mul)) {
        add_multiples(term[1], weight * term[0], found);
    } else if (term.is(Op::ToReal)) {
        add_multiples(term[0], weight, found);
    } else if (term.is(Op::Sum) && has_finite_range(term) &&
               (found.empty() || std::ranges::equal(term.bindings(), found[0].sum.bindings(), {},
                                                    &Binding::type, &Binding::type))) {
        found.push_back({weight, term});
    }
}

Term point_by_point(Term comparison, Term /*same*/) {
    std::vector<Multiple> multiples;
    add_multiples(comparison[0], one(), multiples);
    if (multiples.empty()) {
        return nothing();
    }
    Term total = zero();
    Term at_a_point = zero();
    for (const auto& [weight, sum] : multiples) {
        total = total + weight * sum;
        at_a_point = at_a_point + ite(sum.range(), weight * sum.body(), zero());
    }
    const Op op = comparison.is(Op::Eq) ? Op::Eq : Op::Le;
    Term everywhere = nothing();
    for (const auto& [weight, sum] : multiples) {
        everywhere = everywhere && binder(Op::Forall, sum.bindings(), sum.range(),
                                          make(op, {at_a_point, zero()}));
    }
    return implies(everywhere, make(op, {total, zero()}));
}

/// That the body, as a function of the index, takes the interval into itself, and no two points to
/// one.
Term permutes(const IntervalFold& map) {
    const Terms points{local("i", Type::integer()), local("j", Type::integer())};
    return throughout(map.low, map.high, within(map.low, map.body, map.high)) &&
           bind(Op::Forall, points,
                within(map.low, points[0], points[1]) && less(points[1], map.high),
                !equal(map.at(points[0]), map.at(points[1])));
}

Term is_onto(Term term, Term /*same*/) {
    const IntervalFold map = *IntervalFold::of(term);
    if (map.body.type() != Type::integer()) {
        return nothing();
    }
    const Terms source{local("i", Type::integer())};
    const Terms image{local("j", Type::integer())};
    const Term is_reached = bind(Op::Exists, source, within(map.low, source[0], map.high),
                                 equal(map.at(source[0]), image[0]));
    return implies(permutes(map),
                   bind(Op::Forall, image, within(map.low, image[0], map.high), is_reached));
}

Term in_permuted_order(Term term, Term order) {
    const IntervalFold fold = *IntervalFold::of(term);
    const IntervalFold map = *IntervalFold::of(order);
    if (map.body.type() != Type::integer()) {
        return nothing();
    }
    const Terms index{local("i", Type::integer())};
    return implies(permutes(map), equal(fold.over(map.low, map.high),
                                        bind(fold.op, index, within(map.low, index[0], map.high),
                                             fold.at(map.at(index[0])))));
}

Term transposed(Term term, Term /*same*/) {
    if (term.bindings().size() != 2) {
        return nothing();
    }
    const Terms names{local("i", term.bindings()[0].type), local("j", term.bindings()[1].type)};
    const OpenedBinder parts = open(term, names);
    return equal(term, bind(term.op(), Terms{names[1], names[0]}, parts.range, parts.body));
}

} // namespace

// S(a, b, f) is the sum of f(i) over a <= i < b. The subject S(a, b, g) stands for the function g
// on that interval, which g permutes if it takes the interval into itself and no two points to one.
std::vector<Schema> point_schemas() {
    using enum Subject;
    constexpr int asked = Schema::on_request;
    return {
        // Let D(x) add up w * E(x) for each sum{x | R @ E}, of weight w, in whose range x is. The
        // weighted sums add up to the sum of D over the union of their ranges, which is finite. So
        // if D is 0 there, or never above 0, so is their total.
        {"sums compared point by point", asked, Comparison, {}, point_by_point},
        // sum{i, j | R @ E} = sum{j, i | R @ E}: an order.
        {"a fold with its two variables exchanged", asked, ManyFold, {}, transposed},
        // If g permutes the interval, it reaches every point of it: the pigeonhole principle.
        {"a permutation reaches every point", asked, Sum, {}, is_onto},
        // If g permutes the interval, then S(a, b, f) = S(a, b, f(g(i))): a bijection of the
        // ranges.
        {"a sum in permuted order", asked, Sum, Sum, in_permuted_order},
        // The same.
        {"a product in permuted order", asked, Product, Sum, in_permuted_order},
    };
}

} // namespace uriel::obligations
