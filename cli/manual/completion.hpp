// Private to uriel: not installed.
#pragma once

#include "cli/core/command.hpp"

#include <string>

namespace uriel::cli {

/// Where neither offers a word, the shell completes file names.
std::string bash_completion(const Commands& commands);
std::string zsh_completion(const Commands& commands);

} // namespace uriel::cli
