// Private to uriel: not installed.
#pragma once

#include "obligations/dispatch/session.hpp"
#include "obligations/kernel/theorem.hpp"
#include "obligations/normal/normal_form.hpp"
#include "obligations/theories/lifter.hpp"
#include "obligations/theories/schema.hpp"

#include <array>

namespace uriel::obligations::kernel {

/// An attempt to refute the denial of a sequent, as on the branch of a tableau.
///
/// The invariant: a model of the hypotheses and of the denied goal extends, by values for the
/// witnesses, to a model of every fact. So when a solver finds that the facts cannot hold together,
/// the sequent holds. A strategy chooses the moves; none can break the invariant.
class Branch {
public:
    /// A query that the kernel wrote, which may be asked now or later.
    class Leaf {
    public:
        [[nodiscard]] const smt::Query& query() const { return query_; }

    private:
        friend class Branch;
        Leaf() = default;

        Sequent sequent_;
        smt::Query query_;
        std::vector<std::size_t> statements_;
        std::size_t moves_ = 0;
        Step step_;
    };

    /// Puts the sequent in normal form. Throws `logic::LimitExceeded` when that is too much work.
    explicit Branch(Sequent sequent);

    [[nodiscard]] const Sequent& sequent() const { return sequent_; }
    [[nodiscard]] const NormalForm& form() const { return form_; }
    /// Each as `name = term` or `length(name) = term`: those that have defined names away.
    [[nodiscard]] const Terms& equations() const { return equations_; }
    [[nodiscard]] bool defines(const logic::Function& function) const;
    [[nodiscard]] std::size_t size() const { return facts_.size(); }

    /// A theorem if the normal form is contradictory as it stands.
    [[nodiscard]] std::optional<Theorem> absurd() const;
    /// The normal form as a sequent: the equations and the hypotheses, and the goal `not D`, with D
    /// the conjunction of `form().negated_goal()`.
    [[nodiscard]] Inference normalised() const;

    /// Asserts one of the normal form's formulas. This and `add_schema` give the new conjuncts.
    Terms add_given(Term formula);
    /// Asserts a statement of the theory, tracked so that the theorem says whether it was needed.
    /// Gives its normal form.
    Term add_statement(std::size_t position);

    /// Asserts `not Q or P(t)`, where Q is `forall x @ P`. Gives P(t), unless that is nothing new.
    std::optional<Term> add_instance(Term quantifier, const Terms& values);
    struct Witness {
        Terms names;
        Term counterexample;
    };
    /// Asserts `Q or not P(w)`, with w fresh: if Q is false, w can be where.
    Witness add_witness(Term quantifier);
    struct Instance {
        Term fact;
        Terms conjuncts;
    };
    /// Asserts an instance of a schema. Its subjects are terms of the facts, so they are in the
    /// form that it expects.
    Instance add_schema(const Schema& schema, Term first, Term second);

    /// Lets the normaliser take a fact for granted. False when it knew as much.
    bool learn(Term fact);
    /// Has the normaliser leave the term as it is, which is never wrong.
    void keep(Term term);
    /// A term that is equal to this one wherever the facts hold.
    Term normalise(Term term);
    /// `subject_of`, remembered. Nothing for a term that is not among the facts' own.
    std::optional<Subject> subject(Term term);
    /// What stands for the term in a query.
    Term lifted(Term term, Arithmetic arithmetic);

    /// The facts, lifted. The solver may instantiate the `quantifiers` itself, and with `lengths`
    /// it is told of the lengths that were defined away.
    Leaf leaf(Arithmetic arithmetic, const Terms& quantifiers, bool lengths);
    /// A theorem if a solver answers `unsat`.
    std::optional<Theorem> close(const Leaf& leaf, Session& session,
                                 std::span<const smt::Attempt> attempts, smt::Answer& answer) const;

private:
    Term proposed(Term term);
    void require_quantifier(Term quantifier);
    void require_subject(Term term, Subject wanted);
    Terms assert_all(Term normal);
    void meet(Term term);

    Sequent sequent_;
    NormalForm form_;
    Terms equations_;
    Terms facts_;
    std::unordered_set<Term> known_;
    /// The subterms of the facts and statements, each with its subject once that is asked for.
    std::unordered_map<Term, std::optional<std::optional<Subject>>> met_;
    std::vector<std::size_t> statements_;
    Terms normal_statements_;
    std::array<Lifter, 2> lifters_{Lifter(Arithmetic::Linear), Lifter(Arithmetic::Native)};
    std::vector<Step> moves_;
};

} // namespace uriel::obligations::kernel
