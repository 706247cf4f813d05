#pragma once

#include <string_view>

namespace uriel::obligations {

/// A digest of the source that decides obligations, so that no verdict outlives a change to it.
/// The build writes the definition.
std::string_view translation_version();

} // namespace uriel::obligations
