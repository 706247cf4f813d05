#include "report/json/json.hpp"
#include "report/results/audit.hpp"
#include "report/results/holes.hpp"

#include <nlohmann/json.hpp>

namespace uriel::report {
namespace {

using Json = nlohmann::ordered_json;

constexpr int deepest_nesting = 16;

template <typename Kind> Kind named(const Json& json, std::initializer_list<Kind> kinds) {
    const auto name = json.get<std::string>();
    for (const Kind kind : kinds) {
        if (to_string(kind) == name) {
            return kind;
        }
    }
    throw MalformedReport("unknown status '" + name + "'");
}

Status status_of(const Json& json) {
    return named(json.at("status"), {Status::Failed, Status::Refuted, Status::Unproved,
                                     Status::Skipped, Status::Incomplete, Status::Verified});
}

Outcome outcome_of(const Json& json) {
    return named(json.at("status"), {Outcome::Unproved, Outcome::Refuted, Outcome::Proved});
}

template <typename Entry>
std::vector<Entry> each(const Json& array, Entry (*convert)(const Json&)) {
    std::vector<Entry> entries;
    for (const Json& entry : array.get_ref<const Json::array_t&>()) {
        entries.push_back(convert(entry));
    }
    return entries;
}

frontend::Diagnostic read_error(const Json& json) {
    frontend::Diagnostic error;
    json.at("file").get_to(error.file);
    json.at("line").get_to(error.position.line);
    json.at("column").get_to(error.position.column);
    json.at("message").get_to(error.message);
    json.at("source").get_to(error.source_line);
    return error;
}

StepResult read_step(const Json& json) {
    StepResult step{.status = status_of(json)};
    json.at("id").get_to(step.id);
    json.at("label").get_to(step.label);
    json.at("line").get_to(step.line);
    json.at("source").get_to(step.source);
    json.at("failure").get_to(step.failure);
    json.at("refines").get_to(step.refines);
    json.at("depends_on").get_to(step.depends_on);
    json.at("tactic").get_to(step.tactic);
    json.at("before").get_to(step.before);
    json.at("after").get_to(step.after);
    step.lets = json.value("lets", step.lets);
    step.proof = json.value("proof", step.proof);
    return step;
}

ObligationResult read_obligation(const Json& json) {
    ObligationResult obligation{.status = outcome_of(json)};
    json.at("id").get_to(obligation.id);
    json.at("step").get_to(obligation.step);
    json.at("law").get_to(obligation.law);
    json.at("kind").get_to(obligation.kind);
    json.at("formula").get_to(obligation.formula);
    json.at("by").get_to(obligation.by);
    json.at("cached").get_to(obligation.cached);
    json.at("seconds").get_to(obligation.seconds);
    json.at("conjunct").get_to(obligation.conjunct);
    for (const auto& [name, value] : json.at("counterexample").get_ref<const Json::object_t&>()) {
        obligation.counterexample.push_back({name, value.get<std::string>()});
    }
    json.at("notes").get_to(obligation.notes);
    json.at("depends_on").get_to(obligation.depends_on);
    obligation.oracles = json.value("oracles", obligation.oracles); // 0.1 wrote none
    obligation.line = json.value("line", obligation.line);
    obligation.source = json.value("source", obligation.source);
    if (json.contains("recorded")) {
        obligation.recorded =
            named(json.at("recorded"), {Recorded::Automatic, Recorded::Interactive,
                                        Recorded::Proved, Recorded::Reviewed, Recorded::Open});
    }
    return obligation;
}

FactResult read_fact(const Json& json) {
    FactResult fact{.status = outcome_of(json)};
    json.at("id").get_to(fact.id);
    json.at("kind").get_to(fact.kind);
    json.at("name").get_to(fact.name);
    json.at("statement").get_to(fact.statement);
    json.at("trusted").get_to(fact.trusted);
    json.at("depends_on").get_to(fact.depends_on);
    fact.oracles = json.value("oracles", fact.oracles);
    return fact;
}

engine::Hole read_hole(const Json& json) {
    const std::optional<engine::HoleKind> kind =
        hole_kind_named(json.at("kind").get<std::string>());
    if (!kind) {
        throw MalformedReport("a hole's kind is " + json.at("kind").dump());
    }
    engine::Hole hole{*kind};
    json.at("file").get_to(hole.file);
    json.at("line").get_to(hole.line);
    json.at("column").get_to(hole.column);
    json.at("begin").get_to(hole.begin);
    json.at("end").get_to(hole.end);
    json.at("filling").get_to(hole.filling);
    json.at("steps").get_to(hole.steps);
    return hole;
}

ItemResult read_item(const Json& json) {
    ItemResult item{.status = status_of(json)};
    json.at("id").get_to(item.id);
    json.at("file").get_to(item.file);
    json.at("kind").get_to(item.kind);
    json.at("name").get_to(item.name);
    json.at("line").get_to(item.line);
    json.at("program").get_to(item.program);
    json.at("incomplete").get_to(item.incomplete);
    json.at("warnings").get_to(item.warnings);
    item.steps = each(json.at("steps"), read_step);
    item.obligations = each(json.at("obligations"), read_obligation);
    item.facts = each(json.at("facts"), read_fact);
    item.holes = each(json.value("holes", Json::array()), read_hole);
    item.total_steps = json.value("total_steps", item.total_steps);
    return item;
}

Shard read_shard(const Json& json) {
    Shard shard;
    json.at("index").get_to(shard.index);
    json.at("count").get_to(shard.count);
    json.at("inputs").get_to(shard.inputs);
    json.at("total_items").get_to(shard.total_items);
    json.at("positions").get_to(shard.positions);
    return shard;
}

Report read_report(const Json& json) {
    if (json.at("version") != json_version) {
        throw MalformedReport("its version is " + json.at("version").dump() + ", not " +
                              std::to_string(json_version));
    }
    Report report;
    report.errors = each(json.at("errors"), read_error);
    report.items = each(json.at("items"), read_item);
    json.at("internal_error").get_to(report.internal_error);
    json.at("notices").get_to(report.notices);
    json.at("solver_queries").get_to(report.solver_queries);
    json.at("seconds").get_to(report.seconds);
    report.partial = json.value("partial", false);
    if (json.contains("shard")) {
        report.shard = read_shard(json.at("shard"));
    }
    if (json.at("status").get<std::string>() != overall_status(report)) {
        throw MalformedReport("its status disagrees with its items");
    }
    return report;
}

/// Copying or printing a value recurses, so depth is bounded before the text is parsed.
void check_nesting(std::string_view text) {
    int depth = 0;
    bool quoted = false;
    for (std::size_t i = 0; i < text.size(); ++i) {
        if (text[i] == '\\') {
            ++i;
        } else if (text[i] == '"') {
            quoted = !quoted;
        } else if (!quoted && (text[i] == ']' || text[i] == '}')) {
            --depth;
        } else if (!quoted && (text[i] == '[' || text[i] == '{') && ++depth > deepest_nesting) {
            throw MalformedReport("it is nested too deeply");
        }
    }
}

} // namespace

Report read_json(std::string_view text) {
    check_nesting(text);
    try {
        return read_report(Json::parse(text));
    } catch (const Json::exception& fault) {
        const std::string_view message = fault.what(); // "[json.exception.NAME] sentence"
        throw MalformedReport(std::string(message.substr(message.find("] ") + 2)));
    }
}

} // namespace uriel::report
