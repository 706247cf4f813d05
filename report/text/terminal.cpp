#include "report/text/terminal.hpp"

#include "obligations/verdicts/found_lemmas.hpp"
#include "report/results/audit.hpp"
#include "report/results/findings.hpp"
#include "report/results/holes.hpp"
#include "report/results/tally.hpp"
#include "report/text/line_breaking.hpp"

#include <map>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::report {
namespace {

std::string painted(Status status, Style style) {
    const Colour colour = status == Status::Verified  ? Colour::Green
                          : status <= Status::Refuted ? Colour::Red
                                                      : Colour::Yellow;
    return style.paint(to_string(status), colour);
}

std::string place(const ItemResult& item, int line) {
    return fmt::format("{}:{}:", printable(item.file), line);
}

/// The text's later lines stand under its first.
std::string hanging(std::string_view text, const std::string& margin) {
    std::string result;
    for (const char letter : printable(text)) {
        result += letter;
        if (letter == '\n') {
            result += margin;
        }
    }
    return result;
}

std::string finding_text(const ItemResult& item, const Finding& finding, Style style) {
    constexpr std::size_t heading_width = 16;
    const std::string gutter = style.paint("      | ", Colour::Blue);
    std::string text =
        fmt::format("{} {}: {}\n", style.paint(place(item, finding.line), Colour::Bold),
                    painted(finding.status, style), printable(finding.subject));
    if (const std::size_t start = finding.source.find_first_not_of(" \t");
        start != std::string::npos) {
        text += style.paint(fmt::format("{:5} | ", finding.line), Colour::Blue) +
                hanging(finding.source.substr(start), gutter) + "\n";
    }
    for (const auto& [heading, detail] : finding.details) {
        const std::string label =
            heading.empty() ? "" : fmt::format("{:{}}", heading + ":", heading_width);
        const bool is_formula =
            is_angel(item) && (heading == "obligation" || heading.ends_with(" part"));
        text += style.paint("      = ", Colour::Blue) + style.paint(label, Colour::Bold) +
                hanging(is_formula ? broken(detail, page_width - heading_width) : detail,
                        std::string(8 + label.size(), ' ')) +
                "\n";
    }
    return text;
}

std::string undischarged(const Report& report, Style style) {
    std::string list;
    for (const ItemResult& item : report.items) {
        for (const StepResult& step : item.steps) {
            if (step.status != Status::Verified) {
                const bool labelled = !step.label.empty() && step.label != item.name;
                list += fmt::format(
                    "  {} {}{} ({})\n", place(item, step.line), printable(item.name),
                    labelled ? ", " + printable(describe(step)) : "", painted(step.status, style));
            }
        }
    }
    return list.empty() ? ""
                        : "\n" + style.paint("Undischarged steps:", Colour::Bold) + "\n" + list;
}

std::string audit_text(const Report& report, Style style) {
    const Audit audit(report);
    std::string text;
    for (const std::string& line : audit.alarms()) {
        text += "  " + style.paint(printable(line), Colour::Red) + "\n";
    }
    for (const std::string& line : audit.totals()) {
        text += "  " + line + "\n";
    }
    return text.empty()
               ? ""
               : "\n" + style.paint("Audit of the recorded proofs:", Colour::Bold) + "\n" + text;
}

std::string item_totals(const Report& report, Style style) {
    std::map<Status, std::size_t, std::greater<>> counts;
    for (const ItemResult& item : report.items) {
        ++counts[item.status];
    }
    std::vector<std::string> parts;
    for (const auto& [status, count] : counts) {
        parts.push_back(fmt::format("{} {}", count, painted(status, style)));
    }
    return fmt::format("{}{}{}.", counted(report.items.size(), "item"), parts.empty() ? "" : ": ",
                       fmt::join(parts, ", "));
}

std::string obligation_totals(const Report& report) {
    std::map<Outcome, std::size_t, std::greater<>> counts;
    std::size_t total = 0;
    std::size_t cached = 0;
    for (const ItemResult& item : report.items) {
        for (const ObligationResult& owed : item.obligations) {
            ++counts[owed.status];
            ++total;
            cached += owed.cached ? 1 : 0;
        }
    }
    std::vector<std::string> parts;
    for (const auto& [outcome, count] : counts) {
        parts.push_back(fmt::format("{} {}", count, to_string(outcome)));
    }
    return total == 0
               ? ""
               : fmt::format(" {}: {}{}.", counted(total, "obligation"), fmt::join(parts, ", "),
                             cached == 0 ? "" : fmt::format(" ({} cached)", cached));
}

/// "Oracles used: lucid (2 items).", and a line end; or nothing.
std::string oracles_believed(const Report& report) {
    std::map<std::string, std::size_t> users;
    for (const ItemResult& item : report.items) {
        std::set<std::string> own;
        for (const ObligationResult& obligation : item.obligations) {
            own.insert(obligation.oracles.begin(), obligation.oracles.end());
        }
        for (const FactResult& fact : item.facts) {
            own.insert(fact.oracles.begin(), fact.oracles.end());
        }
        for (const std::string& oracle : own) {
            ++users[oracle];
        }
    }
    std::vector<std::string> parts;
    for (const auto& [oracle, count] : users) {
        parts.push_back(fmt::format("{} ({})", printable(oracle), counted(count, "item")));
    }
    return parts.empty() ? "" : fmt::format("Oracles used: {}.\n", fmt::join(parts, ", "));
}

} // namespace

