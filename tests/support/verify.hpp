#pragma once

#include "report/results/results.hpp"
#include "tests/support/process.hpp"

#include <string>
#include <string_view>
#include <vector>

namespace uriel::tests {

/// The report of `uriel verify PATH --no-cache` with further arguments. Throws when there is none,
/// or when the exit status disagrees with it.
report::Report verify_file(const std::string& path, std::vector<std::string> arguments = {});
/// The same, of text saved under that name.
report::Report verify_text(std::string_view text, const std::string& name = "input.angel",
                           std::vector<std::string> arguments = {});

/// Throws, with the report's errors, when there is no such item.
const report::ItemResult& item_named(const report::Report& report, std::string_view name);

/// Verifies the file, and returns a line for each of its comments that does not hold:
///     expect NAME: STATUS [at LABEL]      expect NAME: not verified      expect error at line N
///     expect warning
/// In a file with no such comment, everything must be verified.
std::vector<std::string> unmet_expectations(const std::string& path);

} // namespace uriel::tests
