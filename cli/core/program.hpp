// Private to uriel: not installed.
#pragma once

#include "cli/core/command.hpp"

namespace uriel::cli {

/// All that `main` does, for a program that offers these commands. Gives the exit status.
int run_program(int argc, char** argv, Commands (*offered)());

} // namespace uriel::cli
