// The part of the evaluator that walks the ranges of quantifiers and folds.
#include "logic/values/evaluator.hpp"

#include <algorithm>

namespace uriel::logic {
namespace {

/// How far a search goes into a range that has no end: it may find a witness, never its absence.
constexpr std::int64_t window = 6;

Value point_of(Type type, const Number& ordinal) {
    switch (type.kind()) {
    case TypeKind::Bool: return Value::of_bool(!ordinal.is_zero());
    case TypeKind::Declared: return Value::element(ordinal.to_int64().value_or(0));
    case TypeKind::Real: return Value::of_number(ordinal / 2);
    default: return Value::of_number(ordinal);
    }
}

} // namespace

std::optional<Number> Evaluator::tightest(const Terms& bounds, bool greatest) {
    std::optional<Number> best;
    for (const Term limit : bounds) {
        const Result value = eval(limit);
        if (value && (!best || (value->number() > *best) == greatest)) {
            best = value->number();
        }
    }
    return best;
}

bool Evaluator::enumerate(Term binder, std::size_t position, const PointVisitor& visit_point) {
    const std::size_t count = binder.bindings().size();
    if (position == count) {
        stopping_ = !visit_point() || fuel_ == 0;
        return fuel_ > 0;
    }
    const Type type = binder.bindings()[position].type;
    std::optional<Number> low;
    std::optional<Number> high;
    if (type.is(TypeKind::Bool) || (type.is(TypeKind::Declared) && options_.universe)) {
        low = 0;
        high = type.is(TypeKind::Bool) ? 1 : *options_.universe - 1;
    } else if (type.is(TypeKind::Int)) {
        const auto [place, is_new] = intervals_.try_emplace(binder);
        if (is_new) {
            place->second = intervals(binder);
        }
        const Interval& interval = place->second[position];
        low = tightest(interval.lower, true);
        high = tightest(interval.upper, false);
    } else if (!type.is(TypeKind::Real)) {
        return false;
    }
    bool whole = low && high;
    if (!whole && !binder.is_quantifier()) {
        return false;
    }
    const Number first = low.value_or(high.value_or(window) - 2 * window);
    const Number last = high.value_or(first + 2 * window);
    for (Number ordinal = first; ordinal <= last && !stopping_; ordinal = ordinal + 1) {
        if (fuel_ == 0) {
            return false;
        }
        --fuel_;
        bound_[bound_.size() - count + position] = point_of(type, ordinal);
        whole = enumerate(binder, position + 1, visit_point) && whole;
    }
    return whole;
}

Evaluator::Result Evaluator::eval_quantifier(Term term) {
    const bool decisive = term.is(Op::Exists);
    bool decided = false;
    std::optional<std::pair<Stuck, Term>> doubt;
    bound_.resize(bound_.size() + term.bindings().size());
    const bool whole = enumerate(term, 0, [&] {
        const Result inside = eval(term.range());
        if (inside && !inside->truth()) {
            return true;
        }
        const std::pair range_doubt(stuck_, stuck_at_);
        const Result body = eval(term.body());
        if (body && body->truth() != decisive) {
            return true;
        }
        decided = inside && body;
        if (!decided && !doubt) {
            doubt = inside ? std::pair(stuck_, stuck_at_) : range_doubt;
        }
        return !decided;
    });
    stopping_ = false;
    bound_.resize(bound_.size() - term.bindings().size());
    if (decided) {
        return Value::of_bool(decisive);
    }
    if (!whole) {
        return consult_oracle(Stuck::Unbounded, term);
    }
    return doubt ? give_up(doubt->first, doubt->second) : Value::of_bool(!decisive);
}

Evaluator::Result Evaluator::eval_fold(Term term) {
    const bool collects = term.is(Op::BagOf) || term.is(Op::SetOf);
    std::vector<Value> items;
    std::optional<Number> total;
    bool stuck = false;
    bound_.resize(bound_.size() + term.bindings().size());
    const bool whole = enumerate(term, 0, [&] {
        const Result inside = eval(term.range());
        if (inside && !inside->truth()) {
            return true;
        }
        const Result item = inside ? eval(term.body()) : inside;
        stuck = !item;
        if (item && collects) {
            items.push_back(*item);
        } else if (item && !total) {
            total = item->number();
        } else if (item && (term.is(Op::MaxOf) || term.is(Op::MinOf))) {
            total = (item->number() > *total) == term.is(Op::MaxOf) ? item->number() : *total;
        } else if (item) {
            total = term.is(Op::Product) ? *total * item->number() : *total + item->number();
        }
        return !stuck;
    });
    stopping_ = false;
    bound_.resize(bound_.size() - term.bindings().size());
    if (stuck) {
        return std::nullopt;
    }
    if (!whole) {
        return consult_oracle(Stuck::Unbounded, term);
    }
    if (collects) {
        return term.is(Op::BagOf) ? Value::bag(std::move(items)) : Value::set(std::move(items));
    }
    if (!total && (term.is(Op::MaxOf) || term.is(Op::MinOf))) {
        return unspecified(term);
    }
    return Value::of_number(total.value_or(term.is(Op::Product) ? 1 : 0));
}

} // namespace uriel::logic
