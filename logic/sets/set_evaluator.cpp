#include "logic/sets/set_evaluator.hpp"

#include "logic/sets/evaluator.hpp"
#include "logic/sets/finite.hpp"
#include "logic/terms/build.hpp"

#include <algorithm>

namespace uriel::logic::sets {
namespace {

using Result = SetEvaluator::Result;
using Truth = SetEvaluator::Truth;

Result from_truth(Truth truth) {
    return truth ? Result(Value::of_bool(*truth)) : std::nullopt;
}

Value text_value(std::string_view text) {
    std::vector<Value> characters;
    for (const char character : text) {
        characters.push_back(Value::of_number(character));
    }
    return Value::array(std::move(characters));
}

} // namespace

Result SetEvaluator::of(Term term) {
    if (term.is(Op::SetOperator)) {
        return set_operator(term);
    }
    const Truth equal = same(term[0], term[1]);
    return from_truth(term.is(Op::Eq) ? equal : opposite(equal));
}

Truth SetEvaluator::same(Term a, Term b) {
    if (a == b) {
        return true;
    }
    if (span(a) && span(b)) {
        return and_then(included(a, b), [&] { return included(b, a); });
    }
    const Result first = value(a);
    const Result second = value(b);
    if (first && second) {
        return *first == *second;
    }

    if (first || second) {
        return first ? is_all_of(b, *first) : is_all_of(a, *second);
    }
    return and_then(included(a, b), [&] { return included(b, a); });
}

// The cases here are those that can have a value although an operand is infinite.
Result SetEvaluator::set_operator(Term term) {
    const SetOp op = *operator_of(term);
    switch (op) {
    case SetOp::Named: return value(term[0]);
    case SetOp::String: return text_value(term.name());
    case SetOp::Universe: return whole_type(term.type().element());
    case SetOp::Member: return from_truth(belongs(term[0], term[1]));
    case SetOp::Subset: return from_truth(included(term[0], term[1]));
    case SetOp::StrictSubset:
        return from_truth(and_then(included(term[0], term[1]),
                                   [&] { return opposite(included(term[1], term[0])); }));
    case SetOp::Finite:
    case SetOp::Card: {
        const std::optional<Extent> size = extent(term[0]);
        if (size && op == SetOp::Finite) {
            return Value::of_bool(size->has_value());
        }
        return size && *size ? Value::of_number(**size) : Result();
    }
    case SetOp::Least:
    case SetOp::Greatest:
        if (const std::optional<Span> ends = span(term[0])) {
            const std::optional<Number>& end = op == SetOp::Least ? ends->low : ends->high;
            const bool is_empty = ends->low && ends->high && *ends->low > *ends->high;
            return end && !is_empty ? Value::of_number(*end) : Result();
        }
        return over_operands(term);
    case SetOp::Intersection: {
        const Result result = filtered(term[0], term);
        return result ? result : filtered(term[1], term);
    }
    case SetOp::Difference:
    case SetOp::RangeRestriction:
    case SetOp::RangeSubtraction: return filtered(term[0], term);
    case SetOp::DomainRestriction:
        if (const Result result = filtered(term[1], term)) {
            return result;
        }
        if (const Result points = value(term[0])) {
            return pairs_from(term[1], *points);
        }
        return std::nullopt;
    case SetOp::DomainSubtraction: return filtered(term[1], term);
    case SetOp::Application: {
        const Result point = value(term[1]);
        const Result found = point ? images(term[0], *point) : point;
        return found && found->items().size() == 1 ? found->items().front() : Result();
    }
    case SetOp::Image: {
        const Result pairs = value(make(SetOp::DomainRestriction, {term[1], term[0]}));
        return pairs ? side_of(*pairs, 1) : pairs;
    }
    case SetOp::Composition: {
        const Result pairs = value(term[0]);
        const Result onward = pairs ? pairs_from(term[1], side_of(*pairs, 1)) : pairs;
        return onward ? apply_operator(op, Values{*pairs, *onward}) : onward;
    }
    case SetOp::Closure:
    case SetOp::Iterate: {
        const Term identity = make(SetOp::Identity, {universe(term.type().element().parts()[0])});
        if (op == SetOp::Closure) {
            return value(make(SetOp::Union, {identity, make(SetOp::Closure1, {term[0]})}));
        }
        return value(term[1]) == Value::of_number(0) ? value(identity) : over_operands(term);
    }
    default:
        return arrow_of(term) || sequence_space_of(term) ? members_of_space(term)
                                                         : over_operands(term);
    }
}

Result SetEvaluator::over_operands(Term term) {
    Values operands;
    for (const Term child : term.children()) {
        Result operand = value(child);
        if (!operand) {
            return std::nullopt;
        }
        operands.push_back(std::move(*operand));
    }
    if (is(term, SetOp::Field)) {
        return operands[0].items()[field_position(term[0].type(), term.name())];
    }
    if (is(term, SetOp::WithField)) {
        Values fields(operands[0].items().begin(), operands[0].items().end());
        fields[field_position(term.type(), term.name())] = operands[1];
        return Value::tuple(std::move(fields));
    }
    if (is(term, SetOp::Interval) &&
        operands[1].number() - operands[0].number() > static_cast<std::int64_t>(core_->fuel_)) {
        return std::nullopt;
    }
    const Result result = apply_operator(*operator_of(term), operands);
    return result && spend(result->items().size()) ? result : std::nullopt;
}

/// The relation's pairs that start at one of the points. The relation may be infinite.
Result SetEvaluator::pairs_from(Term relation, const Value& points) {
    Values pairs;
    for (const Value& point : points.items()) {
        const Result ends = images(relation, point);
        if (!ends) {
            return std::nullopt;
        }
        for (const Value& end : ends->items()) {
            pairs.push_back(pair_of(point, end));
        }
    }
    return Value::set(std::move(pairs));
}

Result SetEvaluator::filtered(Term candidates, Term set) {
    const Result all = value(candidates);
    if (!all) {
        return std::nullopt;
    }
    // The candidates are known to be in their own operand, so only the other one is asked.
    const SetOp op = *operator_of(set);
    const Term other = set[0] == candidates ? set[1] : set[0];
    const bool on_first = op == SetOp::DomainRestriction || op == SetOp::DomainSubtraction;
    const bool on_second = op == SetOp::RangeRestriction || op == SetOp::RangeSubtraction;
    const bool wanted = op == SetOp::Intersection || op == SetOp::DomainRestriction ||
                        op == SetOp::RangeRestriction;
    Values kept;
    for (const Value& item : all->items()) {
        const Truth inside =
            contains(other, on_first || on_second ? item.items()[on_first ? 0 : 1] : item);
        if (!inside) {
            return std::nullopt;
        }
        if (*inside == wanted) {
            kept.push_back(item);
        }
    }
    return Value::set(std::move(kept));
}

} // namespace uriel::logic::sets
