#pragma once

#include "frontend/source/source_file.hpp"
#include "report/text/style.hpp"

#include <string>

namespace uriel::report {

/// `file:line:column: error: message`, then the line and a caret. Ends with a line end.
std::string to_text(const frontend::Diagnostic& error, Style style = {});

} // namespace uriel::report
