#include "report/latex/latex.hpp"

#include "engine/proofs/layout.hpp"
#include "report/latex/typeset.hpp"
#include "report/results/audit.hpp"
#include "report/results/tally.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <sstream>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::report {
namespace {

using latex::mathematics;
using latex::roman;
using latex::typewriter;

constexpr std::string_view preamble = R"(\documentclass[a4paper]{article}
\usepackage[utf8]{inputenc}
\usepackage[margin=25mm]{geometry}
\usepackage{amsmath,amssymb}
\setlength{\parindent}{0pt}
\raggedright
\newcommand{\ascii}[1]{{\normalfont\ttfamily\char#1}}
\newcommand{\missing}[1]{{\normalfont\ttfamily[U+#1]}}
\newcommand{\name}[1]{\text{\itshape#1\/}}
\newcommand{\keyword}[1]{\mathrel{\textbf{#1}}}
\newcommand{\combinator}[1]{\mathrel{\fboxsep=1.5pt\boxed{\vphantom{|}#1}}}
% \row{indent in em}{text}: a line whose continuations are indented further.
\newcommand{\row}[2]{{\leftskip=#1em\hangindent=2em\noindent#2\par}}
% \refines{the line refined}{hint}
\newcommand{\refines}[2]{\medskip\row{3}{\llap{#1 $\sqsubseteq$\quad}#2}\nopagebreak\smallskip}
% \link{indent in em}{relation}{hints}: between two terms of a calculation.
\newcommand{\link}[3]{\row{#1}{\makebox[3em][l]{#2}#3}\nopagebreak}
\newcommand{\tagged}[1]{\nobreak\hspace*{0pt plus 1fill}\quad\mbox{#1}}
\newcommand{\owes}[1]{\smallskip\row{5}{\small#1}}
\begin{document}
)";

struct Line {
    std::size_t indent = 0;
    std::string text;
    std::size_t number = 0; ///< by which a later step refers to it; 0 for none
};

std::vector<Line> lines_of(const std::string& program) {
    std::vector<Line> lines;
    std::istringstream in(program);
    for (std::string line; std::getline(in, line);) {
        const std::size_t indent = std::min(line.find_first_not_of(' '), line.size());
        lines.push_back({indent, line.substr(indent)});
    }
    return lines;
}

/// How a step's result is printed, and how the step says what it refines.
struct Display {
    std::vector<Line> lines;
    std::size_t refers_to = 0;
    bool continues = false; ///< it refines all that stands just above it
};

/// Numbers the lines that later steps take up, as Morgan does.
std::vector<Display> lay_out(const ItemResult& item) {
    std::vector<Display> displays;
    std::map<std::string, std::size_t> positions;
    std::size_t numbered = 0;
    for (const StepResult& step : item.steps) {
        Display display{lines_of(step.after)};
        display.continues =
            !displays.empty() && item.steps[displays.size() - 1].after == step.before;
        const auto parent = positions.find(step.refines);
        if (!display.continues && parent != positions.end() && !step.before.empty()) {
            std::vector<Line>& lines = displays[parent->second].lines;
            const auto holds = [&](const Line& line) {
                return line.text.find(step.before) != std::string::npos;
            };
            if (std::ranges::count_if(lines, holds) == 1) {
                std::size_t& number = std::ranges::find_if(lines, holds)->number;
                display.refers_to = number = number == 0 ? ++numbered : number;
            }
        }
        positions.emplace(step.id, displays.size());
        displays.push_back(std::move(display));
    }
    return displays;
}

bool is_link(std::string_view sign) {
    return std::ranges::contains(
        std::to_array<std::string_view>({"=", "<=", "<", ">=", ">", "<=>", "=>", "<==", "subset"}),
        sign);
}

std::string reference(std::size_t number) {
    return number == 0 ? "" : fmt::format("({})", number);
}

class ItemWriter {
public:
    ItemWriter(std::ostream& out, const ItemResult& item)
        : out_(out), item_(item), formula_(is_angel(item) ? mathematics : typewriter) {}

    void write() {
        out_ << "\n\\subsection*{\\textnormal{" << roman(item_.kind) << "} " << roman(item_.name)
             << "\\tagged{\\normalsize " << to_string(item_.status) << "}}\n";
        for (const std::string& warning : item_.warnings) {
            out_ << "\\row{0}{\\emph{Warning:} " << roman(warning) << "}\n";
        }
        const std::vector<Display> displays = lay_out(item_);
        std::size_t position = 0;
        for (const StepView& view : steps_of(item_)) {
            if (!view.step.lets.empty()) {
                out_ << "\\smallskip\n";
                program(lines_of(view.step.lets));
            }
            step(view.step, displays[position++]);
            for (const ObligationResult& owed : view.owes) {
                if (owed.line == 0) {
                    obligation(owed);
                }
            }
            proof(view);
        }
        if (!item_.program.empty()) {
            out_ << "\\medskip\\row{0}{"
                 << (item_.incomplete.empty() ? "The code" : "Not yet code, as ")
                 << roman(item_.incomplete) << ":}\\nopagebreak\\smallskip\n";
            program(lines_of(item_.program));
        }
        for (const FactResult& fact : item_.facts) {
            if (engine::proofs::is_proof_line(fact.name)) {
                continue; // a written proof is set out where it stands
            }
            out_ << "\\smallskip\\row{0}{It leans on " << roman(fact.kind) << " \\emph{"
                 << roman(fact.name) << "}, which is "
                 << (fact.trusted ? "trusted without proof" : obligations::to_string(fact.status))
                 << (fact.statement.empty() ? "" : ": " + formula_(fact.statement)) << ".}\n";
        }
    }

private:
    void program(const std::vector<Line>& lines) {
        constexpr std::size_t deepest_indent = 40;
        for (const Line& line : lines) {
            out_ << "\\row{" << 3 + std::min(line.indent, deepest_indent) / 2 << "}{"
                 << formula_(line.text)
                 << (line.number == 0 ? "" : "\\tagged{" + reference(line.number) + "}") << "}\n";
        }
    }

    void step(const StepResult& step, const Display& display) {
        const std::string label = step.label.empty() ? "" : "\\emph{" + roman(step.label) + ":} ";
        const std::string verdict =
            step.status == Status::Verified
                ? ""
                : fmt::format("\\tagged{{\\textbf{{{}}}}}", to_string(step.status));
        const std::string hint =
            step.tactic.empty() ? typewriter(step.source) : "``" + mathematics(step.tactic) + "''";
        if (!display.continues && display.refers_to == 0 && !step.before.empty()) {
            out_ << "\\medskip\n";
            program(lines_of(step.before));
        }
        if (step.after.empty()) {
            out_ << "\\medskip\\row{3}{" << label << hint << verdict << "}\n";
        } else {
            out_ << "\\refines{" << reference(display.refers_to) << "}{" << label << hint << verdict
                 << "}\n";
            program(display.lines);
        }
        for (const std::string& reason : step.failure) {
            out_ << "\\owes{" << roman(reason) << "}\n";
        }
    }

    /// A calculation's links hang to the left of its terms, with their hints further in.
    void proof(const StepView& view) {
        constexpr std::size_t deepest_indent = 40;
        for (const Line& line : lines_of(view.step.proof)) {
            const std::size_t indent = 5 + std::min(line.indent, deepest_indent) / 2;
            const std::string sign = line.text.substr(0, line.text.find(' '));
            const std::size_t hints = line.text.find_first_not_of(' ', sign.size());
            if (is_link(sign) && (hints == std::string::npos || line.text[hints] == '{')) {
                out_ << "\\link{" << indent << "}{" << formula_(sign) << "}{"
                     << (hints == std::string::npos ? "" : formula_(line.text.substr(hints)))
                     << "}\n";
            } else {
                out_ << "\\row{" << indent << "}{" << formula_(line.text) << "}\n";
            }
        }
        for (const ObligationResult& owed : view.owes) {
            if (owed.line > 0 && owed.status != Outcome::Proved) {
                out_ << "\\owes{At line " << owed.line << ":}\n";
                obligation(owed);
            }
        }
    }

    void obligation(const ObligationResult& owed) {
        const std::string_view status = obligations::to_string(owed.status);
        out_ << "\\owes{provided " << formula_(owed.formula) << "\\tagged{"
             << (owed.status == Outcome::Proved ? "\\checkmark\\ " + roman(owed.by)
                                                : fmt::format("\\textbf{{{}}}", status))
             << "}}\n";
        if (!owed.conjunct.empty() && owed.conjunct != owed.formula) {
            out_ << "\\owes{The " << status << " part is " << formula_(owed.conjunct) << ".}\n";
        }
        if (!owed.counterexample.empty()) {
            out_ << "\\owes{Counterexample: " << formula_(to_string(owed.counterexample)) << ".}\n";
        }
        for (const std::string& note : owed.notes) {
            out_ << "\\owes{\\emph{Note:} " << roman(note) << "}\n";
        }
    }

    std::ostream& out_;
    const ItemResult& item_;
    std::string (*formula_)(std::string_view);
};

std::string counts_of(const std::map<Status, std::size_t>& counts, std::string_view best) {
    std::vector<std::string> parts;
    for (const auto& [status, count] : counts) {
        parts.push_back(
            fmt::format("{} {}", count, status == Status::Verified ? best : to_string(status)));
    }
    return parts.empty() ? "none" : fmt::format("{}", fmt::join(parts, ", "));
}

void write_summary(std::ostream& out, const Report& report) {
    const Tally tally(report);
    out << "{\\LARGE Verification report: " << overall_status(report) << "\\par}\\medskip\n"
        << "Items: " << counts_of(tally.items, "verified")
        << ". Obligations: " << counts_of(tally.obligations, "proved") << ".\\par\n";
    if (report.shard) {
        out << "This is only shard " << report.shard->index << " of " << report.shard->count
            << ".\\par\n";
    }
    const Audit audit(report);
    for (const auto& sentences : {audit.alarms(), audit.totals(), report.notices}) {
        for (const std::string& sentence : sentences) {
            out << "\\smallskip\\row{0}{" << roman(sentence) << "}\n";
        }
    }
    for (const frontend::Diagnostic& error : report.errors) {
        out << "\\smallskip\\row{0}{" << typewriter(error.file) << ':' << error.position.line << ':'
            << error.position.column << ": error: " << roman(error.message) << "}\n";
    }
}

} // namespace

void write_latex(std::ostream& out, const Report& report) {
    out << preamble;
    write_summary(out, report);
    const std::string* file = nullptr;
    for (const ItemResult& item : report.items) {
        if (file == nullptr || *file != item.file) {
            file = &item.file;
            out << "\n\\section*{\\textnormal{" << typewriter(item.file) << "}}\n";
        }
        ItemWriter(out, item).write();
    }
    out << "\\end{document}\n";
}

} // namespace uriel::report
