#include "cli/core/command.hpp"
#include "cli/core/console.hpp"
#include "cli/verify/proving.hpp"
#include "driver/batch.hpp"
#include "frontend/smtlib/reader.hpp"

#include <fstream>
#include <iostream>
#include <iterator>

#include <fmt/format.h>

namespace uriel::cli {
namespace {

frontend::SourcePtr script_at(const std::string& path, frontend::Diagnostics& errors) {
    if (path.ends_with(".smt2")) {
        return frontend::read_source(path, errors);
    }
    // Under any other name, `read_source` would make its punctuation plain.
    if (path != "-" && !frontend::read_source(path, errors)) {
        return nullptr;
    }
    std::ifstream file(path == "-" ? "" : path, std::ios::binary);
    std::istream& input = path == "-" ? std::cin : file;
    std::string text(frontend::max_file_bytes / 1024, ' ');
    std::string whole;
    while (whole.size() <= frontend::max_file_bytes &&
           input.read(text.data(), std::ssize(text)).gcount() > 0) {
        whole.append(text, 0, static_cast<std::size_t>(input.gcount()));
    }
    if (whole.size() > frontend::max_file_bytes) {
        errors.push_back({path, {}, "the input is larger than 64 MiB"});
        return nullptr;
    }
    return std::make_shared<const frontend::SourceFile>(path, whole, true);
}

/// One line, with each quote doubled.
std::string error_response(const frontend::Diagnostic& error) {
    std::string text;
    for (const char letter : fmt::format("{}:{}:{}: {}", error.file, error.position.line,
                                         error.position.column, error.message)) {
        const bool is_control = static_cast<unsigned char>(letter) < ' ';
        text.append(letter == '"' ? 2 : 1, is_control ? ' ' : letter);
    }
    return "(error \"" + text + "\")\n";
}

const char* answer_to(const report::ItemResult* item) {
    const report::Status status = item != nullptr ? item->status : report::Status::Unproved;
    return status == report::Status::Verified  ? "unsat\n"
           : status == report::Status::Refuted ? "sat\n"
                                               : "unknown\n";
}

Exit run_smt(const Arguments& arguments) {
    driver::Proving proving(proving_options(arguments));
    frontend::Loaded loaded;
    if (const frontend::SourcePtr source = script_at(arguments.text("FILE"), loaded.errors)) {
        loaded = frontend::smtlib::load_script(source);
        loaded.source = source;
    }
    // Each answer is printed as soon as those before it have been.
    std::vector<const char*> answers(loaded.tasks.size());
    std::size_t printed = 0;
    const driver::BatchObserver observer{
        .finished = [&](std::size_t position, const report::ItemResult* item) {
            answers[position] = answer_to(item);
            for (; printed < answers.size() && answers[printed] != nullptr; ++printed) {
                std::cout << answers[printed] << std::flush;
            }
        }};
    report::Report report;
    if (!answers.empty()) {
        report = driver::run_batch(driver::take_jobs(loaded), proving.prover(), observer);
    }
    report.notices.append_range(proving.save());
    report.errors.append_range(loaded.errors);
    for (const std::string& notice : report.notices) {
        print_warning(notice);
    }
    for (const frontend::Diagnostic& error : report.errors) {
        std::cout << error_response(error);
    }
    flush_output();
    return report.internal_error   ? Exit::InternalError
           : report.errors.empty() ? Exit::Success
                                   : Exit::BadInput;
}

} // namespace

Commands smt_commands() {
    const Parameter file{.name = "FILE",
                         .help = "A script in SMT-LIB 2.6 or TIP, or - for standard input",
                         .required = true};
    return {{"smt", "Answer as an SMT solver does: unsat, sat or unknown",
             joined({{file}, proving_parameters()}), run_smt}};
}

} // namespace uriel::cli
