#include "report/results/results.hpp"

#include <algorithm>

namespace uriel::report {

std::string_view to_string(Status status) {
    switch (status) {
    case Status::Failed: return "failed";
    case Status::Refuted: return "refuted";
    case Status::Unproved: return "unproved";
    case Status::Skipped: return "skipped";
    case Status::Incomplete: return "incomplete";
    case Status::Verified: return "verified";
    }
    return "unproved";
}

Status worst_status(const Report& report) {
    Status worst = Status::Verified;
    for (const ItemResult& item : report.items) {
        worst = std::min(worst, item.status);
    }
    return worst;
}

std::string_view overall_status(const Report& report) {
    return report.errors.empty() ? to_string(worst_status(report)) : "error";
}

std::string describe(const StepResult& step) {
    return step.label.empty() ? "the step at line " + std::to_string(step.line)
                              : "step " + step.label;
}

} // namespace uriel::report
