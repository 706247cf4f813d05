#pragma once

#include "engine/items/item.hpp"
#include "obligations/sets/sequent.hpp"

#include <functional>
#include <string>
#include <vector>

namespace uriel::engine::b {

/// A `Simple_Goal`.
struct Goal {
    std::string tag;
    int line = 0;
    obligations::sets::Sequent sequent;
    Recorded recorded = Recorded::Nothing;
};

/// A `Proof_Obligation`.
struct GoalGroup {
    std::string name;
    int line = 0;
    std::vector<Goal> goals;
    std::vector<std::string> warnings;
};

/// Gets a goal that the solvers left, with their verdict, and has the last word on it. Runs on any
/// thread.
using Fallback = std::function<obligations::Verdict(
    obligations::Prover&, const obligations::sets::Sequent&, obligations::Verdict unproved)>;

/// An item with one step, and one obligation, for each goal.
Task task_of(GoalGroup group, const std::string& file, Fallback fallback = {});

} // namespace uriel::engine::b
