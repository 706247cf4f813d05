// Private to uriel: not installed.
#pragma once

#include "report/results/results.hpp"

#include <string>
#include <vector>

// Both throw `UsageError`.
namespace uriel::driver {

report::Report read_report(const std::string& path);
report::Report merge_reports(const std::vector<std::string>& paths);

} // namespace uriel::driver
