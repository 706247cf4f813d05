#pragma once

#include <string>
#include <string_view>

namespace uriel::frontend {

/// Valid UTF-8 with `\n` line ends, from UTF-8, UTF-16 or UTF-32, with or without a byte-order
/// mark. A byte that is no part of a UTF-8 character is read as Windows-1252.
std::string decode(std::string_view bytes);

/// Replaces each typographic space, minus and quote by its ASCII twin, so that no column moves.
std::string plain_punctuation(std::string text);

/// Whether decoded text holds control characters that no text file has.
bool is_binary(std::string_view text);

inline bool is_continuation(char byte) {
    return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80U;
}

/// Any bytes, such as a file's name, as valid UTF-8. Valid UTF-8 is left as it is.
std::string as_utf8(std::string_view bytes);

} // namespace uriel::frontend
