#pragma once

#include "obligations/model/obligation.hpp"

namespace uriel::obligations {

enum class Lemmas : std::uint8_t { Without, With };

/// The part of an obligation's context and facts that its formula reaches, and the rest.
struct Slice {
    logic::Terms context;
    /// Lemmas and axioms.
    std::vector<FactPtr> statements;

    /// These share no name with the formula, so they matter only if they contradict each other.
    logic::Terms other_context;
    std::vector<FactPtr> other_axioms;

    static Slice of(const Obligation& obligation, Lemmas lemmas);
    /// The whole context and every axiom.
    static Slice whole(const Obligation& obligation);
};

/// The free names of the terms, and the constants of the functions that they reach.
logic::Terms names_reached(std::span<const logic::Term> terms);

} // namespace uriel::obligations
