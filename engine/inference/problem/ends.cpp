#include "engine/inference/problem/ends.hpp"

#include "engine/inference/problem/wording.hpp"
#include "engine/program/names.hpp"
#include "logic/data/operators.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>

namespace uriel::engine::inference {

using logic::DataOp;

Term End::inside() const {
    return is_strict ? tidied(logic::make(is_upper ? Op::Sub : Op::Add, {limit, logic::numeral(1)}))
                     : limit;
}

Term End::outside() const {
    return is_strict
               ? limit
               : tidied(logic::make(is_upper ? Op::Add : Op::Sub, {limit, logic::numeral(1)}));
}

Term End::moved_to(Term other) const {
    return logic::make(is_strict ? Op::Lt : Op::Le,
                       {is_upper ? variable : other, is_upper ? other : variable});
}

std::vector<End> ends_of(const logic::OpenedBinder& binder) {
    std::vector<End> ends;
    for (const Term conjunct : logic::conjuncts(binder.range)) {
        for (std::size_t side = 0; conjunct.is(logic::Family::Order) && side < 2; ++side) {
            const Term limit = conjunct[1 - side];
            if (is_among(conjunct[side], binder.variables) &&
                limit.type() == logic::Type::integer() &&
                !logic::occurs_any(binder.variables, limit)) {
                const bool rises = conjunct.is(Op::Lt) || conjunct.is(Op::Le);
                ends.push_back({conjunct, conjunct[side], limit, rises == (side == 0),
                                conjunct.is(Op::Lt) || conjunct.is(Op::Gt)});
            }
        }
    }
    return ends;
}

std::optional<Stretch> stretch_of(const logic::OpenedBinder& binder) {
    const std::vector<End> ends = ends_of(binder);
    // A type's bound comes before the written one.
    const auto lower = std::ranges::find_last(ends, false, &End::is_upper).begin();
    const auto upper = std::ranges::find(ends, true, &End::is_upper);
    if (binder.variables.size() != 1 || lower == ends.end() || upper == ends.end()) {
        return std::nullopt;
    }
    Terms rest = logic::conjuncts(binder.range);
    std::erase(rest, lower->conjunct);
    std::erase(rest, upper->conjunct);
    return Stretch{lower->inside(), upper->outside(), logic::conjunction(rest)};
}

std::optional<Term> unit_of(Term binder) {
    const auto typed = [&](Term unit) { return logic::coerce(unit, binder.type()); };
    switch (binder.op()) {
    case Op::Forall:
    case Op::Exists: return logic::boolean(binder.is(Op::Forall));
    case Op::Sum:
    case Op::Count: return typed(logic::numeral(0));
    case Op::Product: return typed(logic::numeral(1));
    case Op::SeqOf: return typed(logic::make(DataOp::Sequence, Terms()));
    case Op::FiniteSetOf: return typed(logic::make(DataOp::Set, Terms()));
    case Op::BagOf: return typed(logic::empty_bag());
    default: return std::nullopt;
    }
}

Term over_one_point(Term binder, Term value) {
    switch (binder.op()) {
    case Op::SeqOf: return logic::make(DataOp::Sequence, {value});
    case Op::FiniteSetOf: return logic::make(DataOp::Set, {value});
    case Op::BagOf: return logic::make(Op::BagLiteral, {value});
    default: return value;
    }
}

Term over_both(Term binder, Term lower, Term upper) {
    switch (binder.op()) {
    case Op::Forall: return logic::both(lower, upper);
    case Op::Exists: return logic::either(lower, upper);
    case Op::Product: return logic::times(lower, upper);
    case Op::MaxOf: return logic::make(Op::Max, {lower, upper});
    case Op::MinOf: return logic::make(Op::Min, {lower, upper});
    case Op::SeqOf: return logic::make(DataOp::Concatenation, {lower, upper});
    case Op::FiniteSetOf: return logic::make(DataOp::Union, {lower, upper});
    default: return logic::make_overloaded(Op::Add, Terms{lower, upper});
    }
}

} // namespace uriel::engine::inference
