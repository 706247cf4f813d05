#include "report/text/diagnostics.hpp"

#include "frontend/source/encoding.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace uriel::report {
namespace {

constexpr int columns_shown = 160;

struct Excerpt {
    std::string line;
    std::string indent; ///< what brings a caret under the column, whatever a tab's width
};

Excerpt excerpt_around(const std::string& line, int wanted) {
    const int first = wanted > columns_shown - 20 ? wanted - columns_shown / 2 : 1;
    Excerpt excerpt = first > 1 ? Excerpt{"...", "   "} : Excerpt{};
    int column = 0;
    for (const char byte : line) {
        const bool starts = !frontend::is_continuation(byte);
        column += starts ? 1 : 0;
        if (column >= first + columns_shown) {
            excerpt.line += "...";
            break;
        }
        if (column >= first) {
            excerpt.line += byte;
            if (starts && column < wanted) {
                excerpt.indent += byte == '\t' ? '\t' : ' ';
            }
        }
    }
    return excerpt;
}

} // namespace

std::string to_text(const frontend::Diagnostic& error, Style style) {
    const std::string place = error.file.empty()
                                  ? "uriel:"
                                  : fmt::format("{}:{}:{}:", printable(error.file),
                                                error.position.line, error.position.column);
    std::string text = fmt::format("{} {} {}\n", style.paint(place, Colour::Bold),
                                   style.paint("error:", Colour::Red), printable(error.message));
    if (!error.source_line.empty()) {
        const Excerpt excerpt = excerpt_around(error.source_line, error.position.column);
        text += fmt::format("{}\n{}{}\n", printable(excerpt.line), excerpt.indent,
                            style.paint("^", Colour::Green));
    }
    return text;
}

} // namespace uriel::report
