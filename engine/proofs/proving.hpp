// Private to uriel: not installed.
#pragma once

#include "engine/items/item.hpp"
#include "engine/program/scope.hpp"
#include "engine/program/written_proof.hpp"

#include <map>
#include <string>
#include <vector>

// What is owed for a claim that has a written proof: an obligation for each line, and then one that
// has the claim's own formula, and is proved only by leaning on them all.
namespace uriel::engine::proofs {

/// Where an assertion stands in its code.
struct InCode {
    /// The named invariants of the loops around it, as they were at their heads.
    std::map<std::string, logic::Term> invariants;
    /// What the user left unsaid on the way there; if anything, no line is refuted.
    std::string gap;
};

/// Of a lemma or an assertion. The claim's context has the types of all the proof's variables. Its
/// `procedure`, if it has one, decides its formula unaided.
std::vector<Owed> of_claim(const Owed& claim, const WrittenProof& proof, const InCode& place = {});

/// Of a step that owes these, and whose focus has this scope. The lines are owed once.
std::vector<Owed> of_step(const std::vector<Owed>& owed, const WrittenProof& proof,
                          const Scope& scope);

} // namespace uriel::engine::proofs
