// Private to uriel: not installed.
#pragma once

#include "engine/inference/problem/problem.hpp"

namespace uriel::engine::inference {

/// An occurrence of an unknown conjunct among the hypotheses.
struct Premise {
    Term occurrence;
    std::size_t hole = 0;
    Term when; ///< `true`, or for one within a disjunction, the Boolean that stands for it there
    /// Whether all the values that it brought in have been overwritten since.
    bool is_stale = false;
};

/// A Horn clause, taken apart.
struct Rule {
    explicit Rule(Clause whole);

    Clause clause;
    Term known; ///< the context and the hypotheses, without the premises
    std::vector<Premise> premises;
    Terms heads; ///< the goals that are holes
    Terms goals; ///< the others
};

} // namespace uriel::engine::inference
