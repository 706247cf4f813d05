#pragma once

#include "report/results/results.hpp"
#include "report/text/style.hpp"

#include <ostream>
#include <string>

// The report for people. Errors and notices are no part of it: they go to standard error.
namespace uriel::report {

/// One line for a verified item; for any other, each of its findings.
std::string to_text(const ItemResult& item, Style style = {});
/// The steps that remain undischarged, and the totals.
std::string summary(const Report& report, Style style = {});

void write_text(std::ostream& out, const Report& report, Style style = {});

} // namespace uriel::report
