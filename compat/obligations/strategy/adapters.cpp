// The strategies of 0.1, over the kernel.
#include "logic/terms/substitute.hpp"
#include "obligations/counterexamples/refuter.hpp"
#include "obligations/strategy/cases.hpp"
#include "obligations/strategy/conjectures.hpp"
#include "obligations/strategy/extrema.hpp"
#include "obligations/strategy/induction.hpp"
#include "obligations/strategy/points.hpp"
#include "obligations/strategy/schedule.hpp"
#include "obligations/strategy/strategies.hpp"
#include "obligations/strategy/strategy.hpp"

#include <numeric>

namespace uriel::obligations {
namespace {

kernel::Sequent sequent_of(const Definitions& definitions, const Terms& statements,
                           const Terms& hypotheses, Term goal, bool are_axioms = false) {
    auto theory = std::make_shared<kernel::Theory>(kernel::Theory{definitions});
    for (const Term statement : statements) {
        theory->statements.push_back({statement, are_axioms});
    }
    return {nullptr, hypotheses, goal, std::move(theory)};
}

kernel::Sequent restated(Sequent& sequent, const Terms& statements) {
    Terms hypotheses =
        sequent.is_plainly_true() ? Terms{logic::boolean(false)} : sequent.equations();
    hypotheses.insert(hypotheses.end(), sequent.hypotheses().begin(), sequent.hypotheses().end());
    return sequent_of(sequent.normaliser().definitions(), statements, hypotheses,
                      !logic::conjunction(sequent.negated_goal()));
}

Guidance with_all(const Terms& statements, Subject folds) {
    Guidance guidance{std::vector<std::size_t>(statements.size()), folds};
    std::iota(guidance.statements.begin(), guidance.statements.end(), 0);
    return guidance;
}

} // namespace

void Proof::add(const Proof& other) {
    if (by == "simplifier" || other.by == "cvc5") {
        by = other.by;
    }
    statements.insert(statements.end(), other.statements.begin(), other.statements.end());
    std::sort(statements.begin(), statements.end());
    statements.erase(std::unique(statements.begin(), statements.end()), statements.end());
}

std::optional<Proof> as_proof(const std::optional<kernel::Theorem>& theorem) {
    return theorem ? std::optional(Proof{theorem->by(), theorem->statements()}) : std::nullopt;
}

Saturation::Saturation(Sequent& sequent, const Terms& statements, Subject folds)
    : branch_(restated(sequent, statements)), saturator_(branch_, with_all(statements, folds)) {}

Goal::Goal(Background background, const Terms& hypotheses, Term conclusion)
    : Goal(background,
           sequent_of(*background.definitions, background.statements, hypotheses, conclusion)) {}

Goal::Goal(Background background, const kernel::Sequent& sequent)
    : background_(std::move(background)),
      rounds_(*background_.session, with_all(background_.statements, background_.folds), sequent),
      sequent_(*background_.definitions, sequent.hypotheses(), sequent.goal) {}

std::optional<Proof> Goal::by_rounds(int last_round) {
    return as_proof(rounds_.by_rounds(last_round));
}

std::optional<Proof> Goal::by_portfolio(std::uint32_t effort) {
    return as_proof(rounds_.by_portfolio(effort));
}

Terms Goal::known() {
    return restated(sequent_, {}).local;
}

int Goal::rounds() const {
    return rounds_.rounds();
}

void Goal::emit_as_open() {
    rounds_.emit_as_open();
}

std::optional<Proof> prove_by_cases(Goal& goal, int rounds, int depth) {
    return as_proof(prove_by_cases(goal.work(), rounds, depth));
}

std::optional<Proof> prove_by_points(Goal& goal, int rounds) {
    std::optional<Rounds> work;
    return as_proof(prove_by_points(goal.work(), rounds, work));
}

std::optional<Proof> prove_by_induction(Goal& goal, int rounds, int& tried) {
    return as_proof(prove_by_induction(goal.work(), rounds, tried));
}

std::optional<Proof> prove_by_extrema(Goal& goal, const Approach& method) {
    Proof whole{"simplifier"};
    const auto believed = [&](Rounds& part) -> std::optional<Theorem> {
        Goal named(goal.background(), part.branch().sequent());
        const std::optional<Proof> proof = method(named);
        if (!proof) {
            return std::nullopt;
        }
        whole.add(*proof);
        return Rules::oracle(part.branch().sequent(), "the caller's method");
    };
    return prove_by_extrema(goal.work(), believed) ? std::optional(whole) : std::nullopt;
}

Term induction_hypothesis(const Terms& variables, Term measure, Term claim) {
    const Term is_smaller = logic::within(zero(), logic::abstract(measure, variables), measure);
    return logic::rebuild(logic::forall(variables, claim),
                          Terms{is_smaller, logic::abstract(claim, variables)});
}

Terms discover_lemmas(const logic::Function& function, const Background& background,
                      const Terms& context) {
    Reduction reduction(sequent_of(*background.definitions, {}, context, logic::boolean(true)));
    return discover_lemmas(function, context, reduction, *background.session);
}

Finding solve(const Problem& problem, Session& session, Depth depth) {
    const Request request{problem.sequent(), &problem, depth};
    return finding_of(request, decide_problem(request, session), session);
}

Refuter::Refuter(const Background& background, const Claim& claim)
    : finder_(*background.session,
              kernel::Gate(Rules::split(sequent_of(*background.definitions, claim.axioms,
                                                   claim.hypotheses, claim.goal, true),
                                        false),
                           0)) {}

std::optional<Refutation> Refuter::as_refutation(const ModelFinder::Found& found) const {
    if (!found) {
        return std::nullopt;
    }
    return Refutation{found->values(),
                      finder_.suggested_by().empty() ? found->by() : finder_.suggested_by()};
}

std::optional<Refutation> Refuter::by_search(std::uint64_t fuel) {
    return as_refutation(finder_.by_search(fuel));
}

std::optional<Refutation> Refuter::by_model(std::uint32_t effort) {
    return as_refutation(finder_.by_model(effort));
}

std::optional<Refutation> Refuter::by_unrolling(int width, std::uint32_t effort) {
    return as_refutation(finder_.by_unrolling(width, effort));
}

std::optional<Refutation> Refuter::by_confirming() {
    return as_refutation(finder_.by_confirming());
}

} // namespace uriel::obligations
