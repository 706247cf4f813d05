#include "report/json/json.hpp"
#include "report/results/audit.hpp"
#include "report/results/holes.hpp"

#include <cmath>

#include <nlohmann/json.hpp>

namespace uriel::report {
namespace {

using Json = nlohmann::ordered_json;

std::string dump(const Json& json) {
    return json.dump(-1, ' ', false, Json::error_handler_t::replace);
}

double to_microsecond(double seconds) {
    return std::round(seconds * 1e6) / 1e6;
}

template <typename Entry>
Json array_of(const std::vector<Entry>& entries, Json (*convert)(const Entry&)) {
    Json array = Json::array();
    for (const Entry& entry : entries) {
        array.push_back(convert(entry));
    }
    return array;
}

Json error_json(const frontend::Diagnostic& error) {
    return {{"file", error.file},
            {"line", error.position.line},
            {"column", error.position.column},
            {"message", error.message},
            {"source", error.source_line}};
}

Json step_json(const StepResult& step) {
    Json json;
    json["id"] = step.id;
    json["label"] = step.label;
    json["line"] = step.line;
    json["source"] = step.source;
    json["status"] = to_string(step.status);
    json["failure"] = step.failure;
    json["refines"] = step.refines;
    json["depends_on"] = step.depends_on;
    json["tactic"] = step.tactic;
    json["before"] = step.before;
    json["after"] = step.after;
    if (!step.lets.empty()) {
        json["lets"] = step.lets;
    }
    if (!step.proof.empty()) {
        json["proof"] = step.proof;
    }
    return json;
}

Json obligation_json(const ObligationResult& obligation) {
    Json json;
    json["id"] = obligation.id;
    json["step"] = obligation.step;
    json["law"] = obligation.law;
    json["kind"] = obligation.kind;
    json["formula"] = obligation.formula;
    json["status"] = to_string(obligation.status);
    json["by"] = obligation.by;
    json["cached"] = obligation.cached;
    json["seconds"] = to_microsecond(obligation.seconds);
    json["conjunct"] = obligation.conjunct;
    json["counterexample"] = Json::object();
    for (const auto& [name, value] : obligation.counterexample) {
        json["counterexample"][name] = value;
    }
    json["notes"] = obligation.notes;
    json["depends_on"] = obligation.depends_on;
    json["oracles"] = obligation.oracles;
    if (obligation.line > 0) {
        json["line"] = obligation.line;
        json["source"] = obligation.source;
    }
    if (obligation.recorded != Recorded::Nothing) {
        json["recorded"] = to_string(obligation.recorded);
    }
    return json;
}

Json fact_json(const FactResult& fact) {
    return {{"id", fact.id},
            {"kind", fact.kind},
            {"name", fact.name},
            {"statement", fact.statement},
            {"status", to_string(fact.status)},
            {"trusted", fact.trusted},
            {"depends_on", fact.depends_on},
            {"oracles", fact.oracles}};
}

Json hole_json(const engine::Hole& hole) {
    return {{"kind", to_string(hole.kind)}, {"file", hole.file},   {"line", hole.line},
            {"column", hole.column},        {"begin", hole.begin}, {"end", hole.end},
            {"filling", hole.filling},      {"steps", hole.steps}};
}

Json audit_json(const Audit& audit) {
    Json json = {{"contradicted", Json::array()}};
    for (const Audit::Contradiction& contradiction : audit.contradictions) {
        json["contradicted"].push_back(contradiction.goal->id);
    }
    for (const auto& [recorded, row] : audit.counts) {
        json[std::string(to_string(recorded))] = {
            {"proved", row.proved}, {"refuted", row.refuted}, {"unproved", row.unproved}};
    }
    return json;
}

Json shard_json(const Shard& shard) {
    return {{"index", shard.index},
            {"count", shard.count},
            {"inputs", shard.inputs},
            {"total_items", shard.total_items},
            {"positions", shard.positions}};
}

} // namespace

std::string to_json(const ItemResult& item) {
    Json json;
    json["id"] = item.id;
    json["file"] = item.file;
    json["kind"] = item.kind;
    json["name"] = item.name;
    json["line"] = item.line;
    json["status"] = to_string(item.status);
    json["program"] = item.program;
    json["incomplete"] = item.incomplete;
    json["warnings"] = item.warnings;
    json["steps"] = array_of(item.steps, step_json);
    json["obligations"] = array_of(item.obligations, obligation_json);
    json["facts"] = array_of(item.facts, fact_json);
    if (!item.holes.empty()) {
        json["holes"] = array_of(item.holes, hole_json);
    }
    if (item.total_steps > 0) {
        json["total_steps"] = item.total_steps;
    }
    return dump(json);
}

void write_json(std::ostream& out, const Report& report) {
    Json head = {{"version", json_version},
                 {"status", overall_status(report)},
                 {"errors", array_of(report.errors, error_json)},
                 {"internal_error", report.internal_error},
                 {"notices", report.notices},
                 {"solver_queries", report.solver_queries},
                 {"seconds", to_microsecond(report.seconds)}};
    if (report.shard) {
        head["shard"] = shard_json(*report.shard);
    }
    if (report.partial) {
        head["partial"] = true;
    }
    if (const Audit audit(report); !audit.counts.empty()) {
        head["audit"] = audit_json(audit);
    }
    // The items follow one by one, so that a large report is never in memory twice.
    std::string opening = dump(head);
    opening.pop_back();
    out << opening << ",\"items\":[";
    for (const ItemResult& item : report.items) {
        out << (&item == report.items.data() ? "\n" : ",\n") << to_json(item);
    }
    out << "\n]}\n";
}

} // namespace uriel::report
