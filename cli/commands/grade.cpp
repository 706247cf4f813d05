#include "cli/core/console.hpp"
#include "cli/verify/proving.hpp"
#include "driver/grading/grading.hpp"
#include "driver/inputs.hpp"
#include "driver/output.hpp"
#include "frontend/angel/file_reader.hpp"
#include "ide/editing/workers.hpp"
#include "logic/deep_stack.hpp"

#include <algorithm>
#include <atomic>
#include <filesystem>
#include <iostream>
#include <set>

#include <fmt/format.h>

// Each row is worked out by a worker process, so a submission that crashes it, or never ends, costs
// only that row.
namespace uriel::cli {
namespace {

using driver::Grade;
using frontend::angel::canonical_path;

/// The files that were named, whether they are there or not, and those in the folders.
std::vector<std::string> submissions_in(const std::vector<std::string>& paths,
                                        const driver::Sheet& sheet) {
    std::vector<std::string> all;
    for (const std::string& path : paths) {
        std::error_code ignored;
        frontend::Diagnostics errors;
        std::vector<std::string> found{path};
        if (std::filesystem::is_directory(path, ignored)) {
            found = driver::find_files_in(path, errors);
            std::erase_if(found, [&](const std::string& file) {
                return frontend::extension_of(file) != ".angel" || sheet.holds(file);
            });
        }
        for (const frontend::Diagnostic& error : errors) {
            found.push_back(error.file);
        }
        all.append_range(found.empty() ? std::vector{path} : found);
    }
    std::set<std::string> seen;
    std::erase_if(all, [&](const std::string& path) { return !seen.insert(path).second; });
    return all;
}

/// A file that a submission imports, and that answers nothing, is a part of that submission.
void drop_imported_files(std::vector<Grade>& grades, const std::vector<std::string>& named) {
    std::set<std::string> imported;
    for (const Grade& grade : grades) {
        if (grade.has_solutions) {
            imported.insert_range(grade.imports);
        }
    }
    std::erase_if(grades, [&](const Grade& grade) {
        return !grade.has_solutions && imported.contains(canonical_path(grade.file)) &&
               !std::ranges::contains(named, grade.file);
    });
}

/// A request is the exercise's number and the submission's path, whose bytes are written in hex.
std::string request_for(const std::string& submission, std::size_t exercise) {
    std::string request = std::to_string(exercise) + ' ';
    for (const unsigned char byte : submission) {
        request += fmt::format("{:02x}", byte);
    }
    return request;
}

Grade answer(const std::string& request, const driver::Sheet& sheet, obligations::Prover& prover) {
    constexpr int hexadecimal = 16;
    std::string submission;
    for (std::size_t at = request.find(' ') + 1; at < request.size(); at += 2) {
        submission += static_cast<char>(std::stoi(request.substr(at, 2), nullptr, hexadecimal));
    }
    return sheet.grade(submission, std::stoul(request), prover);
}

Grade graded(const std::string& submission, std::size_t exercise, const driver::Sheet& sheet,
             ide::editing::Workers& workers, double limit) {
    Grade grade = sheet.blank(submission, exercise);
    const smt::Deadline deadline = smt::deadline_after(limit);
    bool is_answered = false;
    try {
        workers.ask(
            request_for(submission, exercise),
            [&](const std::string& record) {
                grade = Grade::from_record(record);
                is_answered = true;
            },
            [&] { return !is_answered && smt::seconds_until(deadline) <= 0; });
        if (!is_answered) {
            grade.status = "unproved";
            grade.reason = fmt::format("it was not checked within {} s (--limit)", limit);
        }
    } catch (const std::runtime_error& fault) {
        grade.reason = fault.what();
    }
    grade.file = submission;
    return grade;
}

Exit run_grade(const Arguments& arguments) {
    driver::ProvingOptions options = proving_options(arguments);
    const std::size_t jobs = options.jobs > 0 ? options.jobs : driver::processors();
    options.jobs = 1;
    const double limit =
        arguments.number("--limit", driver::shortest_timeout, driver::longest_timeout);
    const driver::Sheet sheet(arguments.text("EXERCISE"));
    if (!sheet.errors().empty()) {
        print_errors(sheet.errors());
        return Exit::BadInput;
    }
    if (ide::editing::is_worker()) {
        ide::editing::work(options, [&](const std::string& request, ide::editing::Checker& checker,
                                        const ide::editing::Say& say, const auto& /*abandoned*/) {
            say(answer(request, sheet, checker.prover()).to_record());
        });
        return Exit::Success;
    }
    if (arguments.has("--output")) {
        driver::check_writable(arguments.text("--output"));
    }
    const std::vector<std::string> submissions = submissions_in(arguments.list("PATH"), sheet);
    std::vector<Grade> grades(submissions.size() * sheet.size());
    ide::editing::Workers workers(options);
    std::atomic<std::size_t> next = 0;
    logic::with_deep_stack(
        [&] {
            for (std::size_t row = next++; row < grades.size(); row = next++) {
                grades[row] = graded(submissions[row / sheet.size()], row % sheet.size(), sheet,
                                     workers, limit);
            }
        },
        std::min(jobs, ide::editing::most_busy_workers));
    drop_imported_files(grades, arguments.list("PATH"));

    const auto write = [&](std::ostream& out) {
        driver::write_grades(out, grades, arguments.text("--format"));
    };
    arguments.has("--output") ? driver::write_file(arguments.text("--output"), write)
                              : write(std::cout);
    const auto is_verified = [](const Grade& grade) { return grade.status == "verified"; };
    return std::ranges::all_of(grades, is_verified) ? Exit::Success : Exit::NotVerified;
}

} // namespace

Commands grade_commands() {
    const std::vector<Parameter> own = {
        {.name = "EXERCISE", .help = "The teacher's file of exercises", .required = true},
        {.name = "PATH",
         .help = "Submissions, or folders of them",
         .required = true,
         .repeats = true},
        {"--format", "The format of the grades", "NAME", "text", {"text", "csv", "json", "junit"}},
        {"--output", "Write the grades to this file", "FILE"},
        {"--limit", "The time allowed for one solution", "SECONDS", "60"}};
    return {
        {"grade", "Mark solutions to exercises", joined({own, proving_parameters()}), run_grade}};
}

} // namespace uriel::cli
