// Private to uriel: not installed.
#pragma once

#include "engine/items/executable.hpp"
#include "engine/modules/clients.hpp"

namespace uriel::engine {

/// Its test runs random sequences of calls on the code, from its first state, against the module's
/// specifications. Throws `CannotRun` when it is not yet code.
std::unique_ptr<Executable> executable(const ImplementationPtr& implementation,
                                       const std::string& file, obligations::Prover& prover);

} // namespace uriel::engine
