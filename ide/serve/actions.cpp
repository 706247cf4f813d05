#include "ide/serve/actions.hpp"

#include "driver/status.hpp"
#include "engine/inference/planning/planner.hpp"
#include "engine/items/executable.hpp"
#include "frontend/source/encoding.hpp"
#include "ide/extract/extract.hpp"
#include "ide/format/format.hpp"
#include "ide/revise/revise.hpp"
#include "ide/serve/items.hpp"

#include <map>
#include <ranges>
#include <sstream>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace uriel::ide::serve {
namespace {

/// The item with code that has this key, or this name.
std::optional<driver::Job> job_asked_for(const editing::Document& document,
                                         const nlohmann::json& request) {
    const std::string wanted = request.at("item");
    const std::vector<driver::Job> jobs = document.jobs_with_parts();
    for (const auto& [job, key] : std::views::zip(jobs, keys_of(document, jobs))) {
        if ((key == wanted || job.task.name == wanted) &&
            (job.task.executable || job.task.name.contains('.'))) {
            return job;
        }
    }
    return std::nullopt;
}

std::shared_ptr<const engine::Development> development_asked_for(const editing::Document& document,
                                                                 const nlohmann::json& request) {
    const std::optional<driver::Job> job = job_asked_for(document, request);
    const frontend::angel::NamedItem* item = job ? document.item_of(*job) : nullptr;
    if (item == nullptr || !item->as<engine::Development>()) {
        throw driver::UsageError(request.at("item").get<std::string>() +
                                 " is missing, is in error, or takes no steps");
    }
    return item->as<engine::Development>();
}

template <class Value>
Value choice_in(const nlohmann::json& request, const std::string& field,
                const std::map<std::string, Value>& choices) {
    const auto found = choices.find(request.at(field).get<std::string>());
    if (found == choices.end()) {
        throw driver::UsageError(request.at(field).dump() + " is no choice for `" + field + "`");
    }
    return found->second;
}

nlohmann::json run(const editing::Document& document, const nlohmann::json& request,
                   obligations::Prover& prover) {
    const std::optional<driver::Job> job = job_asked_for(document, request);
    if (!job || !job->task.executable) {
        throw engine::CannotRun(request.at("item").get<std::string>() + " has no code to run");
    }
    engine::RunRequest wanted;
    for (const auto& [variable, value] :
         request.at("inputs").get<std::map<std::string, std::string>>()) {
        wanted.arguments.push_back({variable, frontend::plain_punctuation(value)});
    }
    std::ostringstream state;
    nlohmann::json faults = nlohmann::json::array();
    for (const engine::Fault& fault : job->task.executable(prover)->run(wanted, state)) {
        faults.push_back((fault.line == 0 ? "" : "line " + std::to_string(fault.line) + ": ") +
                         fault.message);
    }
    return {{"state", state.str()}, {"faults", faults}};
}

nlohmann::json make_tactic(const editing::Document& document, const nlohmann::json& request,
                           obligations::Prover& prover) {
    const extract::Extraction made = extract::extract(
        document, request.at("text").get<std::string>(),
        {request.at("item"), request.at("first"), request.at("last"), request.at("name")}, prover);
    return {{"definition", made.definition}, {"call", made.step}, {"text", made.text}};
}

nlohmann::json revise_step(const editing::Document& document, const nlohmann::json& request,
                           obligations::Prover& prover) {
    using enum revise::Stranded;
    revise::Revision revision{
        .step = request.at("step"),
        .stranded = choice_in<revise::Stranded>(
            request, "stranded",
            {{"remove", Removed}, {"comment", CommentedOut}, {"leave", Left}})};
    if (request.contains("tactic")) {
        revision.replacement = {request.at("label"), request.at("tactic")};
    }
    const revise::Revised revised =
        revise::revise(document, request.at("text").get<std::string>(),
                       *development_asked_for(document, request), revision, prover);
    return {{"text", revised.text}, {"stranded", revised.stranded}};
}

nlohmann::json find_target(const editing::Document& document, const nlohmann::json& request,
                           obligations::Prover& prover) {
    return target_of_step(*development_asked_for(document, request), request.at("step"), prover);
}

/// A `target` counts as the page's do: the open specifications, and then the larger parts.
nlohmann::json suggest(const editing::Document& document, const nlohmann::json& request,
                       obligations::Prover& prover) {
    const auto development = development_asked_for(document, request);
    if (!development->search.is_allowed) {
        throw driver::UsageError("this exercise allows no search, so no step is suggested");
    }
    const auto open = engine::open_specifications(engine::derive(*development, prover).program,
                                                  development->scope);
    if (open.empty()) {
        throw driver::UsageError("no specification is left to refine");
    }
    const std::size_t asked = request.at("target");
    const std::size_t target = asked < open.size() ? asked : 0;
    engine::inference::Budget budget(prover);
    std::vector<std::string> notes;
    const auto plan = engine::inference::plan_derivation(open[target].scope, open[target].statement,
                                                         budget, notes);
    nlohmann::json steps = nlohmann::json::array();
    for (const std::string& step : plan ? plan->steps : std::vector<std::string>()) {
        steps.push_back(target == 0 ? step : fmt::format("at {} {}", target + 1, step));
    }
    return {{"steps", steps}, {"notes", notes}};
}

nlohmann::json format_text(const editing::Document& document, const nlohmann::json& request,
                           obligations::Prover& /*prover*/) {
    using enum format::Spelling;
    const auto spelling = choice_in<format::Spelling>(
        request, "spelling", {{"as written", AsWritten}, {"ascii", Ascii}, {"math", Math}});
    try {
        return {{"text",
                 format::formatted(document.source().path(), request.at("text").get<std::string>(),
                                   spelling, document.options())}};
    } catch (const format::CannotFormat& refusal) {
        throw driver::UsageError(
            fmt::format("Not formatted. Line {}: {}", refusal.position.line, refusal.what()));
    }
}

} // namespace

Action action_of(const std::string& name) {
    static const std::map<std::string, Action> actions = {{"run", run},
                                                          {"extract", make_tactic},
                                                          {"revise", revise_step},
                                                          {"target", find_target},
                                                          {"suggest", suggest},
                                                          {"format", format_text}};
    const auto found = actions.find(name);
    return found == actions.end() ? nullptr : found->second;
}

} // namespace uriel::ide::serve
