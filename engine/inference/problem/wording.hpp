// Private to uriel: not installed.
#pragma once

#include "engine/inference/problem/problem.hpp"
#include "logic/algebra/polynomial.hpp"

// Terms as a person would write them.
namespace uriel::engine::inference {

using logic::Number;
using logic::Polynomial;

std::size_t degree_of(const Polynomial& polynomial);
/// The left side of a relation between numbers, less its right.
Polynomial difference_of(Term relation);
bool compares_numbers(Term formula);

/// Highest degree first, with no leading sign if that can be helped.
Term written(const Polynomial& polynomial);
/// `polynomial <= 0` of integers, with no sign on either side.
Term at_most_zero(const Polynomial& polynomial);
/// `polynomial = 0`, with the subject on the left.
Term equals_zero(const Polynomial& polynomial, const logic::Monomial& subject);
/// With arithmetic done where that shortens it: `k` for `k + 1 - 1`.
Term tidied(Term term);
/// An inequality between integers as `at_most_zero` would put it; any other formula as it is.
Term normalised(Term formula);
/// The negation, pushed inwards. Operands keep their order, so each still guards the next.
Term opposite(Term formula);
/// The conjunction: bounds first and in chains, quantifiers last.
Term arranged(Terms conjuncts);
/// The first of the usual names that is new in the scope and not taken; else one with a number.
std::string new_name(const Scope& scope, std::span<const std::string_view> usual,
                     const Terms& taken = {});
/// A binder over one integer, under a name that hides nothing.
Term bound_over(Op op, Term variable, Term range, Term body, const Scope& scope);

} // namespace uriel::engine::inference
