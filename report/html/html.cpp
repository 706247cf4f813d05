#include "report/html/html.hpp"

#include "frontend/source/embedded.hpp"
#include "frontend/source/encoding.hpp"
#include "report/json/json.hpp"
#include "report/results/audit.hpp"
#include "report/results/holes.hpp"
#include "report/results/tally.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <span>

#include <fmt/ranges.h>

namespace uriel::report {

frontend::EmbeddedFiles html_assets(); // made by web/CMakeLists.txt

namespace {

// A browser does no work for a closed section, so long lists are cut into runs, and few are open.
constexpr std::size_t run_length = 100;
constexpr std::size_t most_open_items = 12;
/// The bytes of one text that a browser is asked to lay out at once.
constexpr std::size_t chunk_bytes = 4'000;

/// Whatever a user wrote goes out as one of these.
struct Text {
    std::string_view text;
};

std::ostream& operator<<(std::ostream& out, Text raw) {
    std::string escaped;
    for (const char letter : frontend::as_utf8(raw.text)) {
        if (letter >= 0 && letter < ' ' && letter != '\n' && letter != '\t') {
            escaped += "\uFFFD";
            continue;
        }
        switch (letter) {
        case '<': escaped += "&lt;"; break;
        case '>': escaped += "&gt;"; break;
        case '&': escaped += "&amp;"; break;
        case '"': escaped += "&quot;"; break;
        default: escaped += letter;
        }
    }
    return out << escaped;
}

/// No more than a chunk, of whole characters.
std::string_view first_chunk(std::string_view text) {
    std::size_t end = std::min(chunk_bytes, text.size());
    while (end < text.size() && end > chunk_bytes / 2 && frontend::is_continuation(text[end])) {
        --end;
    }
    return text.substr(0, end);
}

/// A text of any length. All but its first chunk is folded away, in chunks that are laid out only
/// once they are scrolled to.
struct Passage {
    std::string_view text;
    std::string_view notation = "plain";
};

std::ostream& operator<<(std::ostream& out, Passage passage) {
    const std::string_view head = first_chunk(passage.text);
    out << "<span class=" << passage.notation << '>' << Text{head} << "</span>";
    std::string_view rest = passage.text.substr(head.size());
    if (!rest.empty()) {
        out << "<details class=rest><summary>… and " << rest.size() << " bytes more</summary>";
        for (; !rest.empty(); rest.remove_prefix(first_chunk(rest).size())) {
            out << "<div>" << Text{first_chunk(rest)} << "</div>";
        }
        out << "</details>";
    }
    return out;
}

struct Badge {
    std::string_view status;
    std::string count;
};

std::ostream& operator<<(std::ostream& out, const Badge& badge) {
    static const std::map<std::string_view, std::string_view> signs = {
        {"error", "⊘"},   {"failed", "⊘"},     {"refuted", "✗"},  {"unproved", "?"},
        {"skipped", "–"}, {"incomplete", "◐"}, {"verified", "✓"}, {"proved", "✓"}};
    return out << "<span class=\"badge " << (badge.status == "error" ? "failed" : badge.status)
               << "\">" << signs.at(badge.status) << ' ' << badge.count << badge.status
               << "</span>";
}

std::string_view asset(std::string_view name) {
    return std::ranges::find(html_assets(), name, &frontend::EmbeddedFile::name)->text;
}

/// What the graph is drawn from, safe inside a `script` element.
std::string graph_data(ItemResult item) {
    item.program.clear();
    for (StepResult& step : item.steps) {
        step.before = step.after = step.proof = step.lets = "";
        step.depends_on.clear();
        step.failure.clear();
        step.source = std::string(first_chunk(step.source));
        step.tactic = std::string(first_chunk(step.tactic));
    }
    for (ObligationResult& owed : item.obligations) {
        owed.formula = owed.conjunct = owed.source = "";
        owed.counterexample.clear();
    }
    for (FactResult& fact : item.facts) {
        fact.statement = std::string(first_chunk(fact.statement));
    }
    std::string data;
    for (const char letter : to_json(item)) {
        data += letter == '<' ? std::string_view("\\u003c") : std::string_view(&letter, 1);
    }
    return data;
}

Status status_of(const StepView& view) {
    return view.step.status;
}

Status status_of(const ObligationResult& owed) {
    return as_status(owed.status);
}

class ItemWriter {
public:
    ItemWriter(std::ostream& out, const ItemResult& item)
        : out_(out), item_(item), notation_(is_angel(item) ? "ascii" : "verbatim") {}

