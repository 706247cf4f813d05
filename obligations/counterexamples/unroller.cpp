#include "obligations/counterexamples/unroller.hpp"

#include "logic/algebra/ranges.hpp"
#include "logic/limits.hpp"
#include "logic/terms/function.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>
#include <utility>

namespace uriel::obligations {

using namespace logic;

namespace {

constexpr std::size_t most_points = 1500;
constexpr std::uint32_t largest_result = 200'000;

Term tightest(const Terms& bounds, Op pick, const Terms& values) {
    Term best = bounds[0];
    for (const Term other : std::span(bounds).subspan(1)) {
        best = make(pick, {best, other});
    }
    return instantiate(best, values);
}

bool is_over_integers(Term binder) {
    return std::ranges::all_of(binder.bindings(),
                               [](const Binding& each) { return each.type == Type::integer(); });
}

} // namespace

Terms Unroller::narrowing(const Terms& unrolled) const {
    Terms facts;
    logic::visit(unrolled, [&](Term part) {
        if (has_all_values_ && part.is(Op::Select) && part.loose() == 0 && part[0].is_name() &&
            part.type() == Type::integer()) {
            facts.push_back(within(zero(), part, numeral(width_)));
        }
        return has_all_values_;
    });
    return facts;
}

Term Unroller::unroll(Term term, int depth) {
    if (term.children().empty() || term.loose() > 0) {
        return term;
    }
    if (const auto known = done_.find(term); known != done_.end()) {
        return known->second;
    }
    const Term result = coerce(unroll_anew(term, depth), term.type());
    if (result.size() > largest_result || points_made_ > most_points) {
        throw LimitExceeded("the formula is too large to write out");
    }
    done_.emplace(term, result);
    return result;
}

Term Unroller::unroll_anew(Term term, int depth) {
    if (term.is_binder()) {
        return unroll_binder(term, depth);
    }
    if ((term.is(Op::Eq) || term.is(Op::Ne)) && term[0].type().is(TypeKind::Bag)) {
        return term.is(Op::Eq) ? unroll_equation(term, depth) : !unroll_equation(term, depth);
    }
    term = map_children(term, [&](Term child) { return unroll(child, depth); });
    if (term.is(Op::Apply) && (depth <= width_ || !term.function().is_recursive())) {
        const Function& function = term.function();
        const Term value = function.at(function.body, term.children());
        ++points_made_;
        const Term inside = unroll(function.accepts(term.children()), depth);
        return ite(inside, unroll(value, depth + (function.is_recursive() ? 1 : 0)), term);
    }
    if (term.is(Op::Power) && !term[1].is(Op::Numeral)) {
        Term value = term;
        for (int exponent = width_; exponent >= 0; --exponent) {
            value =
                ite(equal(term[1], numeral(exponent)), power(term[0], numeral(exponent)), value);
        }
        return value;
    }
    return term;
}

std::optional<std::vector<Unroller::Point>> Unroller::points_of(Term collection, int depth) {
    std::vector<Point> points;
    if (collection.is(Op::BagLiteral)) {
        for (const Term item : collection.children()) {
            points.push_back({boolean(true), unroll(item, depth)});
        }
        return points;
    }
    if (!collection.is_binder() ||
        !(has_finite_range(collection) ||
          (collection.is_quantifier() && is_over_integers(collection)))) {
        return std::nullopt;
    }
    const std::vector<Interval> ranges = intervals(collection);
    Terms values;
    for (const Binding& binding : collection.bindings()) {
        values.push_back(binding.type == Type::boolean() ? boolean(false) : zero());
    }
    const std::function<void(std::size_t)> fill = [&](std::size_t position) {
        if (position == values.size()) {
            ++points_made_;
            const OpenedBinder point = open(collection, values);
            const Term inside = unroll(point.range, depth);
            const Term outer = std::exchange(guard_, guard_ && inside);
            points.push_back({inside, unroll(point.body, depth)});
            guard_ = outer;
            return;
        }
        const bool is_truth = values[position].type() == Type::boolean();
        const auto& [lower, upper] = ranges[position];
        // Of a range with no end only a stretch is taken, in which the elements are asked to lie.
        Term low = lower.empty() ? zero() : tightest(lower, Op::Max, values);
        if (!lower.empty() && !upper.empty()) {
            provisos_.push_back(
                implies(guard_, less(tightest(upper, Op::Min, values), low + width_)));
        } else if (!upper.empty()) {
            low = tightest(upper, Op::Min, values) + (1 - width_);
        } else if (!is_truth && lower.empty()) {
            has_all_values_ = true;
        }
        for (int offset = 0; offset < (is_truth ? 2 : width_); ++offset) {
            values[position] =
                is_truth ? boolean(offset == 1) : Polynomial::of(low + offset).to_term();
            fill(position + 1);
        }
    };
    fill(0);
    return points;
}

Term Unroller::unroll_binder(Term binder, int depth) {
    const auto points = binder.type().is_scalar() ? points_of(binder, depth) : std::nullopt;
    if (!points) {
        return binder;
    }
    if (binder.is(Op::MaxOf) || binder.is(Op::MinOf)) {
        const Term best = variable("extremum " + std::to_string(provisos_.size()), binder.type());
        Term attained = boolean(false);
        Term empty = boolean(true);
        for (const auto& [inside, value] : *points) {
            provisos_.push_back(implies(inside, binder.is(Op::MaxOf) ? at_most(value, best)
                                                                     : at_most(best, value)));
            attained = attained || (inside && equal(value, best));
            empty = empty && !inside;
        }
        provisos_.push_back(attained || (empty && is_zero(best)));
        return best;
    }
    Term total = binder.is_quantifier() ? boolean(binder.is(Op::Forall))
                                        : numeral(binder.is(Op::Product) ? 1 : 0);
    for (const auto& [inside, value] : *points) {
        switch (binder.op()) {
        case Op::Forall: total = total && implies(inside, value); break;
        case Op::Exists: total = total || (inside && value); break;
        case Op::Product: total = total * ite(inside, value, one()); break;
        default: total = total + ite(inside, value, zero());
        }
    }
    return total;
}

Term Unroller::unroll_equation(Term equation, int depth) {
    const auto left = points_of(equation[0], depth);
    const auto right = points_of(equation[1], depth);
    if (!left || !right) {
        return equal(equation[0], equation[1]);
    }
    const auto count = [](const std::vector<Point>& points, Term wanted) {
        Term total = zero();
        for (const auto& [inside, value] : points) {
            total = total + ite(inside && equal(value, wanted), one(), zero());
        }
        return total;
    };
    Term same = boolean(true);
    for (const auto* side : {&*left, &*right}) {
        for (const Point& point : *side) {
            same = same && equal(count(*left, point.value), count(*right, point.value));
        }
    }
    return same;
}

} // namespace uriel::obligations
