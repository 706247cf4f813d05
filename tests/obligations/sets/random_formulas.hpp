#pragma once

#include "obligations/sets/counterexamples/sampler.hpp"

#include <optional>

namespace uriel::tests {

/// Names with small random values, and well-typed random terms over them.
class RandomWorld {
public:
    explicit RandomWorld(std::uint32_t seed);

    /// The operator over random operands; nothing when none fit.
    std::optional<logic::Term> use(logic::sets::SetOp op);
    /// Adds terms of every sort to those that operands are drawn from.
    void grow(int steps);
    /// An atom about the term.
    logic::Term claim_about(logic::Term term);

    /// What hypotheses would say of the functions and sequences among the names.
    [[nodiscard]] const logic::Terms& declarations() const { return declarations_; }
    /// Equations that give the names in the term their values.
    [[nodiscard]] logic::Terms pinning(logic::Term term) const;
    [[nodiscard]] const logic::sets::Interpretation& values() const { return values_; }

private:
    void declare(const std::string& name, logic::Term set, bool stated);
    logic::Term any_term();
    logic::Term term_of(logic::Type type);
    logic::Term binder();

    logic::sets::Interpretation values_;
    obligations::sets::Sampler sampler_;
    logic::Terms terms_;
    logic::Terms declarations_;
};

} // namespace uriel::tests
