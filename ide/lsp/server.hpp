// Private to uriel: not installed.
#pragma once

#include "ide/editing/workers.hpp"
#include "ide/lsp/transport.hpp"

namespace uriel::ide::lsp {

/// Answers the editor until it says `exit` or the input ends. True when it asked for `shutdown`
/// first.
bool serve(Transport& transport, editing::Workers& workers);

} // namespace uriel::ide::lsp
