#pragma once

#include "report/results/results.hpp"

#include <ostream>

namespace uriel::report {

/// A document for `pdflatex` that sets each derivation as Morgan's book does.
void write_latex(std::ostream& out, const Report& report);

} // namespace uriel::report
