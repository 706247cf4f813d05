// Facts about products, maxima and minima, and folds over several variables.
#include "logic/algebra/ranges.hpp"
#include "logic/terms/substitute.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/theories/schema.hpp"

#include <algorithm>

namespace uriel::obligations {

using namespace logic;

namespace {

IntervalFold fold_of(Term term) {
    return *IntervalFold::of(term);
}

OpenedBinder opened(Term binder) {
    Terms names;
    for (const Binding& binding : binder.bindings()) {
        names.push_back(variable("%x" + std::to_string(names.size()), binding.type));
    }
    return open(binder, names);
}

Term last_factor(Term term, Term /*same*/) {
    const IntervalFold product = fold_of(term);
    const Term last = product.high - 1;
    return ite(less(product.low, product.high),
               equal(term, product.over(product.low, last) * product.at(last)), equal(term, one()));
}

Term first_factor(Term term, Term /*same*/) {
    const IntervalFold product = fold_of(term);
    return implies(
        less(product.low, product.high),
        equal(term, product.at(product.low) * product.over(product.low + 1, product.high)));
}

Term product_sign(Term term, Term /*same*/) {
    const IntervalFold product = fold_of(term);
    const auto each = [&](Term claim) { return throughout(product.low, product.high, claim); };
    return all({implies(each(positive(product.body)), positive(term)),
                implies(each(non_negative(product.body)), non_negative(term)),
                implies(each(equal(product.body, one())), equal(term, one())),
                iff(each(!is_zero(product.body)), !is_zero(term))});
}

Term product_split(Term whole, Term part) {
    const IntervalFold outer = fold_of(whole);
    const IntervalFold inner = fold_of(part);
    if (outer.body != inner.body) {
        return implies(throughout(outer.low, outer.high, equal(outer.body, inner.body)),
                       equal(whole, inner.over(outer.low, outer.high)));
    }
    const Term point = inner.low == outer.low ? inner.high : inner.low;
    return implies(at_most(outer.low, point) && at_most(point, outer.high),
                   equal(whole, outer.over(outer.low, point) * outer.over(point, outer.high)));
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
    const Terms names{variable("%i", Type::integer()), variable("%j", Type::integer())};
    const IntervalFold outer = fold_of(term);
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

std::vector<Schema> fold_schemas() {
    using enum Subject;
    return {
        {"an extremum is a bound, and is attained", 0, Extremum, {}, bound_and_witness},
        {"a fold over several variables is a nest of folds", 0, ManyFold, {}, nest},
        {"an empty product, and a product's last factor", 1, Product, {}, last_factor},
        {"a product's first factor", 1, Product, {}, first_factor},
        {"a product has the sign of its factors", 2, Product, {}, product_sign},
        {"products that share an end, or have equal factors", 2, Product, Product, product_split},
        {"a sum of sums is one over two variables", 3, Sum, {}, interchange},
    };
}

} // namespace uriel::obligations
