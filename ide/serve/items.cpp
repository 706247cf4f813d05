#include "ide/serve/items.hpp"

#include "driver/status.hpp"
#include "engine/lucid/program/program.hpp"
#include "engine/program/names.hpp"
#include "engine/program/printer.hpp"
#include "engine/semantics/equivalence/equivalence.hpp"
#include "engine/semantics/running/contract.hpp"
#include "ide/editing/fit.hpp"

#include <algorithm>
#include <map>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

namespace uriel::ide::serve {
namespace {

using editing::Rule;
using engine::Form;
using engine::Program;
using nlohmann::ordered_json;

/// Each target lists what fits it, so a program with very many is offered only its first.
constexpr std::size_t most_targets = 200;

ordered_json target(const std::string& at, const std::string& title,
                    const std::vector<Program>& programs, const std::vector<Rule>& rules) {
    ordered_json fits = ordered_json::array();
    for (const Rule& rule : rules) {
        if (std::ranges::any_of(programs, std::bind_front(editing::could_fit, std::cref(rule)))) {
            fits.push_back(fmt::format("{} {}", rule.keyword(), rule.name));
        }
    }
    return {{"at", at}, {"title", title}, {"fits", fits}};
}

/// A long specification has its postcondition on a line of its own.
std::string parted(std::string text, const Program& specification) {
    constexpr std::size_t longest_line = 44;
    const std::string tail = ", " + logic::to_string(specification.post()) + "]";
    if (text.size() > longest_line && text.ends_with(tail)) {
        text[text.size() - tail.size() + 1] = '\n';
    }
    return text;
}

ordered_json input(const std::string& name, const std::string& type) {
    return {{"name", name}, {"type", type}};
}

ordered_json inputs_in(const engine::Scope& scope) {
    ordered_json inputs = ordered_json::array();
    for (const engine::Meaning* meaning : scope.visible()) {
        if (meaning->hidden_by.empty() && meaning->role != engine::Role::LogicalConstant) {
            inputs.push_back(input(meaning->name, logic::to_string(meaning->declaration.domain)));
        }
    }
    return inputs;
}

ordered_json inputs_in(const engine::lucid::Program& program) {
    ordered_json inputs = ordered_json::array();
    for (const logic::Declaration& constant : program.surroundings.constants) {
        inputs.push_back(input(constant.name.name(), logic::to_string(constant.domain)));
    }
    for (const engine::lucid::Id stream : program.inputs) {
        inputs.push_back(input(program[stream].name,
                               program[stream].type.to_string() + ", or a list of values in turn"));
    }
    return inputs;
}

} // namespace

std::vector<std::string> keys_of(const editing::Document& document,
                                 const std::vector<driver::Job>& jobs) {
    std::vector<std::string> keys;
    std::map<std::string, std::size_t> seen;
    for (const driver::Job& job : jobs) {
        const frontend::angel::NamedItem* item = document.item_of(job);
        const std::string key = (item != nullptr ? item->kind : "") + " " + job.task.name;
        const std::size_t count = ++seen[key];
        keys.push_back(count == 1 ? key : fmt::format("{} {}", key, count));
    }
    return keys;
}

ordered_json choices_in(const Program& program, const engine::Development& development) {
    const std::vector<Rule> rules = editing::rules_in(development.names);
    const engine::Listing listing = engine::to_listing(program);
    const auto open = engine::open_specifications(program, development.scope);
    ordered_json pieces = ordered_json::array();
    ordered_json targets = ordered_json::array();
    std::size_t printed = 0;
    for (std::size_t i = 0; i < std::min(open.size(), most_targets); ++i) {
        const auto [begin, end] = listing.specifications.at(i);
        pieces.push_back({{"text", listing.text.substr(printed, begin - printed)}});
        pieces.push_back(
            {{"text", parted(listing.text.substr(begin, end - begin), open[i].statement)},
             {"target", i}});
        targets.push_back(
            target(i == 0 ? "" : fmt::format("at {}", i + 1), "", {open[i].statement}, rules));
        printed = end;
    }
    pieces.push_back({{"text", listing.text.substr(printed)}});
    targets.push_back(target("at program", "the whole program", {program}, rules));
    engine::visit(program, [&](const Program& part) {
        if (part.is(Form::ProcBlock)) {
            targets.push_back(target("at proc " + part.name(), "procedure " + part.name(),
                                     {part, part.body()}, rules));
        }
        return part.contains(Form::ProcBlock);
    });
    return {{"pieces", pieces}, {"targets", targets}};
}

ordered_json target_of_step(const engine::Development& development, std::size_t step,
                            obligations::Prover& prover) {
    const engine::Derived derived = engine::derive(development, prover, {.steps = true});
    if (step >= derived.steps.size()) {
        throw driver::UsageError(fmt::format("step {} is not reached", step + 1));
    }
    std::vector<Program> programs = {derived.steps[step].before};
    if (development.steps[step].focus.on == engine::Focus::On::Procedure &&
        programs[0].is(Form::ProcBlock)) {
        programs.push_back(derived.steps[step].before.body());
    }
    return target("", "", programs, editing::rules_in(development.names));
}

ordered_json inputs_of(const frontend::angel::NamedItem* item) {
    if (item == nullptr) {
        return ordered_json::array();
    }
    if (const auto development = item->as<engine::Development>()) {
        return inputs_in(development->scope);
    }
    if (const auto triple = item->as<engine::semantics::Contract>()) {
        return inputs_in(triple->scope);
    }
    if (const auto equivalence = item->as<engine::semantics::Equivalence>()) {
        return inputs_in(equivalence->scope);
    }
    const auto lucid = item->as<engine::lucid::Program>();
    return lucid ? inputs_in(*lucid) : ordered_json::array();
}

} // namespace uriel::ide::serve
