#include "logic/terms/traverse.hpp"
#include "obligations/strategy/strategies.hpp"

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

std::optional<Theorem> prove_by_points(Rounds& goal, int rounds, std::optional<Rounds>& work) {
    if (!work) {
        const Terms& denials = goal.form().negated_goal();
        if (goal.form().is_plainly_true() || many_folds_in(denials) == 0) {
            return std::nullopt;
        }
        Terms formulas = goal.form().hypotheses();
        formulas.insert(formulas.end(), denials.begin(), denials.end());
        if (many_folds_in(formulas) < 2) {
            return std::nullopt;
        }
        work.emplace(goal.session(), Guidance{goal.guidance().statements, Subject::PointFold},
                     goal.normalised().open());
    }
    return goal.normalised().conclude(work->by_rounds(rounds));
}

} // namespace uriel::obligations
