#include "report/results/results.hpp"

#include <algorithm>
#include <tuple>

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
    Status worst = report.partial ? Status::Unproved : Status::Verified;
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

std::string to_string(const std::vector<obligations::NamedValue>& values) {
    std::string text;
    for (const auto& [name, value] : values) {
        text += (text.empty() ? "" : ", ") + name + " = " + value;
    }
    return text;
}

std::vector<std::string> trusted_by(const ItemResult& item) {
    std::vector<std::string> names;
    for (const FactResult& fact : item.facts) {
        if (fact.trusted) {
            names.push_back(fact.kind + " " + fact.name);
        }
    }
    return names;
}

std::vector<StepView> steps_of(const ItemResult& item) {
    std::vector<StepView> views;
    auto next = item.obligations.begin();
    for (const StepResult& step : item.steps) {
        const auto end =
            std::find_if(next, item.obligations.end(),
                         [&](const ObligationResult& owed) { return owed.step != step.id; });
        views.push_back({step, {next, end}});
        next = end;
    }
    return views;
}

void sort_errors(frontend::Diagnostics& errors) {
    const auto key = [](const frontend::Diagnostic& error) {
        return std::tie(error.file, error.position.line, error.position.column, error.message);
    };
    std::sort(errors.begin(), errors.end(),
              [&](const auto& a, const auto& b) { return key(a) < key(b); });
    const auto same = [&](const auto& a, const auto& b) { return key(a) == key(b); };
    errors.erase(std::unique(errors.begin(), errors.end(), same), errors.end());
}

} // namespace uriel::report
