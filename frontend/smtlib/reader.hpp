// Private to uriel: not installed.
#pragma once

#include "frontend/load.hpp"

namespace uriel::frontend::smtlib {

/// A task for each `check-sat` and `prove` of a script in SMT-LIB 2.6 or TIP, up to its first
/// error.
Loaded load_script(const SourcePtr& source, const LoadOptions& options = {});

/// Whether it holds only white space and comments.
bool is_blank_script(const SourceFile& source);

} // namespace uriel::frontend::smtlib
