#include "logic/sets/evaluator.hpp"

#include "logic/sets/finite.hpp"
#include "logic/terms/build.hpp"

#include <algorithm>

namespace uriel::logic::sets {
using Truth = Evaluator::Truth;

Evaluator::Evaluator(const Interpretation& interpretation, std::int64_t fuel)
    : core_(interpretation.values,
            {.fuel = static_cast<std::uint64_t>(std::max<std::int64_t>(fuel, 0)),
             .carriers = &interpretation.carriers,
             .samples_long_ranges = true}) {}

Evaluator::Result Evaluator::evaluate(Term term) {
    Result result = core_.evaluate(term);
    steps_ += static_cast<std::int64_t>(core_.spent());
    return result;
}

Truth Evaluator::holds(Term formula) {
    const Result result = evaluate(formula);
    return result ? Truth(result->truth()) : std::nullopt;
}

std::optional<Evaluator::Span> Evaluator::evaluate_span(Term set) {
    std::optional<Span> span = core_.evaluate_span(set);
    steps_ += static_cast<std::int64_t>(core_.spent());
    return span;
}

Truth and_then(Truth a, const std::function<Truth()>& b) {
    if (a == false) {
        return false;
    }
    const Truth second = b();
    return second == false || a ? second : std::nullopt;
}

Truth opposite(Truth a) {
    return a ? Truth(!*a) : a;
}

std::optional<Term> literal(const Value& value, Type type) {
    if (type.is(TypeKind::Bool)) {
        return boolean(value.truth());
    }
    if (type.is_numeric()) {
        return coerce(numeral(value.number()), type);
    }
    if (!type.is(TypeKind::Set) && !type.is(TypeKind::Pair) && !type.is(TypeKind::Record)) {
        return std::nullopt;
    }
    Terms parts;
    for (const Value& item : value.items()) {
        const std::optional<Term> part =
            literal(item, type.is(TypeKind::Set) ? type.element() : type.parts()[parts.size()]);
        if (!part) {
            return std::nullopt;
        }
        parts.push_back(*part);
    }
    if (type.is(TypeKind::Set)) {
        return parts.empty() ? empty_set(type.element()) : make(SetOp::Enumeration, parts);
    }
    return type.is(TypeKind::Pair) ? tuple(parts) : record(type.labels(), parts);
}

std::size_t field_position(Type record, const std::string& label) {
    return static_cast<std::size_t>(std::ranges::find(record.labels(), label) -
                                    record.labels().begin());
}

} // namespace uriel::logic::sets
