#pragma once

#include "obligations/normal/normaliser.hpp"

namespace uriel::obligations {

/// Writes out quantifiers, folds, recursion and powers for small cases, so that a solver's model
/// means what it says. It loses models and may let in false ones, so it serves only to find hints.
class Unroller {
public:
    /// Each variable ranges over at most `width` points, and recursion goes about as deep.
    explicit Unroller(int width) : width_(width) {}

    /// Throws `logic::LimitExceeded` when the result would be large.
    Term unroll(Term term, int depth = 0);
    /// What must hold for the ranges to be that short.
    [[nodiscard]] const Terms& provisos() const { return provisos_; }
    /// What must hold of these results for a quantifier over all integers to have met each element.
    [[nodiscard]] Terms narrowing(const Terms& unrolled) const;

private:
    struct Point {
        Term inside;
        Term value;
    };

    Term unroll_anew(Term term, int depth);
    Term unroll_binder(Term binder, int depth);
    Term unroll_equation(Term equation, int depth);
    std::optional<std::vector<Point>> points_of(Term collection, int depth);

    int width_;
    std::size_t points_made_ = 0;
    Terms provisos_;
    std::unordered_map<Term, Term> done_;
    bool has_all_values_ = false;
    /// That the points around the term lie in their ranges. Elsewhere its own may be of any length.
    Term guard_;
};

} // namespace uriel::obligations
