#pragma once

#include "engine/lucid/program/program.hpp"
#include "obligations/prover.hpp"

namespace uriel::engine::lucid {

/// Proves or refutes one condition of an assertion. `above` has the fact of each assertion above
/// it. A failed induction step alone is never a refutation: that takes a run.
obligations::Verdict decide(const Program& program, const Condition& condition,
                            const std::vector<obligations::FactPtr>& above,
                            obligations::Prover& prover);

} // namespace uriel::engine::lucid
