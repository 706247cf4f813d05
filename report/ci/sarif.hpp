#pragma once

#include "report/results/results.hpp"

#include <ostream>

namespace uriel::report {

/// SARIF 2.1.0, with a result for each error, finding, warning and item that trusts an axiom.
void write_sarif(std::ostream& out, const Report& report);

} // namespace uriel::report
