// The evaluator's questions about sets that may be too large to list.
#include "logic/sets/evaluator.hpp"
#include "logic/sets/finite.hpp"
#include "logic/sets/set_evaluator.hpp"
#include "logic/terms/build.hpp"

#include <algorithm>

namespace uriel::logic::sets {
namespace {

using Result = SetEvaluator::Result;
using Truth = SetEvaluator::Truth;

Number size_of(const Value& set) {
    return static_cast<std::int64_t>(set.items().size());
}

bool is_empty(const SetEvaluator::Span& span) {
    return span.low && span.high && *span.low > *span.high;
}

bool is_infinite(Type type) {
    return type.is_numeric() || type == string_type() ||
           std::ranges::any_of(type.parts(), is_infinite);
}

Truth or_else(Truth a, const std::function<Truth()>& b) {
    return opposite(and_then(opposite(a), [&b] { return opposite(b()); }));
}

} // namespace

Truth SetEvaluator::belongs(Term element, Term set) {
    if (is(set, SetOp::Universe)) {
        return true;
    }
    if (is(set, SetOp::Pow)) {
        return included(element, set[0]);
    }
    if (const Result found = value(element)) {
        return contains(set, *found);
    }
    if (is(set, SetOp::Fin) || is(set, SetOp::Fin1) || is(set, SetOp::Pow1)) {
        return and_then(included(element, set[0]), [&]() -> Truth {
            const std::optional<Extent> size = extent(element);
            if (!size) {
                return std::nullopt;
            }
            return *size ? is(set, SetOp::Fin) || !(*size)->is_zero() : is(set, SetOp::Pow1);
        });
    }
    // Whatever an ill-defined term stands for, the empty set lacks it.
    const bool is_cheap = set.is_name() || is(set, SetOp::Empty) || is(set, SetOp::Interval) ||
                          is(set, SetOp::Domain) || is(set, SetOp::Range);
    return is_cheap && extent(set) == std::optional(Extent(0)) ? Truth(false) : std::nullopt;
}

Truth SetEvaluator::contains(Term set, const Value& element) {
    if (!spend(1)) {
        return std::nullopt;
    }
    if (const std::optional<Span> ends = span(set)) {
        return (!ends->low || *ends->low <= element.number()) &&
               (!ends->high || element.number() <= *ends->high);
    }
    if (is_comprehension(set)) {
        const Result inside = at_point(set, element, set.range());
        return inside ? Truth(inside->truth()) : std::nullopt;
    }
    if (arrow_of(set)) {
        return in_arrow(set, element);
    }
    if (sequence_space_of(set)) {
        return in_sequence_space(set, element);
    }
    const auto in_second = [&] { return contains(set[1], element); };
    switch (operator_of(set).value_or(SetOp::Empty)) {
    case SetOp::Named: return contains(set[0], element);
    case SetOp::Universe: return true;
    case SetOp::Union: return or_else(contains(set[0], element), in_second);
    case SetOp::Intersection: return and_then(contains(set[0], element), in_second);
    case SetOp::Difference:
        return and_then(contains(set[0], element), [&] { return opposite(in_second()); });
    case SetOp::Product:
    case SetOp::Struct: {
        Truth all = true;
        for (std::size_t i = 0; i < set.children().size(); ++i) {
            all = and_then(all, [&] { return contains(set[i], element.items()[i]); });
        }
        return all;
    }
    case SetOp::Pow:
    case SetOp::Fin: return contains_all(set[0], element);
    case SetOp::Pow1:
    case SetOp::Fin1: return element.items().empty() ? false : contains_all(set[0], element);
    case SetOp::Domain:
        if (const Result found = images(set[0], element)) {
            return !found->items().empty();
        }
        return std::nullopt;
    default: break;
    }
    if (const Result all = value(set)) {
        return has_element(*all, element);
    }
    return set.type().element().is(TypeKind::Pair) ? contains_pair(set, element) : std::nullopt;
}

Truth SetEvaluator::contains_pair(Term set, const Value& element) {
    const Value& from = element.items()[0];
    const Value& to = element.items()[1];
    if (is(set, SetOp::Inverse)) {
        return contains(set[0], pair_of(to, from));
    }
    const Result found = images(set, from);
    return found ? Truth(has_element(*found, to)) : std::nullopt;
}

Truth SetEvaluator::contains_all(Term set, const Value& elements) {
    Truth all = true;
    for (const Value& element : elements.items()) {
        all = and_then(all, [&] { return contains(set, element); });
    }
    return all;
}

Truth SetEvaluator::is_all_of(Term set, const Value& elements) {
    return and_then(contains_all(set, elements), [&]() -> Truth {
        if (const std::optional<Extent> size = extent(set)) {
            return *size == size_of(elements);
        }
        for (const Value& sample : samples(set.type().element())) {
            if (!has_element(elements, sample) && contains(set, sample) == true) {
                return false;
            }
        }
        return std::nullopt;
    });
}

Truth SetEvaluator::in_arrow(Term arrow, const Value& relation) {
    const Arrow wanted = *arrow_of(arrow);
    const Value domain = side_of(relation, 0);
    const Value range = side_of(relation, 1);
    if ((wanted.functional && size_of(domain) != size_of(relation)) ||
        (wanted.injective && size_of(range) != size_of(relation))) {
        return false;
    }
    return and_then(
        wanted.total ? is_all_of(arrow[0], domain) : contains_all(arrow[0], domain), [&] {
            return wanted.surjective ? is_all_of(arrow[1], range) : contains_all(arrow[1], range);
        });
}

Truth SetEvaluator::in_sequence_space(Term space, const Value& relation) {
    const SequenceSpace wanted = *sequence_space_of(space);
    const Value range = side_of(relation, 1);
    if (!items_of(relation) || (wanted.non_empty && relation.items().empty()) ||
        (wanted.injective && size_of(range) != size_of(relation))) {
        return false;
    }
    return wanted.surjective ? is_all_of(space[0], range) : contains_all(space[0], range);
}

Truth SetEvaluator::included(Term part, Term whole) {
    if (part == whole || is(whole, SetOp::Universe)) {
        return true;
    }
    const std::optional<Span> inner = span(part);
    if (const std::optional<Span> outer = inner ? span(whole) : inner) {
        return is_empty(*inner) ||
               ((!outer->low || (inner->low && *outer->low <= *inner->low)) &&
                (!outer->high || (inner->high && *inner->high <= *outer->high)));
    }
    if (const Result elements = value(part)) {
        return contains_all(whole, *elements);
    }
    if (const Result elements = value(whole)) {
        const std::optional<Extent> size = extent(part);
        if (size && (!*size || **size > size_of(*elements))) {
            return false;
        }
    }
    for (const Value& sample : samples(part.type().element())) {
        if (contains(part, sample) == true && contains(whole, sample) == false) {
            return false;
        }
    }
    return std::nullopt;
}

Result SetEvaluator::images(Term relation, const Value& point) {
    const auto when = [](Truth inside, const std::function<Result()>& found) -> Result {
        return inside == true ? found() : inside ? Value::set({}) : Result();
    };
    if (is_lambda(relation)) {
        const Result inside = at_point(relation, point, relation.range());
        return when(inside ? Truth(inside->truth()) : std::nullopt, [&] {
            const Result image = at_point(relation, point, relation.body()[1]);
            return image ? Value::set({*image}) : image;
        });
    }
    switch (operator_of(relation).value_or(SetOp::Empty)) {
    case SetOp::Named: return images(relation[0], point);
    case SetOp::Identity:
        return when(contains(relation[0], point), [&] { return Value::set({point}); });
    case SetOp::Product:
        return when(contains(relation[0], point), [&] { return value(relation[1]); });
    case SetOp::FirstProjection:
    case SetOp::SecondProjection:
        return when(contains(make(SetOp::Product, relation.children()), point), [&] {
            return Value::set({point.items()[is(relation, SetOp::FirstProjection) ? 0 : 1]});
        });
    case SetOp::DomainRestriction:
    case SetOp::DomainSubtraction: {
        const Truth inside = contains(relation[0], point);
        return when(is(relation, SetOp::DomainRestriction) ? inside : opposite(inside),
                    [&] { return images(relation[1], point); });
    }
    case SetOp::Override: {
        const Result newer = images(relation[1], point);
        return newer && newer->items().empty() ? images(relation[0], point) : newer;
    }
    case SetOp::Union:
    case SetOp::Closure: {
        const bool is_union = is(relation, SetOp::Union);
        const Result a = is_union ? images(relation[1], point) : Value::set({point});
        const Result b =
            images(is_union ? relation[0] : make(SetOp::Closure1, {relation[0]}), point);
        return a && b ? apply_operator(SetOp::Union, Values{*a, *b}) : std::nullopt;
    }
    case SetOp::Composition:
        if (const Result middle = images(relation[0], point); middle && size_of(*middle) <= 1) {
            return middle->items().empty() ? middle : images(relation[1], middle->items().front());
        }
        break;
    default: break;
    }
    const Result all = value(relation);
    return all ? Value::set(images_of(*all, point)) : all;
}

/// The value of a part of the binder when its variables, as one tuple, are the point.
Result SetEvaluator::at_point(Term binder, const Value& point, Term part) {
    const std::size_t base = core_->bound_.size();
    core_->bound_.resize(base + binder.bindings().size());
    const Value* rest = &point;
    for (std::size_t slot = core_->bound_.size() - 1; slot > base; --slot) {
        core_->bound_[slot] = rest->items()[1];
        rest = rest->items().data();
    }
    core_->bound_[base] = *rest;
    Result result = value(part);
    core_->bound_.resize(base);
    return result;
}

Result SetEvaluator::members_of_space(Term space) {
    Term pairs;
    if (arrow_of(space)) {
        pairs = make(SetOp::Product, space.children());
    } else if (const Result items = value(space[0]);
               items && (sequence_space_of(space)->injective || items->items().empty())) {
        const Term places = make(SetOp::Interval, {numeral(1), numeral(size_of(*items))});
        pairs = make(SetOp::Product, {places, space[0]});
    } else {
        return std::nullopt;
    }
    const Term relations = make(SetOp::Pow, {pairs});
    return filtered(relations, make(SetOp::Intersection, {relations, space}));
}

std::optional<SetEvaluator::Span> SetEvaluator::span(Term set) {
    if (!set.type().element().is(TypeKind::Int)) {
        return std::nullopt;
    }
    if (is(set, SetOp::Named)) {
        return span(set[0]);
    }
    if (is(set, SetOp::Universe)) {
        return Span();
    }
    if (is(set, SetOp::Interval)) {
        const Result low = value(set[0]);
        const Result high = value(set[1]);
        return low && high ? std::optional(Span{low->number(), high->number()}) : std::nullopt;
    }
    if (is_comprehension(set) && set.range().is(Op::Le) && set.range()[0].is(Op::Numeral) &&
        set.range()[1] == set.body()) {
        return Span{set.range()[0].number(), {}};
    }
    return std::nullopt;
}

std::optional<SetEvaluator::Extent> SetEvaluator::extent(Term set) {
    const auto known = [](Extent size) { return std::optional<Extent>(std::in_place, size); };
    if (const std::optional<Span> ends = span(set)) {
        return known(is_empty(*ends)           ? Extent(0)
                     : ends->low && ends->high ? Extent(*ends->high - *ends->low + 1)
                                               : std::nullopt);
    }
    if (is(set, SetOp::Universe) && is_infinite(set.type().element())) {
        return known(std::nullopt);
    }
    if (is(set, SetOp::Product)) {
        const std::optional<Extent> a = extent(set[0]);
        const std::optional<Extent> b = extent(set[1]);
        if (!a || !b) {
            return std::nullopt;
        }
        return known(*a == Extent(0) || *b == Extent(0) ? Extent(0)
                     : *a && *b                         ? Extent(**a * **b)
                                                        : std::nullopt);
    }
    const Result all = value(set);
    return all ? known(size_of(*all)) : std::nullopt;
}

} // namespace uriel::logic::sets
