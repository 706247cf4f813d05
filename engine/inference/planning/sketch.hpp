// Private to uriel: not installed.
#pragma once

#include "engine/inference/problem/problem.hpp"

// The shapes that `auto` tries. Each fixes what the textbooks' heuristic fixes, and leaves the rest
// to be calculated or inferred.
namespace uriel::engine::inference {

/// Targets, each with its value or else a hole.
using Stores = std::vector<std::pair<Term, std::optional<Term>>>;

/// `[[var locals @ start; do guards -> bodies od; finish]]`
struct LoopSketch {
    Declarations locals;
    Term invariant;
    bool is_invariant_whole = true; ///< else a conjunct is left open
    std::optional<Term> variant;
    Stores start;
    Terms guards;
    std::vector<Stores> bodies;
    Stores finish;
    /// What each turn first computes, by a derivation of its own.
    std::optional<Term> prepares;
};

/// The variables of the frame that the postcondition speaks of.
Terms results_of(const Program& specification);

/// One assignment; nothing where that would have to fill a whole array.
std::optional<Stores> one_assignment(const Program& specification, const Scope& scope);
/// Replaces a constant by a variable that counts up to it, or down.
std::vector<LoopSketch> counting_loops(const Program& specification, const Scope& scope);
/// Deletes a conjunct, and searches by steps of one until it holds.
std::vector<LoopSketch> searching_loops(const Program& specification);
/// Follows a function's own recursion, with a tail invariant.
std::optional<LoopSketch> tail_loop(const Program& specification, const Scope& scope);
/// With one more variable, which keeps that value.
LoopSketch strengthened(LoopSketch sketch, Term kept, const Scope& scope);

/// `name = value`, or `name <=> value`.
Term holds_value(Term name, Term value);

} // namespace uriel::engine::inference
