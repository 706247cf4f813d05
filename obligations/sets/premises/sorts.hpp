#pragma once

#include "obligations/sets/vocabulary.hpp"

namespace uriel::obligations::sets {

/// Many files write each carrier set as a set of integers. Where its members never meet a number,
/// they get a declared type of their own, which solvers handle far better. What holds for every
/// such type holds for the integers, so a proof carries over; a counterexample need not.
class Sorts {
public:
    /// The formulas, with a type for each carrier set that they declare and never use as numbers.
    /// Nothing when there is no such set.
    std::optional<Terms> introduce(const Terms& hypotheses);
    /// Further formulas in those types. Nothing when they mix them, with each other or numbers.
    [[nodiscard]] std::optional<Terms> apply(const Terms& formulas) const;

private:
    logic::Substitution names_;
};

} // namespace uriel::obligations::sets
