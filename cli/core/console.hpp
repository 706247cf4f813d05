// Private to uriel: not installed.
#pragma once

#include "frontend/source/source_file.hpp"
#include "report/text/style.hpp"

#include <string_view>

namespace uriel::cli {

/// Colour only on a terminal, and never under `NO_COLOR`.
report::Style style_of(int descriptor);

/// Throws `UsageError` when standard output has refused anything, as a closed pipe does.
void flush_output();

/// All three write to standard error.
void print_errors(const frontend::Diagnostics& errors);
void print_error(std::string_view message);
void print_warning(std::string_view message);

} // namespace uriel::cli
