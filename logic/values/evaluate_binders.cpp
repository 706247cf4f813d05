// The part of the evaluator that walks the ranges of quantifiers, folds and comprehensions.
#include "logic/algebra/confinement.hpp"
#include "logic/algebra/evaluation_ranges.hpp"
#include "logic/sets/set_evaluator.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/operator_table.hpp"
#include "logic/terms/traverse.hpp"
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

Term variable_of(Term binder, std::size_t position) {
    const std::vector<Binding>& bindings = binder.bindings();
    return bound(static_cast<std::uint32_t>(bindings.size() - 1 - position),
                 bindings[position].type);
}

void narrow(IntegerSpan& span, const IntegerSpan& by) {
    span.low = by.low && (!span.low || *by.low > *span.low) ? by.low : span.low;
    span.high = by.high && (!span.high || *by.high < *span.high) ? by.high : span.high;
}

} // namespace

IntegerSpan Evaluator::bounds_for(Term binder, std::size_t position, Confines& confines) {
    IntegerSpan span;
    const auto narrow_to = [&](Term limit, bool is_upper) {
        if (const Result value = eval(limit)) {
            narrow(span,
                   is_upper ? IntegerSpan{{}, value->number()} : IntegerSpan{value->number(), {}});
        }
    };
    for (const Term condition : confines.conditions) {
        const Term variable = variable_of(binder, position);
        if (sets::is(condition, sets::SetOp::Member) && condition[0] == variable) {
            narrow(span, sets::SetEvaluator(*this).span(condition[1]).value_or(IntegerSpan()));
        } else if (condition.is(Family::Order) &&
                   (condition[0] == variable || condition[1] == variable)) {
            const bool on_left = condition[0] == variable;
            narrow_to(condition[on_left ? 1 : 0],
                      on_left == (condition.is(Op::Lt) || condition.is(Op::Le)));
        }
    }
    if (span.low && span.high) {
        return span;
    }
    if (!confines.intervals) {
        confines.intervals = intervals_to_evaluate(binder);
    }
    for (const Term limit : (*confines.intervals)[position].lower) {
        narrow_to(limit, false);
    }
    for (const Term limit : (*confines.intervals)[position].upper) {
        narrow_to(limit, true);
    }
    return span;
}

/// Where they are not all known, the result holds what bounds there are.
Evaluator::Points Evaluator::points_for(Term binder, std::size_t position, Confines& confines) {
    const Type type = binder.bindings()[position].type;
    if (!confines.conditions.empty()) {
        if (auto listed = sets::SetEvaluator(*this).candidates(variable_of(binder, position),
                                                               confines.conditions)) {
            return {.listed = std::move(listed), .are_all = true};
        }
    }
    if (type.is(TypeKind::Int)) {
        const IntegerSpan span = bounds_for(binder, position, confines);
        const bool is_finite = span.low && span.high;
        const bool is_long = is_finite && options_.samples_long_ranges &&
                             *span.high - *span.low > static_cast<std::int64_t>(fuel_);
        return {.ordinals = span, .are_all = is_finite && !is_long};
    }
    if (type.is(TypeKind::Bool) || (type.is(TypeKind::Declared) && size_of(type))) {
        return {.ordinals = {0, type.is(TypeKind::Bool) ? 1 : *size_of(type) - 1}, .are_all = true};
    }
    if (const Result all = sets::SetEvaluator(*this).whole_type(type)) {
        return {.listed = std::vector(all->items().begin(), all->items().end()), .are_all = true};
    }
    return {};
}

Evaluator::Points Evaluator::sample(Type type, const IntegerSpan& bounds) {
    if (!type.is_numeric() || options_.samples_long_ranges) {
        return {.listed = sets::SetEvaluator(*this).samples(type)};
    }
    const Number first = bounds.low.value_or(bounds.high.value_or(window) - 2 * window);
    return {.ordinals = {first, first + 2 * window}};
}

