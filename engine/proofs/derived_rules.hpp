// Private to uriel: not installed.
#pragma once

#include "obligations/strategy/reduction.hpp"

#include <functional>
#include <span>

// The steps of natural deduction that a written proof takes, each composed of the kernel's rules.
// They need no solver, and throw `kernel::Refused` where they do not fit.
namespace uriel::engine::proofs {

using obligations::Reduction;
using obligations::kernel::Rules;
using obligations::kernel::Sequent;
using obligations::kernel::Theorem;

/// Proves what is left of a sequent.
using Rest = std::function<Theorem(const Sequent&)>;
/// The same, given the fresh names that stand for the variables of the goal's `forall`s.
using RestWithNames = std::function<Theorem(const Sequent&, const logic::Terms&)>;

/// A goal that follows from the hypotheses by a few steps on `&`, `or` and `=>`.
Theorem evident(const Sequent& sequent);
/// Makes a hypothesis of a formula, which `proof` proves.
void establish(Reduction& reduction, logic::Term formula, const Rest& proof = evident);
/// Ends a reduction.
Theorem finish(const Reduction& reduction, const Rest& proof);

/// Proves `A => B` by proving `B`, whole, from the conjuncts of `A`.
Theorem by_implication(const Sequent& sequent, const Rest& rest);
/// Proves `forall x | R @ P` by proving `P`, whole, from `R`, for fresh `x`.
Theorem by_generality(const Sequent& sequent, const RestWithNames& rest);

/// What a formula says of these values for its leading `forall`s, which are taken in order, also
/// past an `=>`. Any that are left over stay quantified.
logic::Term instance_of(logic::Term formula, std::span<const logic::Term> values);
/// Proves that instance, which is the goal, of a formula that is a hypothesis.
Theorem by_instance(const Sequent& sequent, logic::Term formula,
                    std::span<const logic::Term> values);

/// From the hypothesis `condition => exists x | R @ P` gives fresh `x`, and makes a hypothesis of
/// `condition => R & P`.
logic::Terms choose_where(Reduction& reduction, logic::Term condition, logic::Term existential);

} // namespace uriel::engine::proofs
