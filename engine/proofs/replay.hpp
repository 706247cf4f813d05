// Private to uriel: not installed.
#pragma once

#include "engine/program/written_proof.hpp"
#include "engine/proofs/derived_rules.hpp"
#include "obligations/model/obligation.hpp"

#include <map>
#include <optional>
#include <string>
#include <vector>

namespace uriel::engine::proofs {

/// What is known where a proof stands, besides what its claim says.
struct Surroundings {
    /// The types of the variables that the lines may mention.
    logic::Terms types;
    /// After a step: all that the lines see of the claim's hypotheses. Its goal is then not opened.
    std::optional<logic::Terms> common;
    /// Around an assertion: the named invariants, as they were at the heads of their loops.
    std::map<std::string, logic::Term> invariants;
};

/// A sequent that a written proof leaves to the prover.
struct OpenGoal {
    /// `oracle_name` of its position stands for this in the theorem.
    Sequent sequent;
    /// Those of its hypotheses that are types, and so are not shown.
    logic::Terms types;
    /// An induction hypothesis among them, where the proof names the instances that it needs.
    std::optional<logic::Term> in_reserve;
    /// What the user calls the kernel's fresh names.
    std::vector<std::pair<logic::Term, std::string>> spellings;
    std::vector<obligations::FactPtr> cited;

    int line = 0;     ///< 0 for the claim itself
    std::string name; ///< of its node in the graph
    std::string_view rule;
    std::string_view kind;
};

struct Replayed {
    /// Of the claim, from its context, the types and the statements of `cited`.
    Theorem theorem;
    /// The claim's own is last.
    std::vector<OpenGoal> goals;
    std::vector<const Hint*> cited; ///< the proof's, of lemmas
};

std::string oracle_name(std::size_t position);

/// Takes the proof's steps in the kernel. A fault here can only throw `kernel::Refused`.
Replayed replay(const WrittenProof& proof, const obligations::Obligation& claim,
                const Surroundings& surroundings);

} // namespace uriel::engine::proofs
