#pragma once

#include "engine/items/executable.hpp"
#include "engine/items/item.hpp"
#include "engine/program/program.hpp"
#include "engine/program/scope.hpp"
#include "obligations/prover.hpp"

#include <memory>

namespace uriel::engine::semantics {

/// Code, and what it is meant to do: a development's ends, or a triple.
struct Contract {
    Scope scope;
    Program specification; ///< of a triple, one specification statement
    Program code;
    bool is_partial = false; ///< the code need not end
    int pre_line = 0;        ///< where that is not the specification's line
    std::vector<Step> steps; ///< that derived the code; tests check what they owe
};

/// Throws `CannotRun` when the code is not yet code.
std::unique_ptr<Executable> executable(Contract contract, obligations::Prover& prover);

/// Tests the code, and gives a refutation only if a run is seen to break the contract.
obligations::Verdict refute_by_running(const Contract& contract, obligations::Prover& prover);

} // namespace uriel::engine::semantics
