#pragma once

#include "engine/items/executable.hpp"
#include "engine/lucid/program/program.hpp"
#include "obligations/prover.hpp"

#include <memory>

namespace uriel::engine::lucid {

/// A run prints `output` if that is one value, and otherwise the first values of each stream. A
/// test watches every assertion.
std::unique_ptr<Executable> executable_of(std::shared_ptr<const Program> program,
                                          obligations::Prover& prover);

} // namespace uriel::engine::lucid
