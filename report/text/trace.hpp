#pragma once

#include "report/results/results.hpp"

#include <string>

namespace uriel::report {

/// Every obligation of the item, proved or not, with how it was decided and what it leans on.
std::string to_trace(const ItemResult& item);

} // namespace uriel::report
