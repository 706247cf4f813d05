#pragma once

#include "logic/terms/term.hpp"
#include "obligations/model/verdict.hpp"

#include <memory>

namespace uriel::obligations {
class Prover;
}

namespace uriel::obligations::sets {

/// Hypotheses that many goals have in common. They are analysed once, when first needed.
class SharedHypotheses;
std::shared_ptr<const SharedHypotheses> share(logic::Terms hypotheses);

/// A claim of B's set theory (`logic/sets`), for all values of its free names. A declared type is
/// any non-empty set.
struct Sequent {
    std::shared_ptr<const SharedHypotheses> shared; ///< may be null
    logic::Terms local;
    logic::Term goal;

    /// The shared ones and the local ones, as they were given.
    [[nodiscard]] logic::Terms hypotheses() const;
};

struct Attempt {
    double share = 1; ///< of the prover's time for one obligation
    bool seek_counterexample = true;
};

/// Proves the sequent, or refutes it with values, written in B's notation, under which the
/// hypotheses hold and the goal fails whatever the ill-defined terms stand for. A sequent with an
/// `Op::Symbol` that matters is never refuted. Call it from an `Obligation::procedure`.
Verdict decide(Prover& prover, const Sequent& sequent, const Attempt& attempt = {});

/// A quick look for a proof that the hypotheses cannot all hold.
bool are_contradictory(Prover& prover, std::shared_ptr<const SharedHypotheses> hypotheses);

} // namespace uriel::obligations::sets
