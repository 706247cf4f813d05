#pragma once

#include "report/results/results.hpp"

#include <ostream>

namespace uriel::report {

/// One page that needs no other file: the summary, each derivation, its obligations and its graph.
void write_html(std::ostream& out, const Report& report);

} // namespace uriel::report
