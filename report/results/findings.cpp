#include "report/results/findings.hpp"

#include "frontend/source/encoding.hpp"
#include "report/results/audit.hpp"

#include <fmt/format.h>

namespace uriel::report {
namespace {

/// Keeps both ends of a long text, since a formula's conclusion stands last.
std::string abridged(const std::string& text) {
    constexpr std::size_t kept_at_each_end = 400;
    if (text.size() <= 3 * kept_at_each_end) {
        return text;
    }
    const auto boundary = [&](std::size_t offset) {
        while (offset > 0 && frontend::is_continuation(text[offset])) {
            --offset;
        }
        return offset;
    };
    return text.substr(0, boundary(kept_at_each_end)) + " [... in full under --format json ...] " +
           text.substr(boundary(text.size() - kept_at_each_end));
}

std::string subject_of(const ItemResult& item, const StepResult& step) {
    if (step.label == item.name || (step.label.empty() && step.line == item.line)) {
        return item.kind + " " + item.name;
    }
    return step.label.empty() ? "a step of " + item.name : describe(step) + " of " + item.name;
}

Finding obligation_finding(const ItemResult& item, const StepResult& step,
                           const ObligationResult& owed) {
    const bool refuted = owed.status == Outcome::Refuted;
    Finding finding{refuted ? Status::Refuted : Status::Unproved, owed.id, step.line, step.source,
                    subject_of(item, step)};
    if (owed.line > 0) {
        finding.line = owed.line;
        finding.source = owed.source;
        finding.subject = "a line of the proof of " + finding.subject;
    }
    const auto add = [&](const char* heading, const std::string& text) {
        if (!text.empty()) {
            finding.details.push_back({heading, abridged(text)});
        }
    };
    add("recorded as", std::string(describe(owed.recorded)) +
                           (contradicts_record(owed) ? ", BUT IT IS FALSE" : ""));
    add("law", owed.line > 0 ? "" : owed.law);
    add("must show", owed.kind);
    add("obligation", owed.formula);
    add(refuted ? "false part" : "open part", owed.conjunct == owed.formula ? "" : owed.conjunct);
    add("counterexample", to_string(owed.counterexample));
    for (const std::string& note : owed.notes) {
        add("note", note);
    }
    return finding;
}

} // namespace

std::vector<Finding> findings_of(const ItemResult& item) {
    std::vector<Finding> findings;
    for (const StepView& view : steps_of(item)) {
        const StepResult& step = view.step;
        if (step.status == Status::Failed) {
            findings.push_back(
                {Status::Failed, step.id, step.line, step.source, subject_of(item, step)});
            for (const std::string& reason : step.failure) {
                findings.back().details.push_back({"", abridged(reason)});
            }
        }
        for (const ObligationResult& owed : view.owes) {
            if (owed.status != Outcome::Proved) {
                findings.push_back(obligation_finding(item, step, owed));
            }
        }
    }
    if (findings.empty() && item.status != Status::Verified) {
        findings.push_back(
            {item.status,
             item.id,
             item.line,
             "",
             item.kind + " " + item.name,
             {{"", abridged(item.incomplete)}, {"program", abridged(item.program)}}});
    }
    return findings;
}

std::string to_string(const Finding& finding) {
    std::string text = fmt::format("{}: {}", to_string(finding.status), finding.subject);
    for (const auto& [heading, detail] : finding.details) {
        text += "\n" + (heading.empty() ? detail : heading + ": " + detail);
    }
    return text;
}

} // namespace uriel::report
