// Private to uriel: not installed.
#pragma once

#include "obligations/dispatch/session.hpp"
#include "obligations/kernel/theorem.hpp"
#include "obligations/strategy/inductive/theory.hpp"

namespace uriel::obligations::inductive {

/// Takes the kernel through a proof of the theory's goal that the search has found: for each lemma
/// that it uses, a cut, an induction, and one query about the instances that the search noted. The
/// solver finds the cases again. `lemmas` gets all but the goal.
std::optional<kernel::Theorem> theorem_of(const Lemma& goal, Theory& theory,
                                          const kernel::Sequent& sequent, Session& session,
                                          Terms& lemmas);

} // namespace uriel::obligations::inductive
