// Private to uriel: not installed.
#pragma once

#include "ide/lsp/requests.hpp"

namespace uriel::ide::lsp {

/// Offers to fill the holes of the item in which the range begins.
Json code_actions(const Request& request);

} // namespace uriel::ide::lsp
