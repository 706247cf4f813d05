// Private to uriel: not installed.
#pragma once

#include "engine/b/event_b/context.hpp"
#include "engine/items/item.hpp"

namespace uriel::engine::b::event_b {

/// One of Rodin's proof obligations.
struct ProofSequent {
    std::string name;
    int line = 0;
    std::string description;
    std::string goal_text;
    /// Why it cannot be judged, if so. It then has no context, selection or goal.
    std::string unsupported;
    std::shared_ptr<const Context> context;
    /// The hypotheses that Rodin selects. Those that the context lacks are here too.
    logic::Terms selected;
    logic::Term goal;
    Recorded recorded = Recorded::Nothing;
    std::vector<std::string> warnings;
};

/// An item with one step and one obligation.
Task task_of(ProofSequent sequent, const std::string& file);

} // namespace uriel::engine::b::event_b
