#pragma once

#include "frontend/load.hpp"

namespace uriel::frontend::pog {

/// A task for each `Proof_Obligation`, with the users' rules behind the solvers.
Loaded load_goals(const SourcePtr& source, const LoadOptions& options);

} // namespace uriel::frontend::pog
