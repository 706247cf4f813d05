// Private to uriel: not installed.
#pragma once

#include "obligations/dispatch/session.hpp"
#include "obligations/kernel/theorem.hpp"

#include <unordered_map>
#include <unordered_set>

namespace uriel::obligations::kernel {

/// Whether a field of the second type can hold a value of the first, which is a datatype.
bool is_recursive_field(Type owner, Type field);
/// The size of a datatype's value: 0 if its constructor has no recursive field, else 1 more than
/// the sizes of those fields together. So it is a list's length, and a unary numeral's number. This
/// is a symbol with a fixed meaning, as those of the normaliser are; no claim can spell it.
Term size_of(Term value);
bool is_size(Term term);

/// A leaf for a strategy that does its own rewriting, and so knows which instances it has used.
/// Nothing is normalised, so equal terms stay equal to the solver by congruence alone.
///
/// The invariant: each fact is true in every model of the theory and the hypotheses in which the
/// goal is false. So if the facts cannot hold together, the sequent holds.
class GroundBranch {
public:
    /// The facts start as the hypotheses and the denied goal.
    explicit GroundBranch(Sequent sequent);

    /// Asserts a statement of the theory, tracked so that the theorem says whether it was needed.
    void add_statement(std::size_t position);
    /// Asserts `Q => R(t) => P(t)`, where Q is `forall x | R @ P`. That is true whatever Q is.
    void add_instance(Term quantifier, const Terms& values);
    /// Asserts the equation and the result type of a function that the theory defines, at a call.
    void add_unfolding(Term call);
    /// Asserts what the size of a constructed value is. That no size is negative goes unasked.
    void add_size(Term constructed);
    /// Asserts `a * b = c`, which must be an identity of polynomials, of the product as the solver
    /// sees it even where a factor is a numeral.
    void add_product(Term a, Term b, Term c);

    /// A theorem if a solver answers `unsat`. Quantifiers are propositions to it, and unless
    /// `native`, products of unknowns are calls of an uninterpreted function.
    std::optional<Theorem> close(bool native, Session& session,
                                 std::span<const smt::Attempt> attempts, smt::Answer& answer) const;

private:
    class Abstraction;

    Sequent sequent_;
    Terms facts_;
    Terms products_; // each as `a * b = c`
    std::vector<std::size_t> statements_;
    std::vector<Step> moves_;
};

} // namespace uriel::obligations::kernel
