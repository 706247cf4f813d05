#include "obligations/sets/premises/applications.hpp"

#include <algorithm>

namespace uriel::obligations::sets {
namespace {

constexpr int longest_chain = 3;

bool is_function_space(Term set) {
    return b::sequence_space_of(set) || b::arrow_of(set).value_or(b::Arrow()).functional;
}

bool is_plainly_within(const Premises& premises, Term part, Term whole, int steps) {
    if (part == whole || steps == 0) {
        return part == whole;
    }
    const auto by_way_of = [&](Term set) {
        return is_plainly_within(premises, set, whole, steps - 1);
    };
    if (is(part, SetOp::Difference) || is(part, SetOp::Intersection)) {
        return by_way_of(part[0]) || (is(part, SetOp::Intersection) && by_way_of(part[1]));
    }
    return std::ranges::any_of(premises.all(), [&](const PremisePtr& premise) {
        const Term fact = premise->formula;
        if (is(fact, SetOp::Member)) {
            return fact[0] == part && is(fact[1], b::Group::PowerSet) && by_way_of(fact[1][0]);
        }
        return is(fact, SetOp::Subset) && fact[0] == part && by_way_of(fact[1]);
    });
}

bool is_plainly_in(const Premises& premises, Term point, Term set) {
    return is(set, SetOp::Universe) ||
           std::ranges::any_of(premises.all(), [&](const PremisePtr& premise) {
               const Term fact = premise->formula;
               return is(fact, SetOp::Member) && fact[0] == point &&
                      is_plainly_within(premises, fact[1], set, longest_chain);
           });
}

std::optional<Term> space_of(const Premises& premises, Term application) {
    const Term function = application[0];
    const Term point = application[1];
    for (const PremisePtr& premise : premises.all()) {
        const Term fact = premise->formula;
        if (!is(fact, SetOp::Member) || fact[0] != function || !is_function_space(fact[1]) ||
            !is_function_space(fact[1].children().back())) {
            continue;
        }
        const bool is_total = b::arrow_of(fact[1]).value_or(b::Arrow()).total;
        if (is_plainly_in(premises, point, dom(function)) ||
            (is_total && is_plainly_in(premises, point, fact[1][0]))) {
            return fact[1].children().back();
        }
    }
    return std::nullopt;
}

} // namespace

std::optional<FunctionValue> find_function_value(const Premises& premises, const Terms& formulas) {
    std::optional<FunctionValue> found;
    logic::visit(formulas, [&](Term part) {
        if (!found && is(part, SetOp::Application) && is_set(part) && part[0].is_name() &&
            part.loose() == 0) {
            if (const std::optional<Term> space = space_of(premises, part)) {
                found = {part, *space};
            }
        }
        return !found;
    });
    return found;
}

} // namespace uriel::obligations::sets
