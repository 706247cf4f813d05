#include "report/results/audit.hpp"

#include "report/text/style.hpp"

#include <array>
#include <utility>

#include <fmt/format.h>

namespace uriel::report {

std::string_view to_string(Recorded recorded) {
    static constexpr std::array names{"", "automatic", "interactive", "proved", "reviewed", "open"};
    return names.at(std::to_underlying(recorded));
}

std::string_view describe(Recorded recorded) {
    switch (recorded) {
    case Recorded::Automatic: return "proved automatically";
    case Recorded::Interactive: return "proved interactively";
    default: return to_string(recorded);
    }
}

bool contradicts_record(const ObligationResult& goal) {
    return goal.status == Outcome::Refuted && goal.recorded != Recorded::Nothing &&
           goal.recorded != Recorded::Open;
}

Audit::Audit(const Report& report) {
    for (const ItemResult& item : report.items) {
        for (const auto& [step, goals] : steps_of(item)) {
            for (const ObligationResult& goal : goals) {
                if (goal.recorded == Recorded::Nothing) {
                    continue;
                }
                Counts& row = counts[goal.recorded];
                ++(goal.status == Outcome::Proved    ? row.proved
                   : goal.status == Outcome::Refuted ? row.refuted
                                                     : row.unproved);
                if (contradicts_record(goal)) {
                    contradictions.push_back({&item, &step, &goal});
                }
            }
        }
    }
}

std::vector<std::string> Audit::alarms() const {
    if (contradictions.empty()) {
        return {};
    }
    std::vector<std::string> lines{
        fmt::format("REFUTED, but recorded as proved: {}", counted(contradictions.size(), "goal"))};
    for (const auto& [item, step, goal] : contradictions) {
        lines.push_back(fmt::format("  {}:{}: {}{} ({})", item->file, step->line, item->name,
                                    step->label == item->name ? "" : ", " + describe(*step),
                                    describe(goal->recorded)));
    }
    return lines;
}

std::vector<std::string> Audit::totals() const {
    std::vector<std::string> lines;
    for (const auto& [recorded, row] : counts) {
        lines.push_back(fmt::format("{} recorded as {}: {} proved, {} refuted, {} unproved.",
                                    counted(row.proved + row.refuted + row.unproved, "goal"),
                                    describe(recorded), row.proved, row.refuted, row.unproved));
    }
    const auto gained = [this](Recorded recorded) {
        return counts.contains(recorded) ? counts.at(recorded).proved : 0;
    };
    if (!counts.empty()) {
        lines.push_back(fmt::format("Now automatic: {} interactive, {} open.",
                                    gained(Recorded::Interactive),
                                    gained(Recorded::Open) + gained(Recorded::Reviewed)));
    }
    return lines;
}

} // namespace uriel::report
