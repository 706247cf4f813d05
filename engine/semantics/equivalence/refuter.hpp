#pragma once

#include "engine/semantics/equivalence/comparison.hpp"
#include "engine/semantics/equivalence/summaries.hpp"

#include <cstdint>
#include <optional>
#include <vector>

namespace uriel::engine::semantics {

/// Looks for an initial state from which concrete programs are seen to differ.
class Refuter {
public:
    /// Throws `CannotRun`.
    Refuter(const Equivalence& claim, obligations::Prover& prover, std::uint64_t seed);

    std::optional<obligations::Verdict> at_random(int count);
    /// Takes a solver's counterexample as a hint. If `is_exact`, it also stands where the
    /// interpreter cannot follow every run.
    std::optional<obligations::Verdict> confirm(const obligations::Verdict& hint, bool is_exact);
    /// Where one program ended and the other ran on, tries to prove that it never ends so.
    std::optional<obligations::Verdict> by_exclusion(const Summaries& summaries,
                                                     Attempts& attempts);

private:
    [[nodiscard]] bool runs_are_complete(const logic::Valuation& input) const;
    logic::Valuation shrunk(const logic::Valuation& input);
    std::optional<obligations::Verdict> refutation(const logic::Valuation& input,
                                                   const Comparison::Exclusion& excludes = {});

    Scope scope_;
    obligations::Prover& prover_;
    Comparison comparison_;
    InputSpace space_;
    Inputs inputs_;
    std::vector<logic::Valuation> undecided_;
    Program both_;
};

} // namespace uriel::engine::semantics
