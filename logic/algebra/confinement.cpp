#include "logic/algebra/confinement.hpp"

#include "logic/algebra/ranges.hpp"
#include "logic/data/operators.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/substitute.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>

namespace uriel::logic {
namespace {

/// Indices of the bound variables that are not yet known to be confined.
using Open = std::vector<std::uint32_t>;

bool is_settled(Term term, const Open& open) {
    return std::ranges::none_of(open, [&](std::uint32_t index) { return uses_bound(term, index); });
}

bool is_finite(Type type) {
    if (type.is(TypeKind::Pair) || type.is(TypeKind::FiniteSet)) {
        return std::ranges::all_of(type.parts(), is_finite);
    }
    if (!type.is(TypeKind::Data) || type.datatype().is_recursive) {
        return type.is(TypeKind::Bool);
    }
    for (std::size_t which = 0; which < type.datatype().constructors.size(); ++which) {
        if (!std::ranges::all_of(field_types(type, which), is_finite)) {
            return false;
        }
    }
    return true;
}

bool confines(Term condition, Term variable, const Open& open) {
    const auto fixes = [&](Term pattern, Term source) {
        return is_in_pattern(variable, pattern) && is_settled(source, open);
    };
    if (condition.is(Op::And) || condition.is(Op::Or)) {
        const bool left = confines(condition[0], variable, open);
        return left == condition.is(Op::And) ? left : confines(condition[1], variable, open);
    }
    if (condition.is(Op::Exists)) {
        const auto count = static_cast<std::uint32_t>(condition.bindings().size());
        Open inner;
        for (std::uint32_t index = 0; index < count; ++index) {
            inner.push_back(index);
        }
        for (const std::uint32_t index : open) {
            inner.push_back(index + count);
        }
        return confines(both(condition.range(), condition.body()), lift(variable, count), inner);
    }
    if (condition.is(Op::Eq)) {
        return fixes(condition[0], condition[1]) || fixes(condition[1], condition[0]);
    }
    return (is(condition, DataOp::In) ||
            (is(condition, DataOp::Subset) && condition[0] == variable)) &&
           fixes(condition[0], condition[1]);
}

} // namespace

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

bool is_in_pattern(Term variable, Term pattern) {
    return variable == pattern || ((pattern.is(Op::Pair) || is(pattern, DataOp::Construct)) &&
                                   std::ranges::any_of(pattern.children(), [&](Term part) {
                                       return is_in_pattern(variable, part);
                                   }));
}

bool is_confined(Term binder) {
    const std::vector<Binding>& bindings = binder.bindings();
    const Term condition = conjunction(conditions_of(binder));
    const std::vector<Interval> bounds = intervals(binder);
    Open open;
    for (std::uint32_t index = 0; index < bindings.size(); ++index) {
        open.push_back(index);
    }
    const auto is_next = [&](std::uint32_t index) {
        const std::size_t position = bindings.size() - 1 - index;
        const auto has_end = [&](const Terms& ends) {
            return std::ranges::any_of(ends, [&](Term end) { return is_settled(end, open); });
        };
        const Type type = bindings[position].type;
        return is_finite(type) ||
               (has_end(bounds[position].lower) && has_end(bounds[position].upper)) ||
               confines(condition, bound(index, type), open);
    };
    for (auto next = std::ranges::find_if(open, is_next); next != open.end();
         next = std::ranges::find_if(open, is_next)) {
        open.erase(next);
    }
    return open.empty();
}

} // namespace uriel::logic
