// Private to uriel: not installed.
#pragma once

#include "cli/core/command.hpp"
#include "report/denial/denial.hpp"
#include "report/formats.hpp"

#include <string>
#include <vector>

namespace uriel::cli {

/// `--format`, `--output` and `--deny`.
std::vector<Parameter> delivery_parameters();

/// Where a report goes, in which format, and what is to fail in it.
class Delivery {
public:
    /// Throws `UsageError` when the output cannot be written.
    explicit Delivery(const Arguments& arguments);

    /// Whether it is text for standard output, which can be shown item by item.
    [[nodiscard]] bool is_console_text() const;
    void write(const report::Report& report) const;
    [[nodiscard]] report::Denied denied() const { return denied_; }

private:
    const report::Format* format_;
    std::string path_;
    report::Denied denied_;
};

void print_notices(const report::Report& report);

/// Fails what is denied, prints the errors and the notices, and writes the report.
Exit deliver(report::Report report, const Delivery& delivery);

} // namespace uriel::cli
