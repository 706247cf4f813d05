// Private to uriel: not installed.
#pragma once

#include "engine/inference/calculation/synthesis.hpp"
#include "engine/laws/refinement.hpp"
#include "engine/semantics/running/witness.hpp"

namespace uriel::engine::inference {

/// Obligations with holes, and the code that they are about.
struct Problem {
    std::vector<obligations::ObligationPtr> owed;
    /// To be run. Their loops carry the holes that are invariants and variants.
    std::vector<semantics::Contract> contracts;
    /// What is still open once these values are written in. They owe to be defined, besides.
    std::function<std::vector<obligations::ObligationPtr>(const Solution&)> restated;
};

/// The whole refinement, with each loop of `iter` annotated; and each use of `refineTo`.
std::vector<semantics::Contract> contracts_of(const Refinement& refinement);
Program with_annotation(const Program& loop, LoopAnnotation annotation);

/// Those that have a hole, as they are without their written proofs.
std::vector<obligations::ObligationPtr> with_holes(std::span<const Owed> owed);

struct Findings {
    Solution solution; ///< the last that was accepted
    /// For the first of each group of holes that is left open, what was tried.
    std::map<std::size_t, std::vector<std::string>> notes;
    std::vector<Need> needs;
    /// A contract, filled, and a run that broke it.
    std::optional<std::pair<semantics::Contract, semantics::Witness>> failure;
};

/// Holes that share an obligation are filled together: values and guards first, so that the code
/// can be run, and then invariants and variants. Each solution offered extends the last accepted.
Findings solve(const Problem& problem, const Holes& holes, Budget& budget, Effort effort,
               const Acceptor& accept);

} // namespace uriel::engine::inference
