// Private to uriel: not installed.
#pragma once

#include "engine/inference/problem/problem.hpp"

namespace uriel::engine::inference {

/// A conjunct of a range that bounds one of its variables by a term free of them all.
struct End {
    Term conjunct;
    Term variable;
    Term limit;
    bool is_upper = false;
    bool is_strict = false;

    /// The variable's last value on that side, and the one just past it.
    [[nodiscard]] Term inside() const;
    [[nodiscard]] Term outside() const;
    /// The conjunct with another limit.
    [[nodiscard]] Term moved_to(Term other) const;
};

/// Of an opened binder, from left to right.
std::vector<End> ends_of(const logic::OpenedBinder& binder);

/// `low <= variable < high & filter`
struct Stretch {
    Term low;
    Term high;
    Term filter;
};
/// Of a binder over one variable that has both ends.
std::optional<Stretch> stretch_of(const logic::OpenedBinder& binder);

/// The value of a fold or a quantifier over no point; nothing for an extremum.
std::optional<Term> unit_of(Term binder);
/// Its value over one point, where the body has that value.
Term over_one_point(Term binder, Term value);
/// Its value over two adjacent ranges, given those over each.
Term over_both(Term binder, Term lower, Term upper);

} // namespace uriel::engine::inference
