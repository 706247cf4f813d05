// Private to uriel: not installed.
#pragma once

#include "logic/terms/term.hpp"

#include <memory>

// How a theorem was made. Plain data, which proves nothing until the rules have replayed it.
namespace uriel::obligations::kernel {

enum class Rule : std::uint8_t {
    // `Rules`
    Assume,
    Weaken,
    Cut,
    Cases,
    Ways,
    Condition,
    Split,
    Instantiate,
    Choose,
    Generalise,
    Induction,
    Schema,
    Oracle,
    // `Branch`, and its moves
    Normalise,
    Absurd,
    Solve,
    Given,
    Statement,
    Instance,
    Witness,
    Fact,
    Learn,
    Keep,
    Look,
    // `SetRules`
    Sorts,
    Premises,
    Failures,
    Evaluate,
    // `SetBranch`, and its moves
    SolveSets,
    Deny,
    Assert,
    Specialise,
    Lemma,
    Consider,
    Unmatched,
    // `GroundBranch`, and its moves
    Ground,
    Unfold,
    Size,
    Product,
};

/// A rule with its arguments. The sequent that it was applied to follows from the steps before it.
struct Step {
    Rule rule = Rule::Oracle;
    std::string label;
    std::vector<std::int64_t> numbers;
    logic::Terms terms;
};

struct Trace {
    Step step;
    /// Of a solver's leaf: how its facts were gathered.
    std::vector<Step> moves;
    std::vector<std::shared_ptr<const Trace>> premises;
};

} // namespace uriel::obligations::kernel
