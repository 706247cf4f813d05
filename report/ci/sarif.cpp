#include "report/ci/sarif.hpp"

#include "report/results/findings.hpp"
#include "report/version.hpp"

#include <algorithm>
#include <array>
#include <cctype>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

namespace uriel::report {
namespace {

using Json = nlohmann::ordered_json;

struct Rule {
    std::string_view id;
    std::string_view level;
    std::string_view meaning;
};

constexpr std::array<Rule, 7> rules = {{
    {"error", "error", "The input cannot be read or checked."},
    {"failed", "error", "A step's tactic has no outcome, or a rule is malformed."},
    {"refuted", "error", "An obligation has a confirmed counterexample."},
    {"unproved", "error", "An obligation, or something that it leans on, is undecided."},
    {"incomplete", "warning", "All is proved, but the program is not yet code."},
    {"warning", "warning", "The item may not mean what was intended."},
    {"trusted", "note", "The item leans on facts that are taken with no proof."},
}};

std::string uri_of(const std::string& path) {
    std::string uri = path.starts_with('/') ? "file://" : "";
    for (const char letter : path.starts_with("./") ? path.substr(2) : path) {
        const auto byte = static_cast<unsigned char>(letter);
        const bool plain = std::isalnum(byte) != 0 ||
                           std::string_view("/-._~").find(letter) != std::string_view::npos;
        uri += plain ? std::string(1, letter) : fmt::format("%{:02X}", byte);
    }
    return uri;
}

/// SARIF reads `[text](target)` in a message as a link; arrays and frames are full of brackets.
Json message_of(std::string_view text) {
    std::string plain;
    for (const char letter : text) {
        if (letter == '(' && plain.ends_with(']')) {
            plain += ' ';
        }
        plain += letter;
    }
    return {{"text", plain}};
}

Json result_of(std::string_view rule_id, const std::string& file, frontend::Position position,
               std::string_view message) {
    const auto* rule = std::find_if(rules.begin(), rules.end(),
                                    [&](const Rule& known) { return known.id == rule_id; });
    rule = rule == rules.end() ? rules.data() : rule;
    Json result = {{"ruleId", rule->id},
                   {"ruleIndex", rule - rules.data()},
                   {"level", rule->level},
                   {"message", message_of(message)}};
    if (!file.empty()) {
        Json& location = result["locations"][0]["physicalLocation"];
        location["artifactLocation"]["uri"] = uri_of(file);
        location["region"]["startLine"] = std::max(position.line, 1);
        location["region"]["startColumn"] = std::max(position.column, 1);
    }
    return result;
}

void add_results(Json& results, const ItemResult& item) {
    for (const Finding& finding : findings_of(item)) {
        results.push_back(
            result_of(to_string(finding.status), item.file, {finding.line, 1}, to_string(finding)));
        results.back()["partialFingerprints"]["urielId/v1"] = finding.id;
    }
    for (const std::string& warning : item.warnings) {
        results.push_back(
            result_of("warning", item.file, {item.line, 1}, item.name + ": " + warning));
    }
    if (const auto trusted = trusted_by(item); !trusted.empty()) {
        results.push_back(
            result_of("trusted", item.file, {item.line, 1},
                      fmt::format("{} trusts {}", item.name, fmt::join(trusted, ", "))));
    }
}

Json driver() {
    Json tool = {{"name", "uriel"}, {"version", version()}};
    for (const Rule& rule : rules) {
        Json entry = {{"id", rule.id}};
        for (const char* field : {"shortDescription", "fullDescription", "help"}) {
            entry[field]["text"] = rule.meaning;
        }
        entry["defaultConfiguration"]["level"] = rule.level;
        tool["rules"].push_back(std::move(entry));
    }
    return tool;
}

Json invocation(const Report& report) {
    Json notifications = Json::array();
    for (const std::string& notice : report.notices) {
        notifications.push_back({{"level", "warning"}, {"message", message_of(notice)}});
    }
    return {{"executionSuccessful", report.errors.empty()},
            {"toolExecutionNotifications", notifications}};
}

} // namespace

void write_sarif(std::ostream& out, const Report& report) {
    Json log = {{"$schema", "https://json.schemastore.org/sarif-2.1.0.json"}, {"version", "2.1.0"}};
    Json& run = log["runs"][0];
    run["tool"]["driver"] = driver();
    run["invocations"][0] = invocation(report);
    run["columnKind"] = "unicodeCodePoints";
    Json& results = run["results"] = Json::array();
    for (const frontend::Diagnostic& error : report.errors) {
        results.push_back(result_of("error", error.file, error.position, error.message));
    }
    for (const ItemResult& item : report.items) {
        add_results(results, item);
    }
    out << log.dump(2, ' ', false, Json::error_handler_t::replace) << '\n';
}

} // namespace uriel::report
