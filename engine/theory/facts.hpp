#pragma once

#include "engine/items/item.hpp"
#include "engine/program/scope.hpp"
#include "logic/terms/function.hpp"

#include <vector>

// What functions and lemmas owe before anything may lean on them.
namespace uriel::engine {

/// That its value lies in its result type, and that its recursion ends. `scope` is the one above
/// the function, so no proof here knows the function's definition. A recursive one has a measure,
/// as have those of its group that it calls.
std::vector<Owed> owed_by(const logic::Function& function, const Scope& scope);

struct FunctionDefinition {
    obligations::FactPtr fact;
    std::vector<Owed> owed; ///< what is reported under its name
};
/// Of one function, or of those of a `mutual`, none of which stands unless all do.
std::vector<FunctionDefinition> definitions_of(const std::vector<const logic::Function*>& group,
                                               const Scope& scope);

/// It claims nothing of its own: the graph judges the fact.
Owed reliance_on(const obligations::FactPtr& fact, std::string claim, std::string kind);

/// What a subset type owes.
Owed membership(const logic::Domain& subset, const Scope& scope);

/// Adds a step, which is unproved, for each subset type that is not shown to have a member.
void require_members(Item& item, std::span<const obligations::FactPtr> subsets,
                     obligations::Prover& prover);

/// Leading `forall`s as one, over which an induction can range.
logic::Term with_quantifiers_merged(logic::Term formula);

} // namespace uriel::engine
