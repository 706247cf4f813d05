#pragma once

#include "cli/editing/provers.hpp"
#include "cli/lsp/transport.hpp"

namespace uriel::cli::lsp {

/// Answers the editor until it says `exit` or the input ends. True when it asked for `shutdown`
/// first. Call it on a deep stack.
bool serve(Transport& transport, editing::Provers& provers);

} // namespace uriel::cli::lsp
