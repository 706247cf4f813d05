// Private to uriel: not installed.
#pragma once

#include "engine/inference/horn/pruner.hpp"
#include "engine/inference/learning/equalities.hpp"
#include "engine/inference/learning/samples.hpp"
#include "engine/inference/learning/vocabulary.hpp"

#include <deque>

namespace uriel::engine::inference {

/// Guesses the conjuncts of one invariant. Each guess holds in all the states that were seen.
class Study {
public:
    Study(const Loop& loop, const Vocabulary& vocabulary, const Samples& samples);

    /// The textbook's heuristics, equalities, bounds, and facts about the cells of arrays.
    void guess_plainly();
    /// Those of another loop's equalities that hold here too, which may have had too few states to
    /// show them.
    void borrow(const Candidates& others);
    /// Higher degrees, and what holds only in one phase of the loop.
    void guess_by_cases();
    /// Scalar guesses that let these states in too.
    void guess_again(const std::vector<Valuation>& admitted);
    /// For disjunctions of the conditions and the simplest guesses.
    Cubes cubes();

    [[nodiscard]] const Candidates& candidates() const { return candidates_; }

private:
    class Cells;

    /// Some of the states, and the condition that picks them out.
    struct Phase {
        Term condition;
        Rows rows;
    };

    void add(Term formula, int cost, const Phase& phase);
    bool holds(Term formula, const Rows& rows);
    const Column& column(Term term);
    /// The numbers to relate: those that stay fixed, the counters, then the others.
    Terms scalars() const;
    Columns columns_on(const Rows& rows);
    /// The integers that mark how far the work has come.
    [[nodiscard]] Terms markers() const;

    // textbook.cpp
    void guess_from_goals();
    Terms generalisations(Term term) const;
    void restrict(Term goal, bool twice);
    Terms running_values() const;
    Terms fixed_values() const;

    // numbers.cpp
    void guess_equalities(const Phase& phase, std::size_t degree);
    void add(const Equality& equality, int cost, const Phase& phase);
    void guess_bounds(const Phase& phase);
    void bound(const Combination& sum, int cost, const Phase& phase, bool is_loose);
    void guess_rates(const Phase& phase, const Columns& columns);
    void guess_remainders(const Phase& phase, const Columns& columns);
    void guess_proportions(const Phase& phase, const Columns& columns);
    void guess_powers();
    void guess_listed_states();
    std::vector<Phase> phases();

    // cells.cpp
    void guess_cells(bool by_cases);

    const Loop& loop_;
    const Vocabulary& vocabulary_;
    States states_;
    Phase always_;
    std::unordered_map<Term, Column> columns_;
    Terms near_misses_; // guesses from the goals that some state falsifies
    Candidates candidates_;
    std::unordered_set<Term> guessed_;
    std::size_t observed_; // the states after these are counterexamples
};

/// Measures that fall in all the turns that were seen, the likeliest first.
Terms variants_for(const Loop& loop, const Samples& samples);

} // namespace uriel::engine::inference
