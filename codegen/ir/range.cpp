#include "codegen/ir/range.hpp"

#include "engine/semantics/testing/judge.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>

namespace uriel::codegen {
namespace {

using logic::Op;
using logic::Term;
using End = std::optional<Number>;

constexpr int widest = 1024;

/// These two take a missing end to be the infinity that wins.
End lesser(const End& a, const End& b) {
    return a && b ? End(std::min(*a, *b)) : End();
}
End greater(const End& a, const End& b) {
    return a && b ? End(std::max(*a, *b)) : End();
}
/// And these two, the one that loses.
End least_given(const End& a, const End& b) {
    return a && b ? lesser(a, b) : a ? a : b;
}
End greatest_given(const End& a, const End& b) {
    return a && b ? greater(a, b) : a ? a : b;
}

End added(const End& a, const End& b) {
    return a && b ? End(*a + *b) : End();
}

Range negated(const Range& a) {
    return {a.high ? End(-*a.high) : End(), a.low ? End(-*a.low) : End()};
}

End magnitude(const Range& a) {
    return greater(a.high, negated(a).high);
}

/// From 0 if `natural`, else as far down as up.
Range up_to(const End& most, bool natural) {
    return {natural ? End(0) : most ? End(-*most) : End(), most};
}

Range multiplied(const Range& a, const Range& b) {
    if (!a.is_bounded() || !b.is_bounded()) {
        return {a.is_natural() && b.is_natural() ? End(*a.low * *b.low) : End(), {}};
    }
    const auto [low, high] =
        std::minmax({*a.low * *b.low, *a.low * *b.high, *a.high * *b.low, *a.high * *b.high});
    return {low, high};
}

Range divided(const Range& a, const Range& b) {
    if (!b.is_natural()) {
        return up_to(magnitude(a), false);
    }
    // Euclidean division by a positive number rounds down, and is monotone in each operand.
    const Number smallest = std::max(*b.low, Number(1));
    const auto by_largest = [&](const Number& end, int limit) {
        return b.high ? end.div(std::max(*b.high, smallest)) : Number(limit);
    };
    return {a.low ? End(a.low->sign() < 0 ? a.low->div(smallest) : by_largest(*a.low, 0)) : End(),
            a.high ? End(a.high->sign() < 0 ? by_largest(*a.high, -1) : a.high->div(smallest))
                   : End()};
}

Range raised(const Range& a, const Range& b) {
    const End base = magnitude(a);
    if (base && *base <= 1) {
        return up_to(1, a.is_natural());
    }
    const bool is_small = base && b.high && *b.high <= widest;
    return up_to(is_small ? End(base->pow(std::max(*b.high, Number(0)))) : End(), a.is_natural());
}

Range exact_range(Op op, const Range& a, const Range& b) {
    switch (op) {
    case Op::Add: return {added(a.low, b.low), added(a.high, b.high)};
    case Op::Sub: return exact_range(Op::Add, a, negated(b));
    case Op::Neg: return negated(a);
    case Op::Abs: return up_to(magnitude(a), true);
    case Op::Mul: return multiplied(a, b);
    case Op::Div: return divided(a, b);
    case Op::Mod:
        return up_to(
            least_given(added(greater(magnitude(b), 1), -1), a.is_natural() ? a.high : End()),
            true);
    case Op::Power: return raised(a, b);
    case Op::Min: return {lesser(a.low, b.low), least_given(a.high, b.high)};
    case Op::Max: return {greatest_given(a.low, b.low), greater(a.high, b.high)};
    default: return {};
    }
}

} // namespace

bool Range::contains(const Range& other) const {
    return (!low || (other.low && *low <= *other.low)) &&
           (!high || (other.high && *other.high <= *high));
}

Term Range::contains(Term value) const {
    if (!value.type().is(logic::TypeKind::Int)) {
        return {}; // of a type parameter, which is held as an integer here
    }
    return logic::both(low ? logic::at_most(logic::numeral(*low), value) : Term(),
                       high ? logic::at_most(value, logic::numeral(*high)) : Term());
}

Range hull(const Range& a, const Range& b) {
    return {lesser(a.low, b.low), greater(a.high, b.high)};
}

Range meet(const Range& a, const Range& b) {
    const Range both{greatest_given(a.low, b.low), least_given(a.high, b.high)};
    return both.is_bounded() && *both.low > *both.high ? a : both;
}

Range range_of(Op op, const Range& a, const Range& b) {
    Range range = exact_range(op, a, b);
    // An end past every width is of no use, and would grow with each product.
    if (range.low && range.low->bits() > 2 * widest) {
        range.low = range.low->sign() > 0 ? End(1) : End();
    }
    if (range.high && range.high->bits() > 2 * widest) {
        range.high.reset();
    }
    return range;
}

Range bounds_in(Term formula, Term subject) {
    Range range;
    for (const Term part : logic::conjuncts(formula)) {
        if (!part.is(logic::Family::Order) || (part[0] != subject && part[1] != subject)) {
            continue;
        }
        const bool on_left = part[0] == subject;
        const Term limit = part[on_left ? 1 : 0];
        const auto value =
            limit.loose() == 0 ? engine::semantics::value_of(limit, {}) : std::nullopt;
        if (value) {
            const int gap = part.is(Op::Lt) || part.is(Op::Gt) ? 1 : 0;
            const bool is_upper = on_left == (part.is(Op::Lt) || part.is(Op::Le));
            range = meet(range, is_upper ? Range{{}, value->number() - gap}
                                         : Range{value->number() + gap, {}});
        }
    }
    return range;
}

Range sizes() {
    return {0, std::int64_t{1} << 60U};
}

Width Width::holding(const Range& range) {
    for (const Width width : {Width{32}, word, Width{64, false}, Width{128}, Width{192}, Width{256},
                              Width{512}, Width{widest}}) {
        if (range.is_bounded() && width.range().contains(range)) {
            return width;
        }
    }
    return {};
}

Range Width::range() const {
    if (is_big()) {
        return {};
    }
    const Number end = Number(2).pow(is_signed ? bits - 1 : bits);
    return {is_signed ? -end : 0, end - 1};
}

} // namespace uriel::codegen
