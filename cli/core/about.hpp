// Private to uriel: not installed.
#pragma once

#include <string_view>

namespace uriel::cli {

inline constexpr std::string_view description =
    "Derives correct programs by refinement, and proves what the steps owe with Z3 and cvc5.";

inline constexpr std::string_view exit_statuses =
    "0 all is verified; 1 something is not; 2 bad input or usage; 3 internal error.";

} // namespace uriel::cli
