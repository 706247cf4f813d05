// Private to uriel: not installed.
#pragma once

#include <string>
#include <string_view>

namespace uriel::ide::editing {

/// The text, whose lines end in `\n`, with `\r\n` instead if the file that it replaces had that.
inline std::string with_line_ends_of(std::string_view old_bytes, const std::string& text) {
    if (old_bytes.find("\r\n") == std::string_view::npos) {
        return text;
    }
    std::string bytes;
    for (const char byte : text) {
        bytes += byte == '\n' ? "\r" : "";
        bytes += byte;
    }
    return bytes;
}

} // namespace uriel::ide::editing
