// Private to uriel: not installed.
#pragma once

#include "ide/lsp/requests.hpp"

namespace uriel::ide::lsp {

/// The edits that lay out the document. Its option `spelling` may be `math` or `ascii`. Throws
/// `format::CannotFormat`.
Json formatting(const Request& request);
/// The `TextEdit`s that turn the one into the other.
Json edits_between(std::string_view text, const std::string& result);

} // namespace uriel::ide::lsp
