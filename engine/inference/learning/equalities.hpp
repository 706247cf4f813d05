// Private to uriel: not installed.
#pragma once

#include "engine/inference/learning/table.hpp"

namespace uriel::engine::inference {

/// `polynomial = 0`
struct Equality {
    Polynomial polynomial;
    logic::Monomial subject; ///< what was found to depend on the rest
};

/// Finds the polynomials that vanish on some rows, by Gaussian elimination on the monomials'
/// values. As in the algorithm of Buchberger and Möller, a monomial that depends on those before it
/// gives an equality, and its multiples are passed over.
class Equalities {
public:
    /// A column that is undefined in some row is left out.
    Equalities(Columns columns, const Rows& rows);

    /// Each of these three solves later columns in terms of earlier ones, and then leaves them out.
    std::vector<Equality> linear();
    /// As polynomials of the `basis` alone.
    std::vector<Equality> closed_forms(const Columns& basis, std::size_t degree);
    /// Between all that are left.
    std::vector<Equality> implicit(std::size_t degree);

    /// An equality of low degree that is linear in another column.
    std::optional<Equality> involving(const Column& other);

    [[nodiscard]] const Columns& independent() const { return columns_; }

private:
    using Vector = std::vector<std::uint64_t>;

    /// Monomials whose values are independent, in echelon form.
    struct Span {
        std::vector<Columns> monomials;
        std::vector<Vector> reduced;
        std::vector<Vector> recipes; // each of `reduced` as a sum of `monomials`
        std::vector<std::size_t> pivots;
    };

    [[nodiscard]] Vector values_of(const Columns& monomial) const;
    /// The monomial as a sum of the span's. If it is none, it is added when `extends`.
    std::optional<Vector> express(const Columns& monomial, Span& span, bool extends) const;
    std::vector<Equality> extend(Span& span, const Columns& basis, std::size_t degree) const;

    Columns columns_;
    Rows rows_;
    std::optional<Span> quadratic_;
};

} // namespace uriel::engine::inference
