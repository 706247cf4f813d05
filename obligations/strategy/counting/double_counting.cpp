#include "logic/terms/traverse.hpp"
#include "obligations/strategy/counting/combination.hpp"

#include <algorithm>

namespace uriel::obligations::counting {

using namespace logic;

namespace {

/// The sum, with what a hypothesis equates its terms with, if that is a sum.
std::optional<Term> with_terms_defined(const IntervalFold& sum, const Terms& hypotheses) {
    const Terms index{fresh_variable("i", Type::integer())};
    for (const Term hypothesis : hypotheses) {
        const bool is_alike = hypothesis.is(Op::Forall) && hypothesis.bindings().size() == 1 &&
                              hypothesis.bindings()[0].type == Type::integer();
        for (const Term part : is_alike ? disjuncts(open(hypothesis, index).body) : Terms()) {
            const auto value =
                part.is(Op::Eq) ? solve_for(sum.at(index[0]), part[0], part[1]) : std::nullopt;
            if (value && value->is(Op::Sum)) {
                return sum_of(sum.low, sum.high, abstract(*value, index));
            }
        }
    }
    return std::nullopt;
}

} // namespace

bool cut_double_counts(Reduction& reduction, const Terms& folds, const Rounds& goal) {
    bool found = false;
    for (const Term fold : folds) {
        if (!fold.is(Op::Sum)) {
            continue;
        }
        const Term nest = with_terms_defined(*IntervalFold::of(fold), reduction.open().hypotheses())
                              .value_or(fold);
        if (std::ranges::contains(factors_of(nest.body()), Op::Sum, &Term::op) &&
            (nest == fold ||
             cut_comparison(reduction, Op::Eq, {{{one(), fold}, {numeral(-1), nest}}}, {}, goal,
                            Care::Brief))) {
            reduction.assume_schema("a sum of sums, written as one", nest);
            found = true;
        }
    }
    return found;
}

} // namespace uriel::obligations::counting
