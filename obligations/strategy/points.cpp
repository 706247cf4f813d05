#include "obligations/strategy/points.hpp"

#include "logic/terms/traverse.hpp"

namespace uriel::obligations {

using namespace logic;

std::optional<Proof> prove_by_points(Goal& goal, int rounds) {
    const Terms& denials = goal.sequent().negated_goal();
    Terms formulas = goal.sequent().hypotheses();
    const auto folds_in = [](const Terms& terms) {
        int count = 0;
        logic::visit(terms, [&](Term part) {
            count += part.is_fold() && part.loose() == 0 && subject_of(part) == Subject::ManyFold
                         ? 1
                         : 0;
            return part.contains(Op::Sum) || part.contains(Op::Product);
        });
        return count;
    };
    formulas.insert(formulas.end(), denials.begin(), denials.end());
    if (goal.sequent().is_plainly_true() || folds_in(denials) == 0 || folds_in(formulas) < 2) {
        return std::nullopt;
    }
    Background background = goal.background();
    background.folds = Subject::PointFold;
    return Goal(std::move(background), goal.known(), !conjunction(denials)).by_rounds(rounds);
}

} // namespace uriel::obligations
