#include "report/text/style.hpp"

#include "frontend/source/encoding.hpp"

#include <fmt/core.h>

namespace uriel::report {

std::string Style::paint(std::string_view text, Colour colour) const {
    if (!coloured) {
        return std::string(text);
    }
    return fmt::format("\x1B[{}{}m{}\x1B[0m", colour >= Colour::Red ? "1;" : "",
                       static_cast<int>(colour), text);
}

std::string printable(std::string_view text) {
    constexpr std::string_view replacement = "\xEF\xBF\xBD";
    std::string safe;
    for (const char byte : frontend::as_utf8(text)) {
        const auto code = static_cast<unsigned char>(byte);
        if ((code < ' ' && byte != '\t' && byte != '\n') || code == 0x7F) {
            safe += replacement;
        } else if (code < 0xA0 && safe.ends_with('\xC2')) { // the controls U+0080 to U+009F
            safe.replace(safe.size() - 1, 1, replacement);
        } else if (code >= 0xBE && safe.ends_with("\xEF\xBF")) { // U+FFFE and U+FFFF: not in XML
            safe += '\xBD';
        } else {
            safe += byte;
        }
    }
    return safe;
}

std::string counted(std::size_t count, std::string_view noun) {
    return fmt::format("{} {}{}", count, noun, count == 1 ? "" : "s");
}

} // namespace uriel::report
