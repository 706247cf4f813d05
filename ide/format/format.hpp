// Private to uriel: not installed.
#pragma once

#include "frontend/load.hpp"

#include <cstdint>
#include <stdexcept>
#include <string>
#include <string_view>

namespace uriel::ide::format {

enum class Spelling : std::uint8_t { AsWritten, Ascii, Math };

class CannotFormat : public std::runtime_error {
public:
    CannotFormat(frontend::Position where, const std::string& reason)
        : std::runtime_error(reason), position(where) {}

    frontend::Position position;
};

/// Lays out decoded `.angel` text: its spaces, its indentation, and a line for each clause. It
/// needs only tokens and matching brackets, so the text may have other errors. Throws
/// `CannotFormat` without those, and when the result might mean something else. Call it on a deep
/// stack.
std::string formatted(const std::string& path, std::string_view written, Spelling spelling,
                      const frontend::LoadOptions& options = {});

/// Throws `CannotFormat` unless the two have the same tokens and comments, in the same order, and
/// the second is read with no new error and no warning less.
void require_same_meaning(const std::string& path, std::string_view before, std::string_view after,
                          const frontend::LoadOptions& options = {});

} // namespace uriel::ide::format
