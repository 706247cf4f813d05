#include "cli/verify/delivery.hpp"

#include "cli/core/console.hpp"
#include "driver/output.hpp"
#include "frontend/load.hpp"
#include "report/text/terminal.hpp"

#include <algorithm>
#include <iostream>
#include <map>
#include <sstream>

#include <unistd.h>

namespace uriel::cli {
namespace {

report::Denied denied_by(const Arguments& arguments) {
    report::Denied denied;
    const std::map<std::string, bool*> kinds = {
        {"axioms", &denied.axioms}, {"warnings", &denied.warnings}, {"holes", &denied.holes}};
    for (const std::string& list : arguments.list("--deny")) {
        std::istringstream words(list + ",");
        for (std::string word; std::getline(words >> std::ws, word, ',');) {
            const auto kind = kinds.find(word);
            if (kind == kinds.end()) {
                throw UsageError("--deny takes axioms, warnings or holes, not '" + word + "'");
            }
            *kind->second = true;
        }
    }
    return denied;
}

} // namespace

std::vector<Parameter> delivery_parameters() {
    Parameter format{"--format", "The kind of report", "FORMAT", "text"};
    for (const report::Format& known : report::formats()) {
        format.choices.emplace_back(known.name);
    }
    return {format,
            {"--output", "Write the report to a file, not to standard output", "FILE"},
            {.name = "--deny",
             .help = "Fail the items that have any of these: axioms,warnings,holes",
             .value = "KINDS",
             .repeats = true}};
}

Delivery::Delivery(const Arguments& arguments)
    : format_(&*std::find_if(
          report::formats().begin(), report::formats().end(),
          [&](const auto& known) { return known.name == arguments.text("--format"); })),
      path_(arguments.text("--output") == "-" ? "" : arguments.text("--output")),
      denied_(denied_by(arguments)) {
    if (frontend::is_input(path_)) {
        throw UsageError("will not write a report to " + path_ + ", which is named like an input");
    }
    if (!path_.empty()) {
        driver::check_writable(path_);
    }
}

bool Delivery::is_console_text() const {
    return path_.empty() && format_->name == "text";
}

void Delivery::write(const report::Report& report) const {
    if (is_console_text()) {
        report::write_text(std::cout, report, style_of(STDOUT_FILENO));
    } else if (path_.empty()) {
        format_->write(std::cout, report);
    } else {
        driver::write_file(path_, [&](std::ostream& out) { format_->write(out, report); });
    }
    flush_output();
}

void print_notices(const report::Report& report) {
    for (const std::string& notice : report.notices) {
        print_warning(notice);
    }
}

Exit deliver(report::Report report, const Delivery& delivery) {
    report::deny(report, delivery.denied());
    print_errors(report.errors);
    print_notices(report);
    delivery.write(report);
    return driver::exit_status(report);
}

} // namespace uriel::cli
