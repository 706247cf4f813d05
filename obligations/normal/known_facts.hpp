#pragma once

#include "logic/algebra/polynomial.hpp"
#include "obligations/normal/notation.hpp"

#include <map>
#include <optional>
#include <unordered_map>

namespace uriel::obligations {

/// A stack of formulas in normal form that are taken to hold, and what follows from them at a
/// glance: the same formula again, or a short chain of integer inequalities.
class KnownFacts {
public:
    void assume(Term formula);
    [[nodiscard]] std::optional<bool> decide(Term formula);

    struct Mark {
        std::size_t formulas = 0;
        std::size_t inequalities = 0;
    };
    [[nodiscard]] Mark mark() const { return {formulas_.size(), inequalities_.size()}; }
    void undo(Mark to);

    /// What was assumed between the two marks is out of sight.
    struct Hidden {
        Mark from;
        Mark to;
    };
    Hidden hidden;

private:
    /// Says that `constant + sum(factor * monomial)` is not negative. Sorted by monomial.
    struct Inequality {
        std::vector<std::pair<std::size_t, std::int64_t>> factors;
        std::int64_t constant = 0;

        [[nodiscard]] Inequality reversed(std::int64_t slack) const;
        [[nodiscard]] Inequality tightened() const { return {factors, constant - 1}; }
        /// What is left to show after a multiple of `known` has removed the first monomial.
        [[nodiscard]] std::optional<Inequality> reduced_by(const Inequality& known) const;
    };

    /// For `p <= c` and `p = c` over integers, `c - p`.
    const std::optional<Inequality>& slack_of(Term atom);
    void assume_comparison(Term atom, bool truth);
    [[nodiscard]] bool follows(const Inequality& wanted) const;
    bool follows(const Inequality& wanted, int steps, int& work) const;

    std::vector<Term> formulas_;
    std::unordered_multimap<Term, std::pair<std::size_t, bool>>
        truth_; // with the place on the stack
    std::vector<Inequality> inequalities_;
    std::unordered_map<Term, std::optional<Inequality>> slacks_;
    std::map<logic::Monomial, std::size_t> monomials_;
};

} // namespace uriel::obligations
