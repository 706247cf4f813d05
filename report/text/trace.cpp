#include "report/text/trace.hpp"

#include <fmt/format.h>

namespace uriel::report {
namespace {

std::string lines(const std::vector<std::string>& texts, std::string_view prefix) {
    std::string text;
    for (const std::string& line : texts) {
        text += fmt::format("{}{}\n", prefix, line);
    }
    return text;
}

std::string to_trace(const ObligationResult& owed) {
    std::string text = fmt::format("    {}\n", owed.formula);
    if (!owed.counterexample.empty()) {
        text += fmt::format("    counterexample: {}\n", to_string(owed.counterexample));
    }
    return text + lines(owed.notes, "    - ");
}

} // namespace

std::string to_trace(const ItemResult& item) {
    std::string text = fmt::format("{}: {}\n", item.name, to_string(item.status));
    text += lines(item.warnings, "  warning: ");
    for (const auto& [step, owes] : steps_of(item)) {
        const bool has_prover = owes.size() == 1 && owes[0].status == Outcome::Proved;
        text += fmt::format("  {}: {}{}\n", describe(step), to_string(step.status),
                            has_prover ? " by " + owes[0].by : "");
        text += owes.empty() ? fmt::format("    {}\n", step.source) : "";
        text += lines(step.failure, "    - ");
        for (const ObligationResult& owed : owes) {
            text += to_trace(owed);
        }
    }
    for (const FactResult& fact : item.facts) {
        text += fmt::format("  {} {}: {}\n", fact.kind, fact.name, to_string(fact.status));
    }
    return text;
}

} // namespace uriel::report
