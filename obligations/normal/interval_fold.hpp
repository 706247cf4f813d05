#pragma once

#include "obligations/normal/notation.hpp"

#include <optional>

namespace uriel::obligations {

/// A sum or a product over `low <= i < high`: the normal form of those with one variable.
struct IntervalFold {
    Op op = Op::Sum;
    Term low;
    Term high;
    Term body; ///< its bound variable 0 is `i`

    static std::optional<IntervalFold> of(Term term);

    [[nodiscard]] Term term() const { return over(low, high); }
    /// The fold of the same body over another interval.
    [[nodiscard]] Term over(Term from, Term to) const;
    [[nodiscard]] Term at(Term index) const;
    /// Whether the body is `if P then 1 else 0`.
    [[nodiscard]] bool counts() const;
    [[nodiscard]] bool is_single() const;
};

/// `low <= i < high` for bound variable 0, with the ends in normal form.
Term interval_range(Term low, Term high);
/// `forall i | low <= i < high @ claim`, where the claim's bound variable 0 is `i`.
Term throughout(Term low, Term high, Term claim);
/// The number of integers from `low` up to `high`.
Term interval_length(Term low, Term high);

/// The term for which `left = right` says `unknown = term`, where there plainly is one.
std::optional<Term> solve_for(Term unknown, Term left, Term right);
/// An equation in the body that holds at one point only, such as a store leaves, and that point.
std::optional<std::pair<Term, Term>> find_point(Term body, Term variable);

} // namespace uriel::obligations
