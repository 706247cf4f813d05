#include "ide/fill/fill.hpp"

#include "cli/core/console.hpp"
#include "cli/verify/proving.hpp"
#include "driver/output.hpp"
#include "frontend/source/encoding.hpp"
#include "ide/editing/line_ends.hpp"

#include <algorithm>
#include <fstream>
#include <iostream>
#include <iterator>

#include <fmt/format.h>

namespace uriel::cli {
namespace {

std::string bytes_in(const std::string& path) {
    std::ifstream file(path, std::ios::binary);
    return {std::istreambuf_iterator<char>(file), {}};
}

std::vector<driver::Job> jobs_to_fill(const ide::editing::Document& document,
                                      const Arguments& arguments) {
    std::vector<driver::Job> jobs = document.jobs();
    const std::vector<std::string> only = arguments.list("--only");
    const auto name_of = [](const driver::Job& job) { return job.task.name; };
    for (const std::string& name : only) {
        if (!std::ranges::contains(jobs, name, name_of)) {
            throw UsageError(
                fmt::format("--only: {} has no item `{}`", document.source().path(), name));
        }
    }
    std::erase_if(jobs, [&](const driver::Job& job) {
        return !only.empty() && !std::ranges::contains(only, job.task.name);
    });
    return jobs;
}

Exit run_fill(const Arguments& arguments) {
    const std::string path = arguments.text("FILE");
    if (frontend::extension_of(path) != ".angel") {
        throw UsageError("only an .angel file has holes to fill");
    }
    if (frontend::Diagnostics errors; !frontend::read_source(path, errors)) {
        print_errors(errors);
        return Exit::BadInput;
    }
    if (arguments.has("--write")) {
        driver::check_writable(path);
    }
    const std::string bytes = bytes_in(path);
    const std::string written = frontend::decode(bytes);
    const ide::editing::Document document(path, written, {});
    if (!document.module().errors.empty()) {
        print_errors(document.module().errors);
        return Exit::BadInput;
    }
    driver::Proving proving(proving_options(arguments));
    const report::Report report =
        driver::run_batch(jobs_to_fill(document, arguments), proving.prover());
    proving.save();
    if (!report.errors.empty()) {
        print_errors(report.errors);
        return Exit::BadInput;
    }
    std::vector<engine::Hole> holes;
    for (const report::ItemResult& item : report.items) {
        holes.append_range(item.holes);
    }
    const ide::fill::Filled result = ide::fill::filled(document, written, holes);
    if (!arguments.has("--write")) {
        std::cout << result.text;
    } else if (bytes_in(path) != bytes) {
        throw UsageError(path + " changed during the search, so it is left as it is");
    } else if (result.written > 0) {
        driver::write_file(path, [&](std::ostream& out) {
            out << ide::editing::with_line_ends_of(bytes, result.text);
        });
    }
    flush_output();
    print_errors(result.left);
    return result.left.empty() ? Exit::Success : Exit::NotVerified;
}

} // namespace

Commands fill_commands() {
    const std::vector<Parameter> own = {
        {.name = "FILE", .help = "An .angel file", .required = true},
        {"--write", "Save it in place, and print nothing"},
        {.name = "--only", .help = "Fill only this item", .value = "NAME", .repeats = true}};
    return {{"fill", "Print a file with its holes filled, and `auto` replaced by its steps",
             joined({own, proving_parameters()}), run_fill}};
}

} // namespace uriel::cli
