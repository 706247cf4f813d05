#include "tests/support/verify.hpp"

#include "driver/status.hpp"
#include "report/json/json.hpp"
#include "report/text/diagnostics.hpp"
#include "report/text/terminal.hpp"

#include <algorithm>
#include <regex>
#include <stdexcept>

namespace uriel::tests {
namespace {

std::string errors_of(const report::Report& report) {
    std::string text;
    for (const frontend::Diagnostic& error : report.errors) {
        text += report::to_text(error);
    }
    return text;
}

bool holds(const report::ItemResult& item, const std::string& wanted, const std::string& label) {
    if (wanted == "not verified") {
        return item.status != report::Status::Verified;
    }
    return to_string(item.status) == wanted &&
           (label.empty() ||
            std::any_of(item.steps.begin(), item.steps.end(), [&](const auto& step) {
                return step.label == label && to_string(step.status) == wanted;
            }));
}

} // namespace

report::Report verify_file(const std::string& path, std::vector<std::string> arguments) {
    arguments.insert(arguments.begin(), {"verify", path, "--format", "json", "--no-cache"});
    const Finished finished = run_uriel(arguments, {.seconds = 300});
    if (!finished.out.empty()) {
        report::Report report = report::read_json(finished.out);
        if (finished.status == static_cast<int>(driver::exit_status(report)) &&
            !report.internal_error) {
            return report;
        }
    }
    throw std::runtime_error("uriel ended with status " + std::to_string(finished.status) + ": " +
                             finished.err);
}

report::Report verify_text(std::string_view text, const std::string& name,
                           std::vector<std::string> arguments) {
    const TempFolder folder;
    return verify_file(folder.write(name, text), std::move(arguments));
}

const report::ItemResult& item_named(const report::Report& report, std::string_view name) {
    for (const report::ItemResult& item : report.items) {
        if (item.name == name) {
            return item;
        }
    }
    throw std::runtime_error("no item is named " + std::string(name) + "\n" + errors_of(report));
}

std::vector<std::string> unmet_expectations(const std::string& path) {
    static const std::regex expectation(
        R"(expect (?:error at line (\d+)|([\w.]+): (not verified|verified|incomplete|unproved|refuted|failed)(?: at (\w+))?))");
    const std::string text = frontend::SourceFile(path, read_file(path)).text();
    const report::Report report = verify_file(path);
    std::vector<std::string> unmet;
    bool expects_error = false;
    const std::sregex_iterator first(text.begin(), text.end(), expectation);
    for (auto next = first; next != std::sregex_iterator(); ++next) {
        const std::smatch& match = *next;
        if (match[1].matched) {
            expects_error = true;
            const auto is_there = [&](const auto& error) {
                return error.position.line == std::stoi(match[1]);
            };
            if (std::none_of(report.errors.begin(), report.errors.end(), is_there)) {
                unmet.push_back(match.str() + ", but:\n" + errors_of(report));
            }
        } else if (const auto& item = item_named(report, match.str(2));
                   !holds(item, match[3], match[4])) {
            unmet.push_back(match.str() + ", but:\n" + report::to_text(item));
        }
    }
    const auto warns = [](const report::ItemResult& item) { return !item.warnings.empty(); };
    const bool expects_warning = text.find("expect warning") != std::string::npos;
    if (expects_warning && std::none_of(report.items.begin(), report.items.end(), warns)) {
        unmet.emplace_back("expect warning, but no item has one");
    }
    if (!expects_error && !report.errors.empty()) {
        unmet.push_back(errors_of(report));
    }
    for (const report::ItemResult& item : report.items) {
        if (first == std::sregex_iterator() && !expects_warning &&
            item.status != report::Status::Verified) {
            unmet.push_back(report::to_text(item));
        }
    }
    return unmet;
}

} // namespace uriel::tests
