// Private to uriel: not installed.
#pragma once

#include "frontend/load.hpp"

namespace uriel::frontend::rodin {

/// A task for each sequent of a `.bpo` file, with what the `.bps` beside it records. A sequent with
/// a fault, or below a set that has one, is left out.
Loaded load_sequents(const SourcePtr& source, const LoadOptions& options);

} // namespace uriel::frontend::rodin
