#pragma once

#include "engine/lucid/run/evaluator.hpp"

namespace uriel::engine::lucid {

/// A time at which a condition is not true.
struct Failure {
    std::vector<Time> times; ///< the outermost loop's first
    Sample sample;
    std::uint64_t cost = 0; ///< the fuel spent in finding it
};

struct Observation {
    std::optional<Failure> failure;
    bool undecided = false; ///< at some time the evaluator could not tell
};

/// Evaluates a condition at the early times of its loop and of those around it, ever further, up
/// to `horizon` or to the end of the fuel.
Observation watch(const Program& program, const Condition& condition, Evaluator& evaluator,
                  Time horizon);

/// "at time 3 it is false: x = 2, y = undefined"
std::string account_of(const Program& program, const Condition& condition, Evaluator& evaluator,
                       const Failure& failure);

} // namespace uriel::engine::lucid