/// The next variable is the first whose values are all known, given those that have theirs.
bool Evaluator::assign_rest(Term binder, Confines& confines, const PointVisitor& visit_point,
                            bool& going) {
    const std::size_t base = bound_.size() - binder.bindings().size();
    std::optional<std::size_t> next;
    Points points;
    for (std::size_t position = 0; base + position < bound_.size() && !points.are_all; ++position) {
        if (!bound_[base + position]) {
            Points found = points_for(binder, position, confines);
            if (!next || found.are_all) {
                next = position;
                points = std::move(found);
            }
        }
    }
    if (!next) {
        going = visit_point();
        return fuel_ > 0;
    }
    const Type type = binder.bindings()[*next].type;
    if (!points.are_all && !binder.is_quantifier()) {
        return false;
    }
    if (!points.are_all) { // a sample settles nothing but a quantifier, by a witness
        points = sample(type, points.ordinals);
    }
    bool whole = points.are_all;
    const auto take = [&](const Value& value) {
        bound_[base + *next] = value;
        whole = spend(1) && assign_rest(binder, confines, visit_point, going) && whole;
        going = going && fuel_ > 0;
    };
    if (points.listed) {
        for (auto value = points.listed->begin(); value != points.listed->end() && going; ++value) {
            take(*value);
        }
    } else {
        for (Number ordinal = *points.ordinals.low; ordinal <= *points.ordinals.high && going;
             ordinal = ordinal + 1) {
            take(point_of(type, ordinal));
        }
    }
    bound_[base + *next].reset();
    return whole && fuel_ > 0;
}

bool Evaluator::enumerate(Term binder, const PointVisitor& visit_point) {
    const auto [place, is_new] = confines_.try_emplace(binder);
    Confines& confines = place->second;
    // Among integers alone, `intervals` has all that the conditions could give.
    const auto is_structured = [](const Binding& binding) { return !binding.type.is_scalar(); };
    if (is_new && (options_.samples_long_ranges || binder.contains(Op::SetOperator) ||
                   binder.contains(Op::Data) || binder.is(Op::FiniteSetOf) ||
                   std::ranges::any_of(binder.bindings(), is_structured))) {
        confines.conditions = conditions_of(binder);
    }
    bool going = true;
    bound_.resize(bound_.size() + binder.bindings().size());
    const bool whole = assign_rest(binder, confines, visit_point, going);
    bound_.resize(bound_.size() - binder.bindings().size());
    return whole;
}

Evaluator::Result Evaluator::eval_quantifier(Term term) {
    const bool decisive = term.is(Op::Exists);
    bool decided = false;
    std::optional<std::pair<Stuck, Term>> doubt;
    const bool whole = enumerate(term, [&] {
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
    if (decided) {
        return Value::of_bool(decisive);
    }
    if (!whole) {
        return consult_oracle(Stuck::Unbounded, term);
    }
    return doubt ? give_up(doubt->first, doubt->second) : Value::of_bool(!decisive);
}

Evaluator::Result Evaluator::eval_fold(Term term) {
    const Calculation combine = row_of(term.op()).calculate;
    std::vector<Value> items;
    Result total;
    bool stuck = false;
    const bool whole = enumerate(term, [&] {
        const Result inside = eval(term.range());
        if (inside && !inside->truth()) {
            return true;
        }
        const Result item = inside ? eval(term.body()) : inside;
        stuck = !item;
        if (item && combine == nullptr) {
            items.push_back(*item);
        } else if (item) {
            total = total ? charged(combine(*total, *item)) : item;
        }
        return !stuck;
    });
    if (stuck) {
        return std::nullopt;
    }
    if (!whole) {
        return consult_oracle(Stuck::Unbounded, term);
    }
    if (combine == nullptr) {
        if (term.is(Op::SeqOf)) {
            return Value::array(std::move(items));
        }
        return term.is(Op::BagOf) ? Value::bag(std::move(items)) : Value::set(std::move(items));
    }
    if (!total && (term.is(Op::MaxOf) || term.is(Op::MinOf))) {
        return unspecified(term);
    }
    return total.value_or(Value::of_number(term.is(Op::Product) ? 1 : 0));
}

} // namespace uriel::logic
