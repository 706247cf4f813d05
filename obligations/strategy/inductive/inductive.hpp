// Private to uriel: not installed.
#pragma once

#include "obligations/kernel/countermodel.hpp"
#include "obligations/strategy/rounds.hpp"

// Induction for functional programs, and for functions that axioms give. None of it is trusted.
namespace uriel::obligations::inductive {

enum class Effort : std::uint8_t {
    Brief,    ///< induction, with lemmas that its open cases suggest
    Thorough, ///< also laws that are found by exploring the functions; it grows with the time
              ///< allowed
};

enum class Recursion : std::uint8_t {
    None,
    Numbers, ///< which the other strategies suit better
    Data,    ///< or a function that only quantified formulas tell of
};

/// What the functions that the sequent reaches recurse over.
Recursion recursion_in(const kernel::Sequent& sequent, const std::vector<std::size_t>& statements);

/// `statements` are the positions of those that may be used. `lemmas` gets those that were found
/// for the proof.
std::optional<Theorem> prove(const kernel::Sequent& sequent,
                             const std::vector<std::size_t>& statements, Session& session,
                             Effort effort, Terms& lemmas);

/// Values for the gate to check, found by running the definitions on partly built data.
std::optional<Counterexample> propose_counterexample(const kernel::Sequent& sequent,
                                                     Session& session, Effort effort);

/// For functions of integers that quantified formulas relate to their neighbours: carries the goal
/// from a point that the sequent mentions, step by step upwards and downwards, to its own.
std::optional<Theorem> prove_along_integers(Rounds& goal);

} // namespace uriel::obligations::inductive
