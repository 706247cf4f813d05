#pragma once

#include "report/results/results.hpp"

#include <ostream>

namespace uriel::report {

/// A test suite for each file, and a test case for each item and each error.
void write_junit(std::ostream& out, const Report& report);

} // namespace uriel::report
