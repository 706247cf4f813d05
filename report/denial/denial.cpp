#include "report/denial/denial.hpp"

#include "report/results/holes.hpp"

#include <algorithm>

namespace uriel::report {

void deny(ItemResult& item, Denied denied) {
    StepResult step{.id = item.id + "/denied", .line = item.line, .status = Status::Failed};
    if (denied.axioms) {
        for (const std::string& fact : trusted_by(item)) {
            step.failure.push_back("--deny axioms: it trusts " + fact);
        }
    }
    if (denied.warnings) {
        for (const std::string& warning : item.warnings) {
            step.failure.push_back("--deny warnings: " + warning);
        }
    }
    if (denied.holes) {
        for (const engine::Hole& hole : item.holes) {
            step.failure.push_back("--deny holes: " + describe(hole));
        }
    }
    if (step.failure.empty() || item.status <= Status::Refuted) {
        return;
    }
    item.status = Status::Failed;
    if (item.total_steps > 0 && !item.steps.empty()) {
        // Shards that share an item are joined by its own steps, so none may be added.
        item.steps.front().status = Status::Failed;
        item.steps.front().failure = std::move(step.failure);
    } else {
        step.label = item.name;
        item.steps.push_back(std::move(step));
    }
}

void deny(Report& report, Denied denied) {
    for (ItemResult& item : report.items) {
        deny(item, denied);
    }
}

} // namespace uriel::report
