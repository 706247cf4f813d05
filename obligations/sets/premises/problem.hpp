// Private to uriel: not installed.
#pragma once

#include "obligations/sets/vocabulary.hpp"

namespace uriel::obligations::sets {

/// A sequent whose definitions have been substituted.
struct Problem {
    Terms facts;
    Term goal;
    /// The facts that were antecedents of the goal.
    Terms assumptions;
};

} // namespace uriel::obligations::sets
