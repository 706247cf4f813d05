#pragma once

#include <span>
#include <string_view>

namespace uriel::frontend {

/// A file that the build put into the binary; see `cmake/embed.cmake`.
struct EmbeddedFile {
    std::string_view name;
    std::string_view text;
};
using EmbeddedFiles = std::span<const EmbeddedFile>;

} // namespace uriel::frontend
