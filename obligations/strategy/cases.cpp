#include "obligations/strategy/cases.hpp"

#include "logic/terms/traverse.hpp"

namespace uriel::obligations {

using namespace logic;

namespace {

constexpr std::size_t most_cases = 8;

/// Formulas, each to stand in place of the negated goal, of which one holds whenever it does.
Terms cases_of(const Terms& negated_goal) {
    for (std::size_t position = 0; position < negated_goal.size(); ++position) {
        Terms cases = disjuncts(negated_goal[position]);
        if (cases.size() > 1 && cases.size() <= most_cases) {
            Terms others = negated_goal;
            for (Term& each : cases) {
                others[position] = each;
                each = conjunction(others);
            }
            return cases;
        }
    }
    std::optional<Term> condition;
    logic::visit(negated_goal, [&](Term part) {
        const bool branches = part.is(Op::Ite) || part.is(Op::Iff);
        condition = !condition && branches && part[0].loose() == 0 ? part[0] : condition;
        return !condition;
    });
    if (!condition) {
        return {};
    }
    const Term whole = conjunction(negated_goal);
    return {*condition && substitute(whole, *condition, boolean(true)),
            !*condition && substitute(whole, *condition, boolean(false))};
}

} // namespace

std::optional<Proof> prove_by_cases(Goal& goal, int rounds, int depth) {
    Sequent& sequent = goal.sequent();
    const Terms cases = depth > 0 ? cases_of(sequent.negated_goal()) : Terms();
    if (cases.empty()) {
        return std::nullopt;
    }
    const Terms hypotheses = goal.known();
    Proof whole{"simplifier"};
    for (const Term each : cases) {
        Goal part(goal.background(), hypotheses, !each);
        std::optional<Proof> proof = part.by_rounds(1);
        proof = proof ? proof : prove_by_cases(part, rounds, depth - 1);
        const bool is_leaf = depth == 1 || cases_of(part.sequent().negated_goal()).empty();
        proof = proof || !is_leaf ? proof : part.by_rounds(rounds);
        if (!proof) {
            return std::nullopt;
        }
        whole.add(*proof);
    }
    return whole;
}

} // namespace uriel::obligations
