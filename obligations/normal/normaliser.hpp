#pragma once

#include "logic/terms/substitute.hpp"
#include "obligations/normal/interval_fold.hpp"
#include "obligations/normal/known_facts.hpp"

#include <unordered_set>

namespace uriel::obligations {

/// The functions whose definitions may be used.
using Definitions = std::unordered_set<const logic::Function*>;

/// Rewrites terms, without loose bound variables or local names, to equal ones in normal
/// form:
///
/// - Negations stand on atoms. The only quantifier is `Forall`, and its range is `true`.
/// - Numbers are polynomials, and comparisons are `p <= c`, `p < c` (of reals) and `p = c`.
/// - `min`, `max`, `abs` and reads of stores are conditionals; bags are compared by their counts.
/// - A sum or a product over one variable is an `IntervalFold`, and sums are split by linearity.
/// - Functions that are not recursive are replaced by their bodies.
///
/// Throws `logic::LimitExceeded` when that takes too much work.
class Normaliser {
public:
    explicit Normaliser(const Definitions& definitions) : definitions_(&definitions) {}

    Term normalise(Term term);

    /// From now on, results are equal to their inputs only where this formula, in normal form,
    /// holds.
    void assume(Term formula);
    void forget_assumptions();
    /// Likewise for an equation, which is used from left to right. The right side is in normal
    /// form.
    void rewrite(Term from, Term to);
    /// The term is left as it is, so that a fact about it still speaks of it. So is the body of an
    /// `IntervalFold`, over whatever interval.
    void keep(Term term);

    [[nodiscard]] const Definitions& definitions() const { return *definitions_; }
    [[nodiscard]] bool defines(const logic::Function& function) const {
        return definitions_->contains(&function);
    }

private:
    using Memo = std::unordered_map<Term, Term>;

    /// Local assumptions and bound variables, which end with it.
    class Scope {
    public:
        explicit Scope(Normaliser& owner);
        Scope(const Scope&) = delete;
        Scope& operator=(const Scope&) = delete;
        ~Scope();

        void assume(Term formula);
        logic::OpenedBinder open(Term binder);
        /// Goes back to the outermost assumptions.
        void hide_local_assumptions();

    private:
        Normaliser* owner_;
        KnownFacts::Mark mark_;
        KnownFacts::Hidden hidden_;
        std::size_t opened_;
        Memo* outer_memo_;
        Memo memo_;
    };

    Term compute(Term term);
    Term with_normal_children(Term term);
    Term rewritten(Term term);
    Term decided(Term formula);
    Term junction(Term term);
    Term equivalence(Term left, Term right);
    Term conditional(Term term);
    Term under(Term assumption, Term term);
    Term equation(Term left, Term right);
    Term read(Term array, Term index);
    Term length_of(Term array);
    Term application(Term term);
    Term evaluated(Term term);

    // arithmetic.cpp
    logic::Polynomial polynomial(Term term);
    Term with_normal_atoms(Term term);
    Term comparison(Op op, Term left, Term right);
    [[nodiscard]] int leading_sign(const logic::Polynomial& polynomial) const;
    Term raised(Term base, Term exponent);
    Term partial_operator(Term term);

    // quantifiers.cpp
    Term universal(Term term);
    Term quantify(Terms variables, Term body);
    Term multiplicity(Term bag, Term value);

    // folds.cpp
    Term fold(Term term);
    Term interval_fold(Op op, Term variable, Term range, Term body);
    Term sum_by_points(const IntervalFold& sum, Term variable, int points_left);
    Term sum_by_linearity(const IntervalFold& sum, Term variable, Term filter, Term summand);

    /// The ends of an integer variable's finite range, and what holds between them.
    struct Ends {
        Term low;
        Term high;
        Term inside;
    };
    Ends ends_of(Term variable, Term range);

    // datatypes.cpp
    Term data_operator(Term term);
    Term projection(Term term);
    static std::optional<Term> data_equation(Term left, Term right);

    // sequences.cpp
    static std::optional<Term> built_element(Term sequence, Term index);
    static std::optional<Term> built_length(Term sequence);
    Term sequence_of(Term term);
    std::optional<Term> over_sequence(Term universal);

    // collections.cpp
    Term membership(Term value, Term collection);
    Term lookup(Term term);
    Term comprehension(Term term);
    std::optional<Term> fold_over_data(Term term);
    Term fold_over(Op op, Term set, Term body);

    const Definitions* definitions_;
    KnownFacts known_;
    KnownFacts::Mark outermost_;
    logic::Substitution rewrites_;
    std::unordered_set<Term> kept_;
    std::unordered_set<Term> kept_bodies_;
    Terms opened_; // innermost last
    Memo outermost_memo_;
    Memo* memo_ = &outermost_memo_;
    std::size_t work_ = 0;
};

/// The negation of a formula in normal form, in normal form.
Term negate(Term formula);

} // namespace uriel::obligations
