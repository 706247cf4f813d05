// Private to uriel: not installed.
#pragma once

#include "engine/inference/problem/problem.hpp"

namespace uriel::engine::inference {

/// Predicate abstraction for one invariant: all the disjunctions of up to three atoms, or of their
/// negations, that no state known to be reachable falsifies. They are too many to list, so each is
/// made only when it rules out a counterexample.
class Cubes {
public:
    /// A truth value for each atom.
    using Point = std::vector<bool>;

    explicit Cubes(Terms atoms) : atoms_(std::move(atoms)), true_at_(atoms_.size()) {}

    [[nodiscard]] const Terms& atoms() const { return atoms_; }
    void admit(const Point& reachable);
    /// A shortest disjunction that is false at the point, and true at all those admitted.
    [[nodiscard]] std::optional<Term> excluding(const Point& point) const;

private:
    using Bits = std::vector<std::uint64_t>;

    Terms atoms_;
    std::vector<Bits> true_at_; // for each atom, among the admitted points
    Bits admitted_;
    std::size_t count_ = 0;
};

} // namespace uriel::engine::inference
