// Private to uriel: not installed.
#pragma once

#include "engine/semantics/interpreter/interpreter.hpp"
#include "engine/semantics/running/contract.hpp"
#include "engine/semantics/watching/monitor.hpp"

#include <optional>

namespace uriel::engine::semantics {

/// A run that breaks a contract, from a state that meets every `where` and axiom.
struct FailingRun {
    logic::Valuation input;
    std::vector<obligations::NamedValue> shown_input;
    Fault fault;
    /// Makes the same run again, with the same choices. It may be called on any thread.
    std::function<Run(const Watcher&)> replay;
};

/// What a run can break: the contract alone, or the code's invariants, variants and assertions too.
enum class Watched : std::uint8_t { Contract, Annotations };

std::optional<FailingRun> find_failing_run(const Contract& contract, obligations::Prover& prover,
                                           std::optional<std::uint64_t> fuel = std::nullopt,
                                           Watched watched = Watched::Contract);
/// `Refuted` if there is a run.
obligations::Verdict refutation_by(const std::optional<FailingRun>& run);
/// One of the contract's `steps` that owes something false of a state that a run reaches.
std::optional<BrokenClaim> find_broken_claim(const Contract& contract, obligations::Prover& prover);

} // namespace uriel::engine::semantics
