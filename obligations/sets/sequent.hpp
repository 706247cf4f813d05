#pragma once

#include "logic/sets/dialect.hpp"
#include "logic/terms/term.hpp"
#include "obligations/kernel/sequent.hpp"
#include "obligations/model/verdict.hpp"

#include <memory>

namespace uriel::obligations {
class Prover;
}

namespace uriel::obligations::sets {

/// Hypotheses that many goals have in common. They are analysed once, when first needed.
using SharedHypotheses = kernel::Hypotheses;
std::shared_ptr<const SharedHypotheses> share(logic::Terms hypotheses);

/// Here its operators are those of B's set theory (`logic/sets`), and it has no theory.
using Sequent = kernel::Sequent;

struct Attempt {
    double share = 1; ///< of the prover's time for one obligation
    bool seek_counterexample = true;
    logic::sets::Dialect dialect = logic::sets::Dialect::B; ///< of the verdict's text
};

/// Proves the sequent, or refutes it with values, written in B's notation, under which the
/// hypotheses hold and the goal fails whatever the ill-defined terms stand for. A sequent with an
/// `Op::Symbol` that matters is never refuted. Call it from an `Obligation::procedure`.
Verdict decide(Prover& prover, const Sequent& sequent, const Attempt& attempt = {});

/// A quick look for a proof that the hypotheses cannot all hold.
bool are_contradictory(Prover& prover, std::shared_ptr<const SharedHypotheses> hypotheses);

} // namespace uriel::obligations::sets
