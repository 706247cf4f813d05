#include "ide/editing/positions.hpp"

#include "frontend/source/encoding.hpp"

#include <algorithm>

namespace uriel::ide::editing {
namespace {

/// Counts a character's UTF-16 units at its first byte.
std::size_t units_of(char byte) {
    if (frontend::is_continuation(byte)) {
        return 0;
    }
    return static_cast<unsigned char>(byte) >= 0xF0 ? 2 : 1;
}

} // namespace

Positions::Positions(std::string_view text) : text_(text), lines_{{0, 0}} {
    std::size_t total = 0;
    for (std::size_t i = 0; i < text.size(); ++i) {
        total += units_of(text[i]);
        if (text[i] == '\n') {
            lines_.push_back({i + 1, total});
        }
    }
}

Point Positions::point(std::size_t offset) const {
    offset = std::min(offset, text_.size());
    const auto line = std::prev(std::ranges::upper_bound(lines_, offset, {}, &LineStart::offset));
    Point found{static_cast<std::size_t>(line - lines_.begin()), 0};
    for (std::size_t i = line->offset; i < offset; ++i) {
        found.character += units_of(text_[i]);
    }
    return found;
}

std::size_t Positions::units(std::size_t offset) const {
    const Point found = point(offset);
    return lines_[found.line].units + found.character;
}

std::size_t Positions::offset(Point point) const {
    return walk(point.line, point.character, true);
}

std::size_t Positions::offset(int line, int column) const {
    return walk(std::max(line, 1) - 1, std::max(column, 1) - 1, false);
}

std::size_t Positions::walk(std::size_t line, std::size_t count, bool in_units) const {
    if (line >= lines_.size()) {
        return text_.size();
    }
    std::size_t next = lines_[line].offset;
    for (std::size_t passed = 0; next < text_.size() && text_[next] != '\n'; ++next) {
        const std::size_t width = units_of(text_[next]);
        if (width > 0 && passed >= count) {
            break;
        }
        passed += in_units ? width : std::min<std::size_t>(width, 1);
    }
    return next;
}

} // namespace uriel::ide::editing
