// Private to uriel: not installed.
#pragma once

#include "obligations/normal/normaliser.hpp"

#include <algorithm>

namespace uriel::obligations {

/// Whether both have a recursive function, a power, or a fold of one kind.
bool share_a_theory(Term a, Term b);

/// Hypotheses and a negated goal, in normal form: the claim is that they cannot hold together.
/// Names that an equation defines are gone, and the normaliser goes on replacing them.
class NormalForm {
public:
    /// The names that it makes have serial numbers above `newest`, and above those of its formulas.
    NormalForm(const Definitions& definitions, const Terms& hypotheses, Term goal,
               std::uint32_t newest = 0);
    NormalForm(const NormalForm&) = delete;
    NormalForm& operator=(const NormalForm&) = delete;

    [[nodiscard]] bool is_plainly_true() const { return plainly_true_; }
    [[nodiscard]] const Terms& hypotheses() const { return hypotheses_; }
    [[nodiscard]] const Terms& negated_goal() const { return negated_goal_; }
    /// The equations that were used up, each as `name = term` or `length(name) = term`.
    [[nodiscard]] Terms equations();
    /// Assumes the hypotheses and the negated goal.
    [[nodiscard]] Normaliser& normaliser() { return normaliser_; }

    /// The body of a `Forall` at new names, and those names.
    logic::OpenedBinder skolemise(Term quantifier);
    /// No later name is one of the term's.
    void avoid(Term term) { newest_ = std::max(newest_, term.newest()); }
    /// Names that stand for the variables of a quantifier that was opened beforehand.
    void add_witnesses(const Terms& names);
    [[nodiscard]] const std::vector<Terms>& witnesses() const { return witnesses_; }

private:
    void absorb_all(Terms& formulas);
    void absorb(Term formula, Terms& kept);
    bool eliminate(Term formula, Terms& kept);
    bool might_loop(Term unknown, Term value);
    void define(Term unknown, Term value, Terms& kept);

    Normaliser normaliser_;
    Term goal_;
    Terms hypotheses_;
    Terms negated_goal_;
    Terms defined_;
    std::vector<Terms> witnesses_;
    std::uint32_t newest_;
    bool plainly_true_ = false;
    bool changed_ = false;
    bool may_eliminate_ = true;
};

} // namespace uriel::obligations
