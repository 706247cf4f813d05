// Private to uriel: not installed.
#pragma once

#include "obligations/strategy/inductive/nodes.hpp"

namespace uriel::obligations::inductive {

/// A polynomial over the integers, whose atoms are the terms that are no sums or products.
struct Sum {
    struct Summand {
        Ref monomial; ///< atoms in order, nested to the right; null for 1
        Number factor;
    };
    std::vector<Summand> summands; ///< in order, with the constant last

    /// Of a term that `to_node` has made.
    static Sum of(Ref normal);
    [[nodiscard]] Ref to_node(Store& store) const;
    [[nodiscard]] bool is_constant() const {
        return summands.empty() || summands[0].monomial == nullptr;
    }
    [[nodiscard]] Number constant() const;

    void add(Ref monomial, const Number& factor);
    [[nodiscard]] Sum plus(const Sum& other, const Number& factor = 1) const;
    [[nodiscard]] Sum plus(const Number& amount) const;
    [[nodiscard]] Sum times(const Sum& other, Store& store) const;
    [[nodiscard]] Sum negated() const { return Sum().plus(*this, -1); }
    /// Divided by what its monomials' factors have in common, with the constant rounded down.
    /// `is_exact` tells whether that rounded nothing.
    [[nodiscard]] Sum reduced(bool& is_exact) const;
    /// For `sum = 0`: the greatest monomial and its value, if it is an atom with the factor 1 or
    /// -1.
    [[nodiscard]] std::optional<Equation> solved(Store& store, Variables variables) const;
};

/// Whether the sums cannot all be at least 0, by Fourier and Motzkin's elimination with rounding.
/// Sizes and divisions by numerals have their bounds; a product is an atom. It may miss a reason.
bool is_infeasible(std::vector<Sum> constraints, Store& store);

} // namespace uriel::obligations::inductive
