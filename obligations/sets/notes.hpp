// Private to uriel: not installed.
#pragma once

#include <string_view>

// What a verdict on a sequent of set theory may say, where a caller acts on it.
namespace uriel::obligations::sets::notes {

inline constexpr std::string_view out_of_time = "the time ran out; a longer --timeout may help";

} // namespace uriel::obligations::sets::notes
