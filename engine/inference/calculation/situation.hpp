// Private to uriel: not installed.
#pragma once

#include "engine/inference/problem/states.hpp"

namespace uriel::engine::inference {

/// A clause, and states that meet those of its hypotheses that have no hole.
struct Situation {
    /// The scope gives the types of the clause's names. The states have the `constants` too.
    Situation(Clause whole, const Scope& scope, const Terms& constants, Budget& budget);

    /// Adds a counterexample's state, with the first state's values where it gives none.
    bool admit(const obligations::Verdict& refutation);

    Clause clause;
    Terms given;
    Terms open;  ///< the other hypotheses
    Terms names; ///< that each state gives a value
    States states;
};

} // namespace uriel::engine::inference
