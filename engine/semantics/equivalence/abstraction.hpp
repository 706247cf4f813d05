#pragma once

#include "engine/semantics/equivalence/equivalence.hpp"

namespace uriel::engine::semantics {

/// Takes each assignment for a command, and each atom of a guard for a test, and compares the
/// automata. That settles abstract programs; of others it can only prove the claim. The programs
/// are inlined.
obligations::Verdict compare_as_schemes(const Equivalence& claim);

} // namespace uriel::engine::semantics
