#pragma once

#include "report/results/results.hpp"

#include <ostream>

namespace uriel::report {

/// The dependency graph for Graphviz. An arrow leads from a node to what it depends on.
void write_dot(std::ostream& out, const Report& report);

} // namespace uriel::report
