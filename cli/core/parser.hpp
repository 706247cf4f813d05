// Private to uriel: not installed.
#pragma once

#include "cli/core/command.hpp"

#include <optional>

namespace uriel::cli {

struct Invocation {
    const Command* command;
    Arguments arguments;
};

/// Nothing when `--help` or `--version` has been answered. Throws `UsageError`.
std::optional<Invocation> parse(const Commands& commands, int argc, const char* const* argv);

} // namespace uriel::cli
