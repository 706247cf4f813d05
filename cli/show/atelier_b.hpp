// Private to uriel: not installed.
#pragma once

#include "cli/core/command.hpp"

#include <string>

namespace uriel::cli {

bool is_atelier_b(const std::string& path);

/// `uriel show` of a `.pog`, `.pmm` or `.bpo` file: decides its items, and prints how.
Exit show_atelier_b(const Arguments& arguments);

} // namespace uriel::cli
