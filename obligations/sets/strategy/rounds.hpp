#pragma once

#include "obligations/sets/lemmas/lemmas.hpp"
#include "smt/solvers/method.hpp"

#include <span>
#include <vector>

namespace uriel::obligations::sets {

/// One query: which premises go in, with how many lemmas, and which solvers get it.
struct Round {
    int distance;
    std::size_t most_premises;
    Detail detail;
    std::vector<smt::Attempt> attempts;
    /// The efforts are for two seconds a goal. Those of a scaled round grow with the time.
    bool scaled = false;
};

/// Settles nearly all goals that can be.
const Round& first_round();
/// A look at all the hypotheses that is over at once when they are consistent.
const Round& consistency_round();
std::span<const Round> short_rounds();
/// For a second look at a goal, in which no function is replaced by its definition.
std::span<const Round> rounds_for_named_functions();
std::span<const Round> long_rounds();

} // namespace uriel::obligations::sets
