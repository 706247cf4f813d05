// Private to uriel: not installed.
#pragma once

#include "engine/program/abbreviations.hpp"
#include "engine/semantics/triples/blame.hpp"
#include "engine/semantics/triples/hypotheses.hpp"

#include <memory>
#include <string>

namespace uriel::engine::semantics {

/// What the obligations of one triple share. It is complete before the first is decided.
struct Execution {
    explicit Execution(const Contract& triple)
        : precondition(triple.specification.pre()), versions(triple.scope), blame(triple) {
        precondition = logic::substitute(precondition, versions.initial());
    }

    logic::Term precondition;
    Versions versions;
    Blame blame;
    std::shared_ptr<const Abbreviations> lets; ///< may be null
    bool are_formulas_whole = false;           ///< even those of long paths

    /// For printing alone.
    template <class Shown> [[nodiscard]] Shown folded(const Shown& shown) const {
        return lets ? lets->folded(shown) : shown;
    }
};

/// That a goal holds at the end of a path.
struct Condition {
    Hypotheses hypotheses;
    logic::Term goal;
    /// What the user left unsaid on the way; if anything, only a run may refute the condition.
    std::string gap;
    Checkpoint checkpoint; ///< for a run to be held against
};

/// Takes no time for the length of the path, unless the proof needs all of it.
obligations::Obligation obligation_of(Condition condition,
                                      const std::shared_ptr<Execution>& execution);

/// For `Owed::in_a_run`, of a condition that has its checkpoint.
std::shared_ptr<const std::function<obligations::Verdict(obligations::Prover&)>>
refuter_of(Condition condition, const std::shared_ptr<Execution>& execution);

} // namespace uriel::engine::semantics
