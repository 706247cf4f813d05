// Private to uriel: not installed.
#pragma once

#include "engine/semantics/testing/trials.hpp"

namespace uriel::engine::semantics {

/// Inputs are drawn under only the assumptions that share a name with the code. A failure counts
/// once its values are seen to meet all the others too.
class Possibility {
public:
    Possibility(Scope scope, obligations::Prover& prover);

    /// See `is_possible`.
    bool admits(const logic::Valuation& state);
    /// The trial, but undecided if it speaks against the code from a state that is not admitted.
    Trial vetted(Trial trial, const logic::Valuation& state);

private:
    Scope scope_;
    obligations::Prover* prover_;
    int vain_attempts_ = 0;
};

/// Adds a value that a local started at to the state, if it has members of a declared type.
void add_start(logic::Valuation& state, logic::Type type, const logic::Value& value);
/// The state, with the members that the program's locals start at by default.
logic::Valuation with_default_starts(logic::Valuation state, const Program& program);

} // namespace uriel::engine::semantics
