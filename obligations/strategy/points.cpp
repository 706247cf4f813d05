#include "obligations/strategy/points.hpp"

#include "logic/terms/traverse.hpp"

namespace uriel::obligations {

using namespace logic;

namespace {

int many_folds_in(const Terms& formulas) {
    int count = 0;
    logic::visit(formulas, [&](Term part) {
        if (part.is_fold() && part.loose() == 0 && subject_of(part) == Subject::ManyFold) {
            ++count;
        }
        return part.contains(Op::Sum) || part.contains(Op::Product);
    });
    return count;
}

} // namespace

std::optional<Proof> prove_by_points(Goal& goal, int rounds) {
    const Terms& denials = goal.sequent().negated_goal();
    if (goal.sequent().is_plainly_true() || many_folds_in(denials) == 0) {
        return std::nullopt;
    }
    Terms formulas = goal.sequent().hypotheses();
    formulas.insert(formulas.end(), denials.begin(), denials.end());
    if (many_folds_in(formulas) < 2) {
        return std::nullopt;
    }
    Background background = goal.background();
    background.folds = Subject::PointFold;
    return Goal(std::move(background), goal.known(), !conjunction(denials)).by_rounds(rounds);
}

} // namespace uriel::obligations
