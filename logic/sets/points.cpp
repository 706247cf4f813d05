// The values that set theory offers for a bound variable.
#include "logic/sets/evaluator.hpp"
#include "logic/sets/finite.hpp"
#include "logic/sets/set_evaluator.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>

namespace uriel::logic::sets {
namespace {

using Result = SetEvaluator::Result;

/// The part of `whole` that stands where the variable stands in the tuple `pattern`.
const Value* project(Term pattern, Term variable, const Value& whole) {
    if (pattern.is(Op::Pair)) {
        const Value* found = project(pattern[0], variable, whole.items()[0]);
        return found != nullptr ? found : project(pattern[1], variable, whole.items()[1]);
    }
    return pattern == variable ? &whole : nullptr;
}

bool is_part(Term variable, Term pattern) {
    return pattern == variable || (pattern.is(Op::Pair) && (is_part(variable, pattern[0]) ||
                                                            is_part(variable, pattern[1])));
}

} // namespace

std::optional<SetEvaluator::Values> SetEvaluator::candidates(Term variable,
                                                             const Terms& conditions) {
    for (const Term condition : conditions) {
        Result options;
        Term pattern = condition.children().empty() ? condition : condition[0];
        if (is(condition, SetOp::Member) && is_part(variable, pattern)) {
            options = value(condition[1]);
        } else if (is(condition, SetOp::Subset) && pattern == variable) {
            options = value(make(SetOp::Pow, {condition[1]}));
        } else if (condition.is(Op::Eq)) {
            const std::size_t side = is_part(variable, pattern) ? 0 : 1;
            pattern = condition[side];
            const Result only = is_part(variable, pattern) ? value(condition[1 - side]) : Result();
            options = only ? Value::set({*only}) : only;
        }
        if (options) {
            Values parts;
            for (const Value& option : options->items()) {
                parts.push_back(*project(pattern, variable, option));
            }
            const Value distinct = Value::set(std::move(parts));
            return Values(distinct.items().begin(), distinct.items().end());
        }
    }
    return std::nullopt;
}

Result SetEvaluator::whole_type(Type type) {
    Values parts;
    if (type.is(TypeKind::Bool)) {
        return Value::set({Value::of_bool(false), Value::of_bool(true)});
    }
    if (type.is(TypeKind::Array) || type.is(TypeKind::Bag)) {
        return std::nullopt;
    }
    if (const auto size = type.is(TypeKind::Declared) ? core_->size_of(type) : std::nullopt) {
        for (std::int64_t i = 0; i < *size; ++i) {
            parts.push_back(Value::element(i));
        }
        return spend(parts.size()) ? Value::set(std::move(parts)) : Result();
    }
    for (const Type part : type.parts()) {
        const Result all = whole_type(part);
        if (!all) {
            return std::nullopt;
        }
        parts.push_back(*all);
    }
    if (parts.empty()) {
        return std::nullopt;
    }
    const Result all =
        type.is(TypeKind::Set) ? apply_operator(SetOp::Pow, parts) : tuples_over(parts);
    return all && spend(all->items().size()) ? all : std::nullopt;
}

SetEvaluator::Values SetEvaluator::samples(Type type) {
    constexpr std::size_t most = 64;
    Values found;
    if (type.is(TypeKind::Array) || type.is(TypeKind::Bag)) {
        found.push_back(type.is(TypeKind::Array) ? Value::array({}) : Value::bag({}));
    } else if (type.is_numeric()) {
        for (const std::int64_t n : {0, 1, -1, 2, -2, 3, 4, 5, 10, -10}) {
            found.push_back(Value::of_number(n));
        }
        found.push_back(Value::of_number(std::int64_t{1} << 40U));
        found.push_back(Value::of_number(-(std::int64_t{1} << 40U)));
    } else if (type == string_type()) {
        found = {set_operator(string_literal("")).value(),
                 set_operator(string_literal("a")).value()};
    } else if (type.is(TypeKind::Set)) {
        found.push_back(Value::set({}));
        for (const Value& element : samples(type.element())) {
            found.push_back(Value::set({element}));
        }
    } else {
        Values parts;
        for (const Type part : type.parts()) {
            Values few = samples(part);
            few.resize(std::min<std::size_t>(few.size(), 4));
            parts.push_back(Value::set(std::move(few)));
        }
        if (const Result all = parts.empty() ? whole_type(type) : tuples_over(parts)) {
            found.assign(all->items().begin(), all->items().end());
        }
    }
    found.resize(std::min(found.size(), most));
    return found;
}

} // namespace uriel::logic::sets