    void write(bool open) {
        out_ << "<details class=\"item " << to_string(item_.status) << "\" data-name=\""
             << Text{item_.name} << "\" data-kind=\"" << Text{item_.kind} << '"'
             << (open ? " open" : "") << "><summary>" << Badge{to_string(item_.status)} << " <b>"
             << Text{item_.name} << "</b> <span class=quiet>" << Text{item_.kind} << ", line "
             << item_.line << "</span></summary>\n";
        for (const std::string& warning : item_.warnings) {
            out_ << "<div class=warning>Warning: " << Passage{warning} << "</div>";
        }
        for (const engine::Hole& hole : item_.holes) {
            if (!hole.filling.empty()) {
                out_ << "<div class=quiet>Found at line " << hole.line << ", "
                     << Text{subject_of(hole)} << "</div>";
                formula("formula", "", fmt::format("{}", fmt::join(lines_of(hole), "\n")));
            }
        }
        if (!item_.steps.empty() && !item_.steps.front().before.empty()) {
            formula("formula", "", item_.steps.front().before);
        }
        const std::vector<StepView> steps = steps_of(item_);
        list<StepView>(steps, "steps");
        if (!item_.program.empty()) {
            out_ << "<h3>" << (item_.incomplete.empty() ? "Code" : "Not yet code: ")
                 << Text{item_.incomplete} << "</h3>";
            formula("program", "", item_.program);
        }
        facts();
        out_ << "<details><summary>Dependency graph</summary><noscript>The graph needs JavaScript."
             << "</noscript><script type=\"application/json\">" << graph_data(item_)
             << "</script></details></details>\n";
    }

private:
    void formula(std::string_view style, std::string_view lead, const std::string& text) {
        out_ << "<div class=" << style << '>' << lead << Passage{text, notation_} << "</div>";
    }

    template <class Entry> void list(std::span<const Entry> entries, std::string_view name) {
        const bool cut = entries.size() > run_length;
        for (std::size_t first = 0; first < entries.size(); first += run_length) {
            const auto run = entries.subspan(first, std::min(run_length, entries.size() - first));
            if (cut) {
                Status worst = status_of(run.front());
                for (const Entry& each : run) {
                    worst = std::min(worst, status_of(each));
                }
                out_ << "<details class=\"run " << to_string(worst) << "\"><summary>"
                     << Badge{to_string(worst)} << ' ' << name << ' ' << first + 1 << " to "
                     << first + run.size() << "</summary>";
            }
            out_ << "<ol class=" << name << '>';
            for (const Entry& each : run) {
                entry(each);
            }
            out_ << "</ol>" << (cut ? "</details>\n" : "\n");
        }
    }

    void entry(const StepView& view) {
        const StepResult& step = view.step;
        const auto number = &step - item_.steps.data() + 1;
        out_ << "<li tabindex=-1 class=" << to_string(step.status) << '>';
        if (!step.lets.empty()) {
            formula("formula", "", step.lets);
        }
        out_ << "<div class=heading><b>"
             << Text{step.label.empty() ? "step " + std::to_string(number) : step.label} << "</b> "
             << Badge{to_string(step.status)} << " <span class=by>line " << step.line
             << "</span></div><div class=tactic-text>"
             << Passage{step.tactic.empty() ? step.source : step.tactic} << "</div>";
        if (!step.proof.empty()) {
            out_ << "<div class=tactic-text>" << Passage{step.proof} << "</div>";
        }
        if (!step.after.empty()) {
            formula("refinement", "<span title=\"is refined by\">⊑</span>", step.after);
        }
        for (const std::string& reason : step.failure) {
            out_ << "<div class=failure>" << Passage{reason} << "</div>";
        }
        list<ObligationResult>(view.owes, "obligations");
        out_ << "</li>";
    }

    void entry(const ObligationResult& owed) {
        const std::string_view status = obligations::to_string(owed.status);
        out_ << "<li class=\"obligation " << status << "\"><div class=heading>" << Badge{status}
             << " <span>" << Text{owed.kind}
             << (owed.line > 0 ? ", line " + std::to_string(owed.line) : "")
             << "</span> <span class=by>" << Text{owed.by} << "</span></div>";
        formula("formula", "", owed.formula);
        if (!owed.conjunct.empty() && owed.conjunct != owed.formula) {
            formula("formula",
                    status == "refuted" ? "False part: " : "Undecided part: ", owed.conjunct);
        }
        if (!owed.counterexample.empty()) {
            out_ << "<div class=counterexample>Counterexample <ul>";
            for (const auto& [name, value] : owed.counterexample) {
                out_ << "<li>" << Passage{name + " = " + value, notation_} << "</li>";
            }
            out_ << "</ul></div>";
        }
        for (const std::string& note : owed.notes) {
            out_ << "<div class=quiet>" << Passage{note} << "</div>";
        }
        out_ << "</li>";
    }

