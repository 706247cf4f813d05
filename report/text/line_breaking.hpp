// Private to uriel: not installed.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace uriel::report {

/// The width of a page, in characters.
inline constexpr std::size_t page_width = 100;

/// A formula or a program in the `.angel` notation, with each line that is wider than `width`
/// broken at its loosest operators. Only spaces change, so it reads as the same thing.
std::string broken(std::string_view text, std::size_t width);

} // namespace uriel::report
