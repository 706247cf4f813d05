#include "report/dot/dot.hpp"

#include "frontend/source/encoding.hpp"
#include "report/text/style.hpp"

#include <map>
#include <set>

#include <fmt/core.h>

namespace uriel::report {
namespace {

/// A label's line, cut short and with nothing in it that Graphviz would interpret.
std::string escaped(std::string_view text) {
    constexpr std::size_t longest = 100;
    std::string result;
    for (const char letter : printable(text)) {
        if (result.size() >= longest && !frontend::is_continuation(letter)) {
            return result + "...";
        }
        switch (letter) {
        case '"': result += "\\\""; break;
        case '\\': result += "\\\\"; break;
        case '&': result += "&amp;"; break;
        case '\n': result += ' '; break;
        default: result += letter;
        }
    }
    return result;
}

std::string_view fill_of(std::string_view status) {
    if (status == "verified" || status == "proved") {
        return "#d4f0d4";
    }
    return status == "refuted" || status == "failed" ? "#f7caca" : "#faeec0";
}

class DotWriter {
public:
    explicit DotWriter(std::ostream& out) : out_(out) {}

    void write(const Report& report) {
        out_ << "digraph dependencies {\n  rankdir=LR;\n  node [style=filled, "
                "fontname=\"sans-serif\"];\n";
        for (const ItemResult& item : report.items) {
            write_cluster(item);
            items_.emplace(std::pair(item.file, item.name), item.id);
        }
        for (const ItemResult& item : report.items) {
            write_facts(item);
            write_edges(item);
        }
        out_ << "}\n";
    }

private:
    std::string name_of(const std::string& id) {
        return fmt::format("n{}", numbers_.try_emplace(id, numbers_.size()).first->second);
    }

    void node(const std::string& id, std::string_view shape, std::string_view title,
              std::string_view status) {
        out_ << fmt::format("    {} [shape={}, label=\"{}\\n{}\", fillcolor=\"{}\"];\n",
                            name_of(id), shape, escaped(title), status, fill_of(status));
    }

    void edge(const std::string& from, const std::string& to, std::string_view attributes = "") {
        out_ << fmt::format("  {} -> {}{};\n", name_of(from), name_of(to), attributes);
    }

    void write_cluster(const ItemResult& item) {
        out_ << fmt::format("  subgraph cluster_{} {{\n    label=\"{}\";\n", name_of(item.id),
                            escaped(item.file));
        node(item.id, "box3d", item.kind + " " + item.name, to_string(item.status));
        for (const StepResult& step : item.steps) {
            node(step.id, "box", describe(step), to_string(step.status));
        }
        for (const ObligationResult& owed : item.obligations) {
            node(owed.id, "ellipse", owed.law.empty() ? owed.kind : owed.law + ": " + owed.kind,
                 to_string(owed.status));
        }
        out_ << "  }\n";
    }

    void write_facts(const ItemResult& item) {
        for (const FactResult& fact : item.facts) {
            if (!facts_.insert(fact.id).second) {
                continue;
            }
            node(fact.id, "note", fact.kind + " " + fact.name,
                 fact.trusted ? "trusted" : to_string(fact.status));
            const auto proof = items_.find({item.file, fact.name});
            if (proof != items_.end() && proof->second != item.id && !fact.trusted) {
                edge(fact.id, proof->second);
            }
            for (const std::string& needed : fact.depends_on) {
                edge(fact.id, needed);
            }
        }
    }

    void write_edges(const ItemResult& item) {
        for (const StepResult& step : item.steps) {
            edge(item.id, step.id);
            if (!step.refines.empty()) {
                edge(step.refines, step.id, " [style=dashed, constraint=false]");
            }
        }
        for (const ObligationResult& owed : item.obligations) {
            edge(owed.step, owed.id);
            for (const std::string& fact : owed.depends_on) {
                edge(owed.id, fact);
            }
        }
    }

    std::ostream& out_;
    std::map<std::string, std::size_t> numbers_;
    std::map<std::pair<std::string, std::string>, std::string> items_; // by file and name
    std::set<std::string> facts_;
};

} // namespace

void write_dot(std::ostream& out, const Report& report) {
    DotWriter(out).write(report);
}

} // namespace uriel::report