std::string to_text(const ItemResult& item, Style style) {
    const std::string subject = printable(item.kind + " " + item.name);
    std::string text;
    if (item.status == Status::Verified) {
        text = fmt::format("{} {}: {}\n", place(item, item.line), painted(item.status, style),
                           subject);
    }
    for (const Finding& finding : findings_of(item)) {
        text += finding_text(item, finding, style);
    }
    for (const engine::Hole& hole : item.holes) {
        if (!hole.filling.empty()) {
            const std::string separator = hole.steps.empty() ? " " : "\n    ";
            text += fmt::format("{} {}: {}: found {}",
                                place(item, hole.file == item.file ? hole.line : item.line),
                                style.paint("note", Colour::Blue), subject, subject_of(hole));
            for (const std::string& line : lines_of(hole)) {
                text += separator + printable(line);
            }
            text += '\n';
        }
    }
    for (const ObligationResult& owed : item.obligations) {
        for (const std::string& note : owed.notes) {
            if (owed.status == Outcome::Proved && note.starts_with(obligations::found_lemma)) {
                text += fmt::format("{} {}: {}: {}\n", place(item, item.line),
                                    style.paint("note", Colour::Blue), subject, printable(note));
            }
        }
    }
    if (const auto trusted = trusted_by(item); !trusted.empty()) {
        text += fmt::format("{} {}: {} trusts {}\n", place(item, item.line),
                            style.paint("note", Colour::Blue), subject,
                            printable(fmt::format("{}", fmt::join(trusted, ", "))));
    }
    for (const std::string& warning : item.warnings) {
        text += fmt::format("{} {}: {}: {}\n", style.paint(place(item, item.line), Colour::Bold),
                            style.paint("warning", Colour::Magenta), subject, printable(warning));
    }
    return text;
}

std::string summary(const Report& report, Style style) {
    std::string text = undischarged(report, style) + audit_text(report, style) +
                       (report.items.empty() ? "" : "\n") + oracles_believed(report);
    if (report.partial) {
        text += style.paint("Partial report: the run was interrupted.", Colour::Yellow) + " ";
    }
    if (report.shard) {
        text += fmt::format("Shard {} of {}. ", report.shard->index, report.shard->count);
    }
    if (!report.errors.empty()) {
        text += style.paint(counted(report.errors.size(), "error"), Colour::Red) + ".";
        if (report.items.empty()) {
            return text + "\n";
        }
        text += " ";
    }
    return fmt::format("{}{}{} {:.2f} s\n", text, item_totals(report, style),
                       obligation_totals(report), report.seconds);
}

void write_text(std::ostream& out, const Report& report, Style style) {
    for (const ItemResult& item : report.items) {
        out << to_text(item, style);
    }
    out << summary(report, style);
}

} // namespace uriel::report
