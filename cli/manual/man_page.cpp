#include "cli/manual/man_page.hpp"

#include "cli/core/about.hpp"
#include "report/version.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::cli {
namespace {

constexpr std::string_view closing_sections = R"(.SH ENVIRONMENT
.TP
.B NO_COLOR
When set, there is no colour and no progress bar.
.TP
.B XDG_CACHE_HOME
The cache is in its sub-folder \fIuriel\fR; by default, in \fI~/.cache/uriel\fR.
.TP
.B PATH
Where \fBcvc5\fR and Slurm's commands are found.
.SH SEE ALSO
.BR z3 (1),
.BR cvc5 (1),
and the manual in \fIshare/doc/uriel\fR under the installation's prefix.
)";

std::string roff(std::string_view text) {
    std::string escaped = "\\&"; // so that a full stop first on the line is no request
    for (const char letter : text) {
        escaped += letter == '\\' ? "\\e" : letter == '-' ? "\\-" : std::string(1, letter);
    }
    return escaped;
}

std::string synopsis(const Command& command) {
    std::string words = "uriel " + command.name;
    bool has_options = false;
    for (const Parameter& parameter : command.parameters) {
        has_options = has_options || parameter.is_option();
        if (!parameter.is_option()) {
            const std::string name = parameter.name + (parameter.repeats ? "..." : "");
            words += parameter.required ? " " + name : " [" + name + "]";
        }
    }
    return words + (has_options ? " [OPTION...]" : "");
}

std::string entry(const Parameter& parameter) {
    std::string help = parameter.help;
    if (!parameter.choices.empty()) {
        help += fmt::format(": {}", fmt::join(parameter.choices, ", "));
    }
    if (!parameter.fallback.empty()) {
        help += " (default: " + parameter.fallback + ")";
    }
    return fmt::format(".TP\n\\fB{}\\fR \\fI{}\\fR\n{}.\n", roff(parameter.name),
                       roff(parameter.value), roff(help));
}

} // namespace

std::string man_page(const Commands& commands) {
    std::string page = fmt::format(".TH URIEL 1 \"\" \"uriel {}\" \"User Commands\"\n"
                                   ".SH NAME\nuriel \\- derive correct programs by refinement\n"
                                   ".SH SYNOPSIS\n.B uriel\n.I COMMAND\n[\\fIARGUMENT\\fR...]\n"
                                   ".SH DESCRIPTION\n{}\n.SH COMMANDS\n",
                                   report::version(), roff(description));
    for (const Command& command : commands) {
        page += fmt::format(".SS \"{}\"\n{}.\n", roff(synopsis(command)), roff(command.summary));
        for (const Parameter& parameter : command.parameters) {
            page += entry(parameter);
        }
    }
    return fmt::format("{}.SH EXIT STATUS\n{}\n{}", page, roff(exit_statuses), closing_sections);
}

} // namespace uriel::cli
