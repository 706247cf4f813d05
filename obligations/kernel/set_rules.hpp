// Private to uriel: not installed.
#pragma once

#include "obligations/kernel/theorem.hpp"
#include "obligations/sets/premises/premises.hpp"

#include <optional>

namespace uriel::obligations::kernel {

/// The transformations of a sequent whose operators are all B's. Their premises have no theory.
class SetRules {
public:
    using Functions = sets::Premises::Functions;

    /// Gives a declared type to each carrier set that the shared hypotheses write as a set of
    /// integers, where its members never meet a number. What holds for every type holds for the
    /// integers. Nothing when there is no such set.
    static std::optional<Inference> sorts(const Sequent& sequent);

    struct Simplified {
        Inference inference;
        /// The hypotheses of its premise, with what a strategy may want to know of each.
        sets::Premises premises;
        /// The last layer that came from the shared hypotheses.
        int shared_layer = 0;
    };
    /// Takes the hypotheses apart, names their witnesses, and puts definitions for the names that
    /// equations define. The goal `not P` becomes `false`, with P assumed. A value `f(x)` that the
    /// hypotheses plainly put in a space of functions gets a name. A model of the conclusion's
    /// denial extends to one of the premise's, by values for the new names.
    static Simplified premises(const Sequent& sequent, Functions functions);
    /// The hypotheses alone, in that form. They have a model exactly when the sequent's do.
    static sets::Premises hypotheses_of(const Sequent& sequent, Functions functions);

    /// H |- not F for each disjunct F of the unfolded denial of the goal, which is equivalent to
    /// that denial under H.
    static Inference failures(const Sequent& sequent);

    /// A theorem if, within so many steps, the evaluator finds the goal true at all the values that
    /// the hypotheses leave to its names. The `assumptions` say which hypotheses to start from.
    static std::optional<Theorem> evaluate(const Sequent& sequent, const Terms& assumptions,
                                           std::int64_t steps);

private:
    static Hypotheses::SetMemo& memo_of(const Hypotheses& layer);
    static const sets::Premises& premises_of(const Hypotheses& layer, Functions functions);
};

void require_set_theory(const Sequent& sequent);

} // namespace uriel::obligations::kernel
