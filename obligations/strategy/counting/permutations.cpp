#include "logic/algebra/ranges.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/strategy/counting/combination.hpp"

#include <algorithm>

namespace uriel::obligations::counting {

using namespace logic;

namespace {

constexpr std::size_t most_maps = 3;

/// Functions on intervals that may be one to one: those that a hypothesis compares at two indices,
/// and those whose values are used as indices.
Terms likely_permutations(const Terms& formulas) {
    Terms maps;
    logic::visit(formulas, [&](Term quantifier) {
        if (!quantifier.is_binder() || quantifier.loose() > 0 || !has_finite_range(quantifier)) {
            return true;
        }
        const std::vector<Interval> ranges = intervals(quantifier);
        const auto add = [&](Term read) {
            if (!read.is(Op::Select) || read.type() != Type::integer() || read[0].loose() > 0 ||
                !read[1].is(Op::Bound) || ranges[0].lower.empty() || ranges.back().upper.empty() ||
                ranges.back().upper[0].loose() > 0) {
                return;
            }
            const Term map = sum_of(ranges[0].lower[0], ranges.back().upper[0] + 1,
                                    element_at(read[0], bound(0, Type::integer())));
            if (maps.size() < most_maps && !std::ranges::contains(maps, map)) {
                maps.push_back(map);
            }
        };
        logic::visit(quantifier.children(), [&](Term part) {
            if (part.is(Op::Select)) {
                add(part[1]);
            } else if (part.is(Op::Eq) && ranges.size() == 2 && part[0].is(Op::Sub) &&
                       part[0][0].is(Op::Select) && part[0][1].is(Op::Select) &&
                       part[0][0][0] == part[0][1][0]) {
                add(part[0][0]);
            }
            return !part.is_binder();
        });
        return false;
    });
    return maps;
}

} // namespace

Terms cut_permutations(Reduction& reduction, const Terms& folds, const Rounds& goal) {
    Terms permuted;
    for (const Term map : likely_permutations(reduction.open().hypotheses())) {
        constexpr std::string_view onto = "a permutation reaches every point";
        const Terms conditions = conjuncts(schema_named(onto)->instance(map, map)[0]);
        Reduction trial = reduction;
        const auto holds = [&](Term condition) {
            return trial.cut(condition, [&](const kernel::Sequent& sequent) {
                return prove_without_sums(goal, sequent, {}, Care::Brief);
            });
        };
        if (!std::ranges::all_of(conditions, holds)) {
            continue;
        }
        Terms kept = reduction.open().hypotheses();
        const auto keep_conclusion = [&](Term fact) {
            if (trial.cut(fact[1], Rules::assume)) {
                kept.push_back(fact[1]);
            }
        };
        const std::size_t before = permuted.size();
        for (const Term fold : folds) {
            if (!occurs(map.body(), fold)) {
                const Term fact = trial.assume_schema(
                    fold.is(Op::Sum) ? "a sum in permuted order" : "a product in permuted order",
                    fold, map);
                keep_conclusion(fact);
                permuted.push_back(fact[1][1]);
            }
        }
        // Each instance of this one brings in another read, so it is kept from the folds' rounds.
        if (permuted.size() == before) {
            keep_conclusion(trial.assume_schema(onto, map));
        }
        trial.then(Rules::weaken(trial.open(), kept));
        reduction = std::move(trial);
    }
    return permuted;
}

} // namespace uriel::obligations::counting
