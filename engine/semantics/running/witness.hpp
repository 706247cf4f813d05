// Private to uriel: not installed.
#pragma once

#include "engine/semantics/interpreter/interpreter.hpp"
#include "engine/semantics/running/contract.hpp"

namespace uriel::engine::semantics {

/// A run that someone claims to break a contract.
struct Witness {
    logic::Valuation input;
    std::vector<std::size_t> choices; ///< each alternative taken, in order
    std::vector<logic::Value> starts; ///< of each local that was read before it was assigned
    std::uint64_t fuel = 0;
};

/// Makes the run again. `Refuted` only if it starts in a state that the contract admits, each of
/// its values lies in its type, and it aborts, ends outside the postcondition, or cycles and must
/// not.
obligations::Verdict refutation_by(const Witness& witness, const Contract& contract,
                                   obligations::Prover& prover);

} // namespace uriel::engine::semantics
