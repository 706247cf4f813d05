// Private to uriel: not installed.
#pragma once

#include "engine/inference/learning/loop.hpp"

#include <set>

namespace uriel::engine::inference {

/// The index at which a fact about all the elements of an array is stated.
Term any_index();

/// What all the loops of a program say, for each to borrow: a later loop's assertion is often an
/// earlier one's invariant.
struct Vocabulary {
    explicit Vocabulary(const std::vector<Loop>& loops);

    Terms goals;      ///< conjuncts, bare and under their conditions
    Terms cell_facts; ///< formulas of `any_index`
    Terms cell_terms; ///< numbers that depend on it, and are no polynomials of it
    Terms cell_cases; ///< conditions on it alone
    Terms summands;   ///< terms of it that some loop adds up, each as `if filter then body else 0`
    Terms cuts;       ///< the indices at which loops store
    Terms reads;      ///< single elements of arrays
    Terms calls;      ///< the numbers in goals that are folds, or values of functions
    std::vector<Counter> counters;
    /// Each variable that some loop divides by a numeral, with that numeral.
    std::vector<std::pair<Term, std::int64_t>> scalings;
    std::set<Number> thresholds; ///< the numerals, with either sign, and their neighbours
    std::size_t degree = 1;

private:
    void read_goal(Term goal);
    void read_terms(const Loop& loop);
    void read_counted(const Loop& loop, const Counter& counter);
    void read_stores(Term array, Term value, Term when, const logic::Substitution& then);
    void read_summands(Term variable, Term value, const Turn& turn);
};

} // namespace uriel::engine::inference
