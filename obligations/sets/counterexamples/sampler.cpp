#include "obligations/sets/counterexamples/sampler.hpp"

#include "logic/sets/finite.hpp"

#include <algorithm>

namespace uriel::obligations::sets {
namespace {

constexpr std::int64_t fuel = 5'000;
constexpr std::size_t most_items = 4;

} // namespace

Sampler::Sampler(const b::Interpretation& interpretation, std::vector<Number> landmarks,
                 std::uint32_t seed)
    : carriers_(interpretation.carriers), evaluator_(interpretation, fuel),
      drawer_(std::move(landmarks), seed) {
    begin_value();
}

void Sampler::begin_value() {
    constexpr std::int64_t unsized_carrier = 2;
    first_draw_ = draws_;
    drawer_.restart(drawer_.chance(70) ? 3 : 7, unsized_carrier, &carriers_);
}

bool Sampler::is_spent_for(Type type) const {
    constexpr std::int64_t most_draws = 20'000;
    return type.is(TypeKind::Set) && draws_ - first_draw_ > most_draws;
}

Number Sampler::number_in(const b::Evaluator::Span& span) {
    const auto is_inside = [&span](const Number& n) {
        return (!span.low || *span.low <= n) && (!span.high || n <= *span.high);
    };
    if (const Number n = drawer_.value(Type::integer()).number(); below(4) != 0 && is_inside(n)) {
        return n;
    }
    const auto step = static_cast<std::int64_t>(below(4));
    const bool from_top = span.high && (!span.low || below(3) == 0);
    const Number end = from_top ? *span.high : span.low.value_or(0);
    const Number near_end = from_top ? end - step : end + step;
    return is_inside(near_end) ? near_end : end;
}

Value Sampler::of_type(Type type) {
    ++draws_;
    if (is_spent_for(type)) {
        return Value::set({});
    }
    if (type.is(TypeKind::Set)) {
        return Value::set(few_from(b::universe(type.element())));
    }
    if (!is_tuple(type)) {
        return drawer_.value(type);
    }
    Values parts;
    for (const Type part : type.parts()) {
        parts.push_back(of_type(part));
    }
    return Value::tuple(std::move(parts));
}

std::size_t Sampler::size() {
    return sizes_.empty() || below(3) == 0 ? below(most_items + 1)
                                           : sizes_[below(sizes_.size())] + below(3) - 1;
}

/// So many different members, if the set has them and they can be listed.
Sampler::Values Sampler::many_from(Term set, std::size_t count) {
    Values items;
    if (const std::optional<b::Evaluator::Span> span = evaluator_.evaluate_span(set)) {
        const auto width = static_cast<std::int64_t>(count + below(count));
        const Number low = span->low ? *span->low : span->high.value_or(width) - width;
        for (Number n = low; n < low + width && (!span->high || n <= *span->high); n = n + 1) {
            items.push_back(Value::of_number(n));
        }
    } else if (const std::optional<Value> members = evaluator_.evaluate(set)) {
        items.assign(members->items().begin(), members->items().end());
    }
    draws_ += std::ssize(items);
    while (items.size() > count) {
        std::swap(items[below(items.size())], items.back());
        items.pop_back();
    }
    return items;
}

Sampler::Values Sampler::few_from(Term set) {
    Values items(size());
    if (Values many = items.size() > most_items ? many_from(set, items.size()) : Values();
        !many.empty()) {
        return many;
    }
    if (set.type().element().is(TypeKind::Pair) && is(set, SetOp::Universe) &&
        source_type(set).is(TypeKind::Int) && below(3) == 0) {
        std::ranges::generate(items, [&] { return of_type(target_type(set)); });
        const Value sequence = b::sequence_of(items);
        return {sequence.items().begin(), sequence.items().end()};
    }
    std::ranges::generate(items, [&] { return from(set); });
    return items;
}

Sampler::Values Sampler::all_or_few_from(Term set, bool all) {
    std::optional<Value> members = all ? evaluator_.evaluate(set) : std::nullopt;
    members = members ? members : Value::set(few_from(set));
    return {members->items().begin(), members->items().end()};
}

Value Sampler::relation_from(const Values& points, Term targets, const b::Arrow& arrow) {
    // Hypotheses about all of a function's values are most easily met by a constant one.
    const bool is_constant = below(3) == 0;
    Values unused = arrow.injective || arrow.surjective ? all_or_few_from(targets, true) : Values();
    Values pairs;
    std::int64_t last_cost = 0;
    for (const Value& point : points) {
        if (!unused.empty()) {
            std::swap(unused[below(unused.size())], unused.back());
            pairs.push_back(b::pair_of(point, unused.back()));
            unused.pop_back();
        } else {
            // A repeated value is shared here, but written out wherever it is used.
            const bool repeats = is_constant && !pairs.empty() && !arrow.injective &&
                                 !is_spent_for(targets.type().element());
            const std::int64_t before = draws_;
            pairs.push_back(b::pair_of(point, repeats ? pairs[0].items()[1] : from(targets)));
            draws_ += repeats ? last_cost : 0;
            last_cost = draws_ - before;
        }
    }
    return Value::set(std::move(pairs));
}

Value Sampler::from(Term set) {
    ++draws_;
    if (is_spent_for(set.type().element())) {
        return Value::set({});
    }
    if (const std::optional<b::Evaluator::Span> span = evaluator_.evaluate_span(set)) {
        return Value::of_number(number_in(*span));
    }
    if (const std::optional<b::Arrow> arrow = b::arrow_of(set)) {
        return arrow->functional
                   ? relation_from(all_or_few_from(set[0], arrow->total || below(4) == 0), set[1],
                                   *arrow)
                   : Value::set(few_from(make(SetOp::Product, set.children())));
    }
    if (const std::optional<b::SequenceSpace> space = b::sequence_space_of(set)) {
        const std::size_t length =
            space->surjective ? all_or_few_from(set[0], true).size() : size();
        return relation_from(
            all_or_few_from(interval(num(1), num(static_cast<std::int64_t>(length))), true), set[0],
            {.injective = space->injective});
    }
    Values parts;
    switch (b::operator_of(set).value_or(SetOp::Named)) {
    case SetOp::Universe: return of_type(set.type().element());
    case SetOp::Pow:
    case SetOp::Pow1:
    case SetOp::Fin:
    case SetOp::Fin1: return Value::set(all_or_few_from(set[0], below(6) == 0));
    case SetOp::Product:
    case SetOp::Struct:
        for (const Term factor : set.children()) {
            parts.push_back(from(factor));
        }
        return Value::tuple(std::move(parts));
    case SetOp::Union: return from(set[below(2)]);
    default: break;
    }
    if (const std::optional<Value> members = evaluator_.evaluate(set);
        members && !members->items().empty()) {
        return members->items()[below(members->items().size())];
    }
    const bool has_holder = is(set, SetOp::Difference) || is(set, SetOp::Intersection);
    return has_holder ? from(set[0]) : of_type(set.type().element());
}

} // namespace uriel::obligations::sets
