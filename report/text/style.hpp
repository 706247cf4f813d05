#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

namespace uriel::report {

enum class Colour : std::uint8_t { Bold = 1, Faint = 2, Red = 31, Green, Yellow, Blue, Magenta };

struct Style {
    bool coloured = false;

    [[nodiscard]] std::string paint(std::string_view text, Colour colour) const;
};

/// Valid UTF-8 in which no character but a tab or a line end can control a terminal.
std::string printable(std::string_view text);

/// "1 step", "2 steps".
std::string counted(std::size_t count, std::string_view noun);

} // namespace uriel::report
