// Private to uriel: not installed.
#pragma once

#include "obligations/sets/sequent.hpp"

#include <memory>
#include <mutex>
#include <unordered_set>

namespace uriel::engine::b::event_b {

/// One of Rodin's predicate sets, with those above it. What is computed from it is computed once.
class Context {
public:
    using Shared = std::shared_ptr<const obligations::sets::SharedHypotheses>;

    /// The parent may be null.
    Context(std::shared_ptr<const Context> parent, logic::Terms predicates);

    [[nodiscard]] const Shared& hypotheses() const { return hypotheses_; }
    /// Those, and that each of them is well defined. The same object if that adds nothing.
    [[nodiscard]] const Shared& well_defined_hypotheses() const;
    /// Whether a hypothesis says outright that this is a function.
    [[nodiscard]] bool declares_function(logic::Term name) const;
    /// A quick look.
    bool is_contradictory(obligations::Prover& prover) const;

private:
    std::shared_ptr<const Context> parent_;
    Shared hypotheses_;
    std::unordered_set<logic::Term> functions_;
    mutable std::once_flag conditions_made_;
    mutable Shared well_defined_;
    mutable std::once_flag looked_at_;
    mutable bool is_contradictory_ = false;
};

/// The conditions under which the formulas are well defined, given the context.
logic::Terms conditions_of(const logic::Terms& formulas, const Context& context);

} // namespace uriel::engine::b::event_b
