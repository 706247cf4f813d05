// Grades as text, CSV, JSON and JUnit.
#include "driver/grading/grading.hpp"
#include "report/ci/junit.hpp"
#include "report/text/style.hpp"

#include <algorithm>
#include <ranges>

#include <fmt/format.h>
#include <nlohmann/json.hpp>

namespace uriel::driver {
namespace {

using Json = nlohmann::ordered_json;

std::string dumped(const Json& json, int indent) {
    return json.dump(indent, ' ', false, Json::error_handler_t::replace);
}

Json as_number(double marks) {
    const auto whole = static_cast<std::int64_t>(marks);
    return static_cast<double>(whole) == marks ? Json(whole) : Json(marks);
}

Json row_of(const Grade& grade) {
    return {{"file", grade.file},
            {"exercise", grade.exercise},
            {"status", grade.status},
            {"marks", as_number(grade.marks)},
            {"out_of", as_number(grade.out_of)},
            {"reason", grade.reason}};
}

std::string on_one_line(std::string text) {
    std::ranges::replace_if(
        text, [](char letter) { return letter == '\n' || letter == '\r' || letter == '\t'; }, ' ');
    return report::printable(text);
}

/// A spreadsheet would take a cell that begins with a sign for a formula.
std::string cell(const std::string& text) {
    std::string shown = on_one_line(text);
    const std::size_t first = shown.find_first_not_of(' ');
    if (first != std::string::npos && std::string_view("=+-@").contains(shown[first])) {
        shown.insert(0, "'");
    }
    if (shown.find_first_of(",;\"") == std::string::npos) {
        return shown;
    }
    std::string quoted = "\"";
    for (const char letter : shown) {
        quoted.append(letter == '"' ? 2 : 1, letter);
    }
    return quoted + '"';
}

void write_csv(std::ostream& out, std::span<const Grade> grades) {
    out << "file,exercise,status,marks,reason\n";
    for (const Grade& grade : grades) {
        out << fmt::format("{},{},{},{},{}\n", cell(grade.file), cell(grade.exercise), grade.status,
                           grade.marks, cell(grade.reason));
    }
}

void write_text(std::ostream& out, std::span<const Grade> grades) {
    std::size_t submissions = 0;
    std::size_t complete = 0;
    const auto same_file = [](const Grade& a, const Grade& b) { return a.file == b.file; };
    for (const auto rows : grades | std::views::chunk_by(same_file)) {
        for (const Grade& grade : rows) {
            out << on_one_line(fmt::format("{}: {}: {}, {} of {}{}{}", grade.file, grade.exercise,
                                           grade.status, grade.marks, grade.out_of,
                                           grade.reason.empty() ? "" : ": ", grade.reason))
                << '\n';
        }
        ++submissions;
        complete +=
            std::ranges::all_of(rows, [](const Grade& each) { return each.status == "verified"; })
                ? 1
                : 0;
    }
    out << fmt::format("\n{} submission{}: {} with every exercise verified.\n", submissions,
                       submissions == 1 ? "" : "s", complete);
}

/// As a report with an item for each row, which has the reason in place of its steps.
report::Report as_report(std::span<const Grade> grades) {
    using report::Status;
    report::Report all;
    for (const Grade& grade : grades) {
        report::ItemResult& item =
            all.items.emplace_back(report::ItemResult{.file = grade.file,
                                                      .kind = "solution",
                                                      .name = grade.exercise,
                                                      .line = 1,
                                                      .status = Status::Failed,
                                                      .incomplete = grade.reason});
        for (const Status status :
             {Status::Refuted, Status::Unproved, Status::Incomplete, Status::Verified}) {
            item.status = grade.status == to_string(status) ? status : item.status;
        }
    }
    return all;
}

} // namespace

std::string Grade::to_record() const {
    Json record = row_of(*this);
    record["imports"] = imports;
    record["has_solutions"] = has_solutions;
    return dumped(record, -1);
}

Grade Grade::from_record(const std::string& record) {
    const Json read = Json::parse(record);
    return {read.at("file"),   read.at("exercise"), read.at("status"),  read.at("marks"),
            read.at("out_of"), read.at("reason"),   read.at("imports"), read.at("has_solutions")};
}

void write_grades(std::ostream& out, std::span<const Grade> grades, std::string_view format) {
    if (format == "csv") {
        write_csv(out, grades);
    } else if (format == "junit") {
        report::write_junit(out, as_report(grades));
    } else if (format == "json") {
        Json rows = Json::array();
        std::ranges::transform(grades, std::back_inserter(rows), row_of);
        out << dumped({{"version", 1}, {"grades", rows}}, 2) << '\n';
    } else {
        write_text(out, grades);
    }
}

} // namespace uriel::driver
