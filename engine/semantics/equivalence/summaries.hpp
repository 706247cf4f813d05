#pragma once

#include "engine/semantics/equivalence/loops.hpp"
#include "engine/semantics/equivalence/summary.hpp"
#include "logic/values/evaluator.hpp"

#include <array>
#include <cstddef>

namespace uriel::engine::semantics {

/// Both programs' summaries, and the claims about them, over the variables' initial values.
class Summaries {
public:
    Summaries(const Equivalence& claim, LoopTheory& loops, std::array<Unrolling, 2> unrollings);

    /// Relates each loop of the first program to each of the second. False when nothing is learnt.
    bool couple(Attempts& attempts);

    [[nodiscard]] bool is_exact() const { return summary_.is_exact(); }
    /// That each final state of this program is one of the other.
    [[nodiscard]] logic::Term inclusion(std::size_t program) const;
    /// That where both end, they end alike.
    [[nodiscard]] logic::Term agreement() const;
    /// That the program cannot get from the one state, which is over `inputs`, to the other.
    [[nodiscard]] logic::Term exclusion(std::size_t program, const logic::Terms& inputs,
                                        const logic::Valuation& initial,
                                        const logic::Valuation& final) const;

private:
    const Equivalence* claim_;
    LoopTheory* loops_;
    Summary summary_;
    logic::Terms variables_;
    logic::Substitution plain_; // `x` for `x0`
    std::array<Results, 2> results_;
    std::size_t loops_of_first_ = 0;
};

} // namespace uriel::engine::semantics
