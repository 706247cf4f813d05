// Private to uriel: not installed.
#pragma once

#include "engine/semantics/interpreter/interpreter.hpp"
#include "engine/semantics/running/contract.hpp"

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

std::optional<FailingRun> find_failing_run(const Contract& contract, obligations::Prover& prover);

} // namespace uriel::engine::semantics
