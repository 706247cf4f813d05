// The values that set theory offers for a bound variable.
#include "logic/algebra/confinement.hpp"
#include "logic/data/operators.hpp"
#include "logic/sets/evaluator.hpp"
#include "logic/sets/finite.hpp"
#include "logic/sets/set_evaluator.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/substitute.hpp"
#include "logic/terms/traverse.hpp"
#include "logic/values/plain_value.hpp"

#include <algorithm>

namespace uriel::logic::sets {
namespace {

using Result = SetEvaluator::Result;

/// The part of `whole` that stands where the variable stands in the tuple `pattern`.
const Value* project(Term pattern, Term variable, const Value& whole) {
    const bool fits = pattern.is(Op::Pair) ||
                      (is(pattern, DataOp::Construct) && whole.constructor() == pattern.name());
    for (std::size_t part = 0; fits && part < pattern.children().size(); ++part) {
        if (is_in_pattern(variable, pattern[part])) {
            return project(pattern[part], variable, whole.items()[part]);
        }
    }
    return pattern == variable ? &whole : nullptr;
}

} // namespace

std::optional<SetEvaluator::Values> SetEvaluator::candidates(Term variable,
                                                             const Terms& conditions) {
    for (const Term condition : conditions) {
        Result options;
        const bool is_about_data = !condition.contains(Op::SetOperator);
        Term pattern = condition.children().empty() ? condition : condition[0];
        if ((condition.is(Op::Or) || condition.is(Op::Exists)) && is_about_data) {
            if (std::optional<Values> found = nested_candidates(variable, condition)) {
                return found;
            }
        } else if (is(condition, DataOp::Subset) && pattern == variable) {
            options = value(condition[1]);
            options = options ? apply_operator(SetOp::Pow, Values{*options}) : options;
        } else if ((is(condition, SetOp::Member) || is(condition, DataOp::In)) &&
                   is_in_pattern(variable, pattern)) {
            options = value(condition[1]);
        } else if (is(condition, SetOp::Subset) && pattern == variable) {
            options = value(make(SetOp::Pow, {condition[1]}));
        } else if (condition.is(Op::Eq)) {
            const std::size_t side = is_in_pattern(variable, pattern) ? 0 : 1;
            pattern = condition[side];
            const Result only =
                is_in_pattern(variable, pattern) ? value(condition[1 - side]) : Result();
            options = only ? Value::set({*only}) : only;
        }
        if (options) {
            Values parts;
            for (const Value& option : options->items()) {
                if (const Value* part = project(pattern, variable, option)) {
                    parts.push_back(*part);
                }
            }
            const Value distinct = Value::set(std::move(parts));
            return Values(distinct.items().begin(), distinct.items().end());
        }
    }
    return std::nullopt;
}

std::optional<SetEvaluator::Values> SetEvaluator::nested_candidates(Term variable, Term condition) {
    if (condition.is(Op::Exists)) {
        const std::size_t count = condition.bindings().size();
        core_->bound_.resize(core_->bound_.size() + count);
        std::optional<Values> found =
            candidates(lift(variable, static_cast<std::uint32_t>(count)), conditions_of(condition));
        core_->bound_.resize(core_->bound_.size() - count);
        return found;
    }
    Values all;
    for (const Term alternative : disjuncts(condition)) {
        const std::optional<Values> some = candidates(variable, conjuncts(alternative));
        if (!some) {
            return std::nullopt;
        }
        all.insert(all.end(), some->begin(), some->end());
    }
    const Value distinct = Value::set(std::move(all));
    return Values(distinct.items().begin(), distinct.items().end());
}

Result SetEvaluator::whole_datatype(Type type) {
    Values all;
    for (std::size_t which = 0; which < type.datatype().constructors.size(); ++which) {
        Values parts;
        for (const Type field : field_types(type, which)) {
            const Result each = whole_type(field);
            if (!each) {
                return std::nullopt;
            }
            parts.push_back(*each);
        }
        const Result tuples = parts.empty() ? Value::set({Value::tuple({})}) : tuples_over(parts);
        if (!tuples || !spend(tuples->items().size())) {
            return std::nullopt;
        }
        for (const Value& fields : tuples->items()) {
            all.push_back(Value::constructed(which, type.datatype().constructors[which].name,
                                             {fields.items().begin(), fields.items().end()}));
        }
    }
    return Value::set(std::move(all));
}

Result SetEvaluator::whole_type(Type type) {
    Values parts;
    if (type.is(TypeKind::Bool)) {
        return Value::set({Value::of_bool(false), Value::of_bool(true)});
    }
    if (type.is(TypeKind::Array) || type.is(TypeKind::Bag) || type.is(TypeKind::Map)) {
        return std::nullopt;
    }
    if (type.is(TypeKind::Data)) {
        return type.datatype().is_recursive ? Result() : whole_datatype(type);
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
    const Result all = type.is(TypeKind::Set) || type.is(TypeKind::FiniteSet)
                           ? apply_operator(SetOp::Pow, parts)
                           : tuples_over(parts);
    return all && spend(all->items().size()) ? all : std::nullopt;
}

SetEvaluator::Values SetEvaluator::samples(Type type) {
    constexpr std::size_t most = 64;
    Values found;
    if (type.is(TypeKind::Array) || type.is(TypeKind::Bag) || type.is(TypeKind::Map) ||
        type.is(TypeKind::Data) || type.is(TypeKind::Char)) {
        found.push_back(*plain_value(type, [](Type scalar) {
            return scalar.is(TypeKind::Declared) ? Value::element(0)
                   : scalar.is_numeric()         ? Value::of_number(0)
                                                 : Value();
        }));
    } else if (type.is_numeric()) {
        for (const std::int64_t n : {0, 1, -1, 2, -2, 3, 4, 5, 10, -10}) {
            found.push_back(Value::of_number(n));
        }
        found.push_back(Value::of_number(std::int64_t{1} << 40U));
        found.push_back(Value::of_number(-(std::int64_t{1} << 40U)));
    } else if (type == string_type()) {
        found = {set_operator(string_literal("")).value(),
                 set_operator(string_literal("a")).value()};
    } else if (type.is(TypeKind::Set) || type.is(TypeKind::FiniteSet)) {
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
