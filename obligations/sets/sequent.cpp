#include "obligations/sets/sequent.hpp"

#include "obligations/prover.hpp"
#include "obligations/verdicts/decider.hpp"

namespace uriel::obligations::sets {

std::shared_ptr<const SharedHypotheses> share(logic::Terms hypotheses) {
    return std::make_shared<const SharedHypotheses>(nullptr, std::move(hypotheses));
}

Verdict decide(Prover& prover, const Sequent& sequent, const Attempt& attempt) {
    if (!sequent.is_in_set_theory()) { // the rounds of the other schedule know every theory
        return prover.attempt({.formula = sequent.goal, .context = sequent.hypotheses()},
                              attempt.share);
    }
    return prover.decide({.sequent = sequent,
                          .seeks_counterexample = attempt.seek_counterexample,
                          .dialect = attempt.dialect},
                         attempt.share);
}

bool are_contradictory(Prover& prover, std::shared_ptr<const SharedHypotheses> hypotheses) {
    const Sequent absurdity{.shared = std::move(hypotheses), .goal = logic::boolean(false)};
    return absurdity.is_in_set_theory() &&
           prover.decide({.sequent = absurdity, .depth = Depth::Glance}, 1).outcome ==
               Outcome::Proved;
}

} // namespace uriel::obligations::sets
