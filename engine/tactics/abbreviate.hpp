#pragma once

#include <cstddef>
#include <string>

namespace uriel::engine::tactics {

/// Cut short, between characters, when it is too long for a message.
inline std::string abbreviated(std::string text, std::size_t most = 160) {
    if (text.size() <= most) {
        return text;
    }
    while (most > 0 && (text[most] & 0xC0) == 0x80) {
        --most;
    }
    text.resize(most);
    return text + " ...";
}

} // namespace uriel::engine::tactics
