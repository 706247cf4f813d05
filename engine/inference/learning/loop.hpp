// Private to uriel: not installed.
#pragma once

#include "engine/inference/problem/wording.hpp"

// What the clauses say of each hole's place in the program, in the names of that place. It is read
// off the obligations, so a loop of a triple and one made by the laws look alike.
namespace uriel::engine::inference {

/// One way through a loop's body.
struct Turn {
    Terms conditions; ///< beyond the guard
    /// Of each variable that it changes, unless the value comes from a choice or an inner loop.
    std::vector<std::pair<Term, Term>> updates;
};

/// An integer that moves one way, by constant steps.
struct Counter {
    Term variable;
    Number step;
    bool is_steady = true; ///< every turn takes that same step
    std::optional<Term> start;
    std::optional<Term> limit; ///< the first value at which the guard fails

    /// That the point is a value which it has had and left.
    [[nodiscard]] Term has_passed(Term point, Term now) const;
};

struct Claim {
    Terms conditions;
    Term goal;
};

/// A mid-condition that no loop keeps counts as a loop with no turn.
struct Loop {
    const Site* site = nullptr;
    std::size_t hole = 0;
    Terms names;   ///< that matter here: constants, initial values, then variables
    Terms changed; ///< of those
    Terms guard;   ///< what all turns assume
    /// Of a variant: the law `iter` bounds it after a turn, and a triple before one.
    bool is_bounded_after = false;
    std::vector<Turn> turns;
    std::vector<Counter> counters;
    std::vector<std::pair<Term, Term>> entry; ///< first values, in the names that do not change
    Terms given;                              ///< what holds on entry
    std::vector<Claim> claims;                ///< what is owed from here, before any other hole

    [[nodiscard]] bool can_say(Term term) const;
    [[nodiscard]] bool varies(Term term) const;
    [[nodiscard]] const Counter* counter(Term variable) const;
    /// The guard, the conditions and the claims.
    [[nodiscard]] Terms formulas() const;
    /// Those, and the updates.
    [[nodiscard]] Terms terms() const;
};

/// One for each conjunct and each variant among the clauses' holes.
std::vector<Loop> loops_of(const Clauses& clauses, const Holes& holes);

/// The relations and the Boolean variables within the formulas, outside binders.
Terms atoms_in(const Terms& formulas);

} // namespace uriel::engine::inference
