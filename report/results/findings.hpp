#pragma once

#include "report/results/results.hpp"

#include <string>
#include <vector>

namespace uriel::report {

struct Detail {
    std::string heading;
    std::string text;
};

/// One reason why an item is not verified, in the words that the terminal, SARIF and JUnit share.
struct Finding {
    Status status;
    std::string id; ///< of the obligation, the step or the item
    int line;
    std::string source;
    std::string subject; ///< "step body of division"
    std::vector<Detail> details;
};

std::vector<Finding> findings_of(const ItemResult& item);

/// The status and the subject, then a line for each detail.
std::string to_string(const Finding& finding);

} // namespace uriel::report
