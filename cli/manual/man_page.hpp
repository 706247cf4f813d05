// Private to uriel: not installed.
#pragma once

#include "cli/core/command.hpp"

#include <string>

namespace uriel::cli {

/// uriel(1), in roff.
std::string man_page(const Commands& commands);

} // namespace uriel::cli
