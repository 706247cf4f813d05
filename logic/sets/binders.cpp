// The evaluator's walk over the points of a quantifier, a fold or a comprehension.
#include "logic/sets/evaluator.hpp"
#include "logic/sets/finite.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>

namespace uriel::logic::sets {
namespace {

using Result = Evaluator::Result;
using Truth = Evaluator::Truth;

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

/// What every point that matters to the binder satisfies.
Terms conditions_of(Term binder) {
    Term condition = binder.range();
    if (binder.is(Op::Exists)) {
        condition = both(condition, binder.body());
    } else if (binder.is(Op::Forall)) {
        Term body = binder.body();
        for (; body.is(Op::Implies); body = body[1]) {
            condition = both(condition, body[0]);
        }
        for (const Term escape : disjuncts(body)) {
            condition = escape.is(Op::Not) ? both(condition, escape[0]) : condition;
        }
    }
    return conjuncts(condition);
}

} // namespace

Truth Evaluator::quantifier(Term formula) {
    const bool universal = formula.is(Op::Forall);
    bool witnessed = false;
    bool doubtful = false;
    const bool complete = each_point(formula, [&] {
        const Truth witness = and_then(truth(formula.range()), [&] {
            return universal ? opposite(truth(formula.body())) : truth(formula.body());
        });
        doubtful = doubtful || !witness;
        witnessed = witness == true;
        return !witnessed;
    });
    if (witnessed) {
        return !universal;
    }
    return complete && !doubtful ? Truth(universal) : std::nullopt;
}

Result Evaluator::fold(Term binder) {
    Values items;
    const bool complete = each_point(binder, [&] {
        const Truth inside = truth(binder.range());
        const Result item = inside == true ? value(binder.body()) : std::nullopt;
        if (item) {
            items.push_back(*item);
        }
        return inside == false || item.has_value();
    });
    if (!complete) {
        return std::nullopt;
    }
    if (binder.is(Op::SetOf)) {
        return Value::set(std::move(items));
    }
    Number total = binder.is(Op::Sum) ? 0 : 1;
    for (const Value& item : items) {
        total = binder.is(Op::Sum) ? total + item.number() : total * item.number();
    }
    return Value::of_number(total);
}

/// True when every point that satisfies the binder's conditions was visited, each once.
bool Evaluator::each_point(Term binder, const PointVisitor& visit) {
    const std::size_t count = binder.bindings().size();
    bound_.resize(bound_.size() + count);
    bool stopped = false;
    const bool complete = assign_rest(count, conditions_of(binder), binder, [&] {
        stopped = stopped || !visit();
        return !stopped;
    });
    bound_.resize(bound_.size() - count);
    return complete && !stopped;
}

bool Evaluator::assign_rest(std::size_t count, const Terms& conditions, Term binder,
                            const PointVisitor& visit) {
    const std::size_t base = bound_.size() - count;
    std::optional<std::size_t> slot;
    std::optional<Values> points;
    for (std::size_t i = 0; i < count && !points; ++i) {
        if (!bound_[base + i]) {
            const auto index = static_cast<std::uint32_t>(count - 1 - i);
            points = candidates(bound(index, binder.bindings()[i].type), conditions);
            slot = points || !slot ? i : slot;
        }
    }
    if (!slot) {
        return visit();
    }
    bool complete = points.has_value();
    if (!points) {
        // A sample settles nothing but a quantifier, by a witness.
        points = binder.is_quantifier() ? samples(binder.bindings()[*slot].type) : Values();
    }
    bool going = true;
    const PointVisitor watched = [&] { return going = visit(); };
    for (std::size_t i = 0; i < points->size() && going; ++i) {
        bound_[base + *slot] = (*points)[i];
        going = spend(1);
        complete = going && assign_rest(count, conditions, binder, watched) && complete;
    }
    bound_[base + *slot].reset();
    return complete && going;
}

std::optional<Evaluator::Values> Evaluator::candidates(Term variable, const Terms& conditions) {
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
    if (variable.type().is(TypeKind::Int)) {
        return between_bounds(variable, conditions);
    }
    const Result all = whole_type(variable.type());
    return all ? std::optional(Values(all->items().begin(), all->items().end())) : std::nullopt;
}

std::optional<Evaluator::Values> Evaluator::between_bounds(Term variable, const Terms& conditions) {
    Span range;
    const auto narrow = [&range](const Span& by) {
        range.low = by.low && (!range.low || *by.low > *range.low) ? by.low : range.low;
        range.high = by.high && (!range.high || *by.high < *range.high) ? by.high : range.high;
    };
    for (const Term condition : conditions) {
        if (is(condition, SetOp::Member) && condition[0] == variable) {
            narrow(span(condition[1]).value_or(Span()));
        } else if (condition.op() >= Op::Lt && condition.op() <= Op::Ge &&
                   (condition[0] == variable || condition[1] == variable)) {
            const bool on_left = condition[0] == variable;
            const bool is_upper = on_left == (condition.op() <= Op::Le);
            if (const Result limit = value(condition[on_left ? 1 : 0])) {
                narrow(is_upper ? Span{{}, limit->number()} : Span{limit->number(), {}});
            }
        }
    }
    if (!range.low || !range.high || *range.high - *range.low > limit_ - steps_) {
        return std::nullopt;
    }
    const Result all = apply_operator(
        SetOp::Interval, Values{Value::of_number(*range.low), Value::of_number(*range.high)});
    return all ? std::optional(Values(all->items().begin(), all->items().end())) : std::nullopt;
}

Result Evaluator::whole_type(Type type) {
    Values parts;
    if (type.is(TypeKind::Bool)) {
        return Value::set({Value::of_bool(false), Value::of_bool(true)});
    }
    if (const auto size = interpretation_->carriers.find(type);
        size != interpretation_->carriers.end()) {
        for (std::int64_t i = 0; i < size->second; ++i) {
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

/// A few values of the type.
Evaluator::Values Evaluator::samples(Type type) {
    constexpr std::size_t most = 64;
    Values found;
    if (type.is_numeric()) {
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
