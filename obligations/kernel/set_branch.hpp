// Private to uriel: not installed.
#pragma once

#include "obligations/dispatch/session.hpp"
#include "obligations/kernel/theorem.hpp"
#include "obligations/sets/lemmas/lemmas.hpp"
#include "obligations/sets/translation/encoder.hpp"

namespace uriel::obligations::kernel {

/// As `Branch`, for the lowering that unfolds sets: it gathers first-order formulas that are all
/// true, with each symbol read as what it stands for, wherever the hypotheses hold and the goal
/// fails.
class SetBranch {
public:
    /// What a move brought in.
    struct Added {
        std::size_t formulas = 0;
        /// The terms that lemmas have more to say of, generalised.
        Terms subjects;
        bool quantifies_over_sets = false;
    };

    /// Inductions over closures are tried on the `properties`, which may be any sets.
    SetBranch(Sequent sequent, const Terms& properties);
    SetBranch(const SetBranch&) = delete;
    SetBranch& operator=(const SetBranch&) = delete;

    [[nodiscard]] const Terms& assertions() const { return assertions_; }
    [[nodiscard]] const Terms& hypotheses() const { return hypotheses_; }

    Added deny_goal();
    Added assert_hypothesis(Term hypothesis);
    /// An instance of a universal hypothesis of one variable.
    Added specialise(Term hypothesis, Term value);
    /// The lemmas of a row. Subjects must be among those that earlier moves gave.
    Added add_lemmas(const sets::Lemmas::Row& row, const Terms& arguments,
                     sets::Detail detail = sets::Detail::Usual);
    /// Gives the subject that is the set as a value. It asserts nothing.
    Term consider(Term set);
    /// Instances of an assertion's universal conjuncts, for the variables that no pattern matches.
    void instantiate_unmatched(std::size_t assertion, const Terms& names);

    /// A theorem if an assertion is `false`.
    [[nodiscard]] std::optional<Theorem> absurd() const;
    /// A theorem if a solver answers `unsat`. After `sat` the answer has the probes' values.
    std::optional<Theorem> close(Session& session, std::span<const smt::Attempt> attempts,
                                 std::optional<double> most_seconds, const Terms& probes,
                                 smt::Answer& answer) const;

private:
    Term proposed(Term term) const;
    std::int64_t position_of(Term hypothesis) const;
    Added encode(const Terms& formulas);

    Sequent sequent_;
    Terms hypotheses_;
    Terms properties_;
    std::shared_ptr<sets::Encoder> encoder_;
    sets::Lemmas lemmas_;
    Terms assertions_;
    std::unordered_set<Term> asserted_;
    std::unordered_set<Term> subjects_;
    std::vector<Step> moves_;
};

/// An encoder that knows what the hypotheses say outright. The goals of a group come one after
/// another and know the same, so each thread keeps its last, with all that it has encoded.
std::shared_ptr<sets::Encoder> encoder_for(const Terms& hypotheses);

} // namespace uriel::obligations::kernel