    void facts() {
        out_ << (item_.facts.empty() ? "" : "<h3>It leans on</h3>");
        for (const FactResult& fact : item_.facts) {
            out_ << "<div class=fact>" << Text{fact.kind} << " <b>" << Text{fact.name} << "</b> ";
            if (fact.trusted) {
                out_ << "<span class=warning>trusted without proof</span>";
            } else {
                out_ << Badge{obligations::to_string(fact.status)};
            }
            out_ << ' ' << Passage{fact.statement, notation_} << "</div>";
        }
    }

    std::ostream& out_;
    const ItemResult& item_;
    std::string_view notation_;
};

void write_tally(std::ostream& out, std::string_view noun,
                 const std::map<Status, std::size_t>& counts) {
    out << "<p class=tally><b>" << noun << "</b> " << (counts.empty() ? "none" : "");
    for (const auto& [status, count] : counts) {
        const bool proved = noun == "Obligations" && status == Status::Verified;
        out << Badge{proved ? "proved" : to_string(status), std::to_string(count) + ' '} << ' ';
    }
    out << "</p>\n";
}

void write_summary(std::ostream& out, const Report& report) {
    const Tally tally(report);
    out << "<h1>Verification report " << Badge{overall_status(report)} << "</h1>\n";
    const Audit audit(report);
    for (const std::string& line : audit.alarms()) {
        out << "<pre class=failure>" << Text{line} << "</pre>";
    }
    write_tally(out, "Items", tally.items);
    write_tally(out, "Obligations", tally.obligations);
    for (const std::string& line : audit.totals()) {
        out << "<p>" << Text{line} << "</p>";
    }
    if (report.shard) {
        out << "<p class=warning>This is only shard " << report.shard->index << " of "
            << report.shard->count << ".</p>";
    }
    std::set<std::string> trusted;
    for (const ItemResult& item : report.items) {
        for (const FactResult& fact : item.facts) {
            if (fact.trusted && trusted.insert(fact.id).second) {
                out << "<p class=warning>Trusted without proof: " << Text{fact.kind} << ' '
                    << Text{fact.name} << "</p>";
            }
        }
    }
    for (const std::string& notice : report.notices) {
        out << "<p class=warning>" << Text{notice} << "</p>";
    }
    for (const frontend::Diagnostic& error : report.errors) {
        out << "<pre class=failure>" << Text{error.file} << ':' << error.position.line << ':'
            << error.position.column << ": error: " << Passage{error.message} << '\n'
            << Passage{error.source_line} << "</pre>";
    }
    out << "<div class=controls><input id=search type=search hidden aria-label=Filter "
           "placeholder=\"Filter by file, name, status or text\"><label><input id=undischarged "
           "type=checkbox> "
           "Only what is not discharged</label></div>"
           "<p id=nothing class=quiet role=status hidden>Nothing matches.</p>\n";
}

} // namespace

void write_html(std::ostream& out, const Report& report) {
    out << "<!doctype html>\n<html lang=en><head><meta charset=utf-8>"
           "<meta name=viewport content=\"width=device-width, initial-scale=1\">"
           "<meta http-equiv=Content-Security-Policy content=\"default-src 'none'; "
           "style-src 'unsafe-inline'; script-src 'unsafe-inline'\">\n<title>uriel: "
        << overall_status(report) << "</title>\n<style>" << asset("report.css")
        << "</style></head><body>\n";
    write_summary(out, report);
    const std::string* file = nullptr;
    std::size_t opened = 0;
    for (const ItemResult& item : report.items) {
        if (file == nullptr || *file != item.file) {
            out << (file == nullptr ? "" : "</section>") << "<section><h2>" << Text{item.file}
                << "</h2>\n";
            file = &item.file;
        }
        const bool wanted =
            item.status != Status::Verified || report.items.size() <= most_open_items;
        ItemWriter(out, item).write(wanted && ++opened <= most_open_items);
    }
    out << (file == nullptr ? "" : "</section>") << "<script>" << asset("report.js")
        << "</script></body></html>\n";
}

} // namespace uriel::report
