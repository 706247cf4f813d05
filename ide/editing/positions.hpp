// Private to uriel: not installed.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

namespace uriel::ide::editing {

/// The bytes from `begin` up to `end`.
struct Span {
    std::size_t begin = 0;
    std::size_t end = 0;

    /// A cursor just after the last byte is within it too.
    [[nodiscard]] bool holds(std::size_t offset) const { return begin <= offset && offset <= end; }
    [[nodiscard]] std::string_view of(std::string_view text) const {
        return text.substr(begin, end - begin);
    }
};

/// Both count from 0, and `character` counts UTF-16 units, as editors do.
struct Point {
    std::size_t line = 0;
    std::size_t character = 0;
};

/// Converts between byte offsets into UTF-8 text, which must outlive it, and editors' positions.
/// A position past the end of a line, or of the text, is taken to be that end.
class Positions {
public:
    explicit Positions(std::string_view text);

    [[nodiscard]] Point point(std::size_t offset) const;
    /// The UTF-16 units before the offset, in the whole text.
    [[nodiscard]] std::size_t units(std::size_t offset) const;
    [[nodiscard]] std::size_t offset(Point point) const;
    /// Of a line and a column that count from 1, and count characters.
    [[nodiscard]] std::size_t offset(int line, int column) const;

private:
    struct LineStart {
        std::size_t offset;
        std::size_t units;
    };

    [[nodiscard]] std::size_t walk(std::size_t line, std::size_t count, bool in_units) const;

    std::string_view text_;
    std::vector<LineStart> lines_;
};

} // namespace uriel::ide::editing
