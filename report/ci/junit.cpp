#include "report/ci/junit.hpp"

#include "report/text/diagnostics.hpp"
#include "report/text/terminal.hpp"

#include <algorithm>
#include <filesystem>
#include <map>

#include <fmt/core.h>
#include <pugixml.hpp>

namespace uriel::report {
namespace {

struct Suite {
    std::vector<const ItemResult*> items;
    std::vector<const frontend::Diagnostic*> errors;
};

struct Totals {
    std::size_t tests = 0;
    std::size_t failures = 0;
    std::size_t errors = 0;
    double seconds = 0;
};

void set(pugi::xml_node node, const char* name, std::string_view value) {
    node.append_attribute(name) = printable(value).c_str();
}

void set_totals(pugi::xml_node node, const Totals& totals) {
    set(node, "tests", std::to_string(totals.tests));
    set(node, "failures", std::to_string(totals.failures));
    set(node, "errors", std::to_string(totals.errors));
    set(node, "time", fmt::format("{:.3f}", totals.seconds));
}

/// CI servers split a class name at its dots, into packages and a class: "proofs.first.division".
std::string class_name_of(const std::string& file) {
    std::string name;
    std::filesystem::path path = std::filesystem::path(file).lexically_normal().relative_path();
    for (const auto& part : path.replace_extension()) {
        std::string word = part.string();
        if (!word.empty() && word != "." && word != "..") {
            std::ranges::replace(word, '.', '_');
            name += (name.empty() ? "" : ".") + word;
        }
    }
    return name.empty() ? "uriel" : name;
}

pugi::xml_node add_case(pugi::xml_node suite, const std::string& file, const std::string& name,
                        double seconds) {
    const pugi::xml_node test = suite.append_child("testcase");
    set(test, "name", name);
    set(test, "classname", class_name_of(file));
    if (!file.empty()) {
        set(test, "file", file);
    }
    set(test, "time", fmt::format("{:.3f}", seconds));
    return test;
}

void add_item(pugi::xml_node suite, const ItemResult& item, Totals& totals) {
    double seconds = 0;
    for (const ObligationResult& owed : item.obligations) {
        seconds += owed.seconds;
    }
    // The id tells apart items of one name, which CI servers would otherwise fold into one.
    const bool has_usual_id = item.id.starts_with(item.file + ":");
    pugi::xml_node test = add_case(
        suite, item.file, has_usual_id ? item.id.substr(item.file.size() + 1) : item.name, seconds);
    totals.seconds += seconds;
    if (item.status != Status::Verified) {
        ++totals.failures;
        const pugi::xml_node failure = test.append_child("failure");
        set(failure, "type", to_string(item.status));
        set(failure, "message",
            fmt::format("{}: {} {}", to_string(item.status), item.kind, item.name));
        failure.text() = to_text(item).c_str();
    } else if (!item.warnings.empty() || !trusted_by(item).empty()) {
        test.append_child("system-out").text() = to_text(item).c_str();
    }
}

void add_error(pugi::xml_node suite, const frontend::Diagnostic& error) {
    const std::string name =
        fmt::format("line {}, column {}", error.position.line, error.position.column);
    const pugi::xml_node fault = add_case(suite, error.file, name, 0).append_child("error");
    set(fault, "type", "error");
    set(fault, "message", error.message);
    fault.text() = to_text(error).c_str();
}

Totals add_suite(pugi::xml_node root, const std::string& file, const Suite& suite) {
    const pugi::xml_node node = root.append_child("testsuite");
    Totals totals{.tests = suite.items.size() + suite.errors.size(), .errors = suite.errors.size()};
    for (const frontend::Diagnostic* error : suite.errors) {
        add_error(node, *error);
    }
    for (const ItemResult* item : suite.items) {
        add_item(node, *item, totals);
    }
    set(node, "name", file.empty() ? "uriel" : file);
    set_totals(node, totals);
    set(node, "skipped", "0");
    return totals;
}

} // namespace

void write_junit(std::ostream& out, const Report& report) {
    std::map<std::string, Suite> suites;
    for (const ItemResult& item : report.items) {
        suites[item.file].items.push_back(&item);
    }
    for (const frontend::Diagnostic& error : report.errors) {
        suites[error.file].errors.push_back(&error);
    }
    const frontend::Diagnostic interruption{.message = "partial report: the run was interrupted"};
    if (report.partial) { // or a server would take the tests that ran for all of them
        suites[""].errors.push_back(&interruption);
    }
    pugi::xml_document document;
    const pugi::xml_node declaration = document.append_child(pugi::node_declaration);
    set(declaration, "version", "1.0");
    set(declaration, "encoding", "UTF-8");
    const pugi::xml_node root = document.append_child("testsuites");
    Totals all{.seconds = report.seconds};
    for (const auto& [file, suite] : suites) {
        const Totals totals = add_suite(root, file, suite);
        all.tests += totals.tests;
        all.failures += totals.failures;
        all.errors += totals.errors;
    }
    set(root, "name", "uriel");
    set_totals(root, all);
    document.save(out, "  ", pugi::format_default, pugi::encoding_utf8);
}

} // namespace uriel::report
