#include "report/ci/sarif.hpp"

#include "report/results/findings.hpp"
#include "report/version.hpp"

#include <algorithm>
#include <array>
#include <cctype>
#include <map>

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <nlohmann/json.hpp>

namespace uriel::report {
namespace {

using Json = nlohmann::ordered_json;

/// GitHub refuses a whole run that has more than 25,000.
constexpr std::size_t most_results = 20'000;

struct Rule {
    std::string_view id;
    std::string_view level;
    std::string_view meaning;
};

/// The gravest first.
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

/// SARIF reads `[text](target)` in a message as a link, and `{0}` as a placeholder. Formulas are
/// full of brackets and braces.
Json message_of(std::string_view text) {
    std::string plain;
    for (const char letter : text) {
        if (letter == '(' && plain.ends_with(']')) {
            plain += ' ';
        }
        plain.append(letter == '{' || letter == '}' ? 2 : 1, letter);
    }
    return {{"text", plain}};
}

struct Result {
    const Rule* rule;
    std::string file;
    frontend::Position position;
    std::string message;
    std::string fingerprint;
};

const Rule* rule_named(std::string_view id) {
    const auto* rule = std::ranges::find(rules, id, &Rule::id);
    return rule == rules.end() ? rules.data() : rule;
}

std::vector<Result> results_of(const Report& report) {
    std::vector<Result> results;
    for (const frontend::Diagnostic& error : report.errors) {
        results.push_back({rule_named("error"), error.file, error.position, error.message});
    }
    for (const ItemResult& item : report.items) {
        for (const Finding& finding : findings_of(item)) {
            results.push_back({rule_named(to_string(finding.status)),
                               item.file,
                               {finding.line, 1},
                               to_string(finding),
                               finding.id});
        }
        for (const std::string& warning : item.warnings) {
            results.push_back(
                {rule_named("warning"), item.file, {item.line, 1}, item.name + ": " + warning});
        }
        if (const auto trusted = trusted_by(item); !trusted.empty()) {
            results.push_back({rule_named("trusted"),
                               item.file,
                               {item.line, 1},
                               fmt::format("{} trusts {}", item.name, fmt::join(trusted, ", "))});
        }
    }
    return results;
}

/// How many results of each rule fit, when the gravest go first.
std::map<const Rule*, std::size_t> quotas_for(const std::vector<Result>& results) {
    std::map<const Rule*, std::size_t> quotas;
    for (const Result& result : results) {
        quotas[result.rule] += result.file.empty() ? 0 : 1;
    }
    std::size_t room = most_results;
    for (auto& [rule, quota] : quotas) {
        quota = std::min(quota, room);
        room -= quota;
    }
    return quotas;
}

Json json_of(const Result& result) {
    Json json = {{"ruleId", result.rule->id},
                 {"ruleIndex", result.rule - rules.data()},
                 {"level", result.rule->level},
                 {"message", message_of(result.message)}};
    Json& location = json["locations"][0]["physicalLocation"];
    location["artifactLocation"]["uri"] = uri_of(result.file);
    location["region"]["startLine"] = std::max(result.position.line, 1);
    location["region"]["startColumn"] = std::max(result.position.column, 1);
    if (!result.fingerprint.empty()) {
        json["partialFingerprints"]["urielId/v1"] = result.fingerprint;
    }
    return json;
}

Json notification(std::string_view level, std::string_view message) {
    return {{"level", level}, {"message", message_of(message)}};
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

} // namespace

void write_sarif(std::ostream& out, const Report& report) {
    Json notifications = Json::array();
    for (const std::string& notice : report.notices) {
        notifications.push_back(notification("warning", notice));
    }
    const std::vector<Result> all = results_of(report);
    std::map<const Rule*, std::size_t> quotas = quotas_for(all);
    Json results = Json::array();
    std::size_t left_out = 0;
    for (const Result& result : all) {
        if (result.file.empty()) { // a result must have a location, so this is about the run
            notifications.push_back(notification(result.rule->level, result.message));
        } else if (std::size_t& quota = quotas[result.rule]; quota > 0) {
            --quota;
            results.push_back(json_of(result));
        } else {
            ++left_out;
        }
    }
    if (left_out > 0) {
        notifications.push_back(notification(
            "warning", fmt::format("only the {} gravest results are listed, and {} left out; "
                                   "--format json has all",
                                   most_results, left_out)));
    }
    Json log = {{"$schema", "https://json.schemastore.org/sarif-2.1.0.json"}, {"version", "2.1.0"}};
    Json& run = log["runs"][0];
    run["tool"]["driver"] = driver();
    run["invocations"][0] = {{"executionSuccessful", report.errors.empty() && !report.partial},
                             {"toolExecutionNotifications", std::move(notifications)}};
    run["columnKind"] = "unicodeCodePoints";
    run["results"] = std::move(results);
    out << log.dump(2, ' ', false, Json::error_handler_t::replace) << '\n';
}

} // namespace uriel::report
