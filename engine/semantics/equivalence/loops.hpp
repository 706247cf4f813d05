#pragma once

#include "engine/semantics/equivalence/attempts.hpp"
#include "engine/semantics/equivalence/equivalence.hpp"

#include <deque>
#include <optional>
#include <unordered_map>
#include <utility>
#include <vector>

namespace uriel::engine::semantics {

/// A loop as uninterpreted functions. Each term is over the state in which the loop starts.
struct LoopModel {
    Program loop;
    Scope scope;
    logic::Terms variables; ///< all that it reads or changes
    std::optional<logic::Term>
        choice; ///< of a nondeterministic loop: picks one of its final states
    logic::Term ends;
    logic::Terms finals; ///< one for each variable
    logic::Term facts;   ///< proved of the functions, for every state within the types
    /// Each of these, if true at the start, is true at every turn. The first is the weakest.
    logic::Terms invariants;
    logic::Terms distances; ///< how far the guards are from turning false
    /// The variables that each turn moves by the same amount, with that amount.
    std::vector<std::pair<logic::Term, logic::Term>> steps;
};

/// Finds out what it can about loops: invariants and variants, given or guessed from the guards,
/// and which loops take the same turns.
class LoopTheory {
public:
    LoopTheory(const Equivalence& claim, Attempts& attempts)
        : claim_(&claim), attempts_(&attempts) {}

    const LoopModel& model_of(const Program& loop, const Scope& scope);
    bool are_exclusive(const logic::Terms& guards, const Scope& scope);

private:
    [[nodiscard]] logic::Terms variables_of(const Program& loop, const Scope& scope) const;
    void identify(LoopModel& model, const LoopModel& earlier);

    const Equivalence* claim_;
    Attempts* attempts_;
    std::deque<LoopModel> models_;
    std::size_t named_ = 0;
    std::unordered_map<logic::Term, bool> exclusive_;
};

} // namespace uriel::engine::semantics
