// Private to uriel: not installed.
#pragma once

#include "cli/core/command.hpp"
#include "report/formats.hpp"

#include <string>
#include <vector>

namespace uriel::cli {

/// `--format` and `--output`.
std::vector<Parameter> delivery_parameters();

/// Where a report goes, and in which format.
class Delivery {
public:
    /// Throws `UsageError` when the output cannot be written.
    explicit Delivery(const Arguments& arguments);

    /// Whether it is text for standard output, which can be shown item by item.
    [[nodiscard]] bool is_console_text() const;
    void write(const report::Report& report) const;

private:
    const report::Format* format_;
    std::string path_;
};

void print_notices(const report::Report& report);

/// Prints the errors and the notices, and writes the report.
Exit deliver(const report::Report& report, const Delivery& delivery);

} // namespace uriel::cli
