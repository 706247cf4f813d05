// Private to uriel: not installed.
#pragma once

#include "ide/lsp/requests.hpp"

namespace uriel::ide::lsp {

/// The edits that lay out the document. Its option `spelling` may be `math` or `ascii`. Throws
/// `format::CannotFormat`.
Json formatting(const Request& request);

} // namespace uriel::ide::lsp
