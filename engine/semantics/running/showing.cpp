#include "engine/semantics/running/showing.hpp"

#include "engine/semantics/running/arguments.hpp"

#include <algorithm>
#include <ostream>

#include <fmt/format.h>

namespace uriel::engine::semantics {

namespace {

/// Deeper rules stand at this depth, with their own in brackets.
constexpr std::size_t deepest_shown = 24;
/// A derivation is read by people, and is a line a step.
constexpr std::uint64_t fuel_of_a_trace = 100'000;

void write_rule(const RuleUse& use, std::ostream& out) {
    const std::size_t depth = std::min(use.depth, deepest_shown);
    out << fmt::format("{:>4}  {:{}}{}{} {}{}{}\n", use.line, "", 2 * depth,
                       depth < use.depth ? fmt::format("[{}] ", use.depth) : "", use.rule, use.text,
                       use.changes.empty() ? "" : "  -->  ", to_string(use.changes));
}

Runs runs_of(const Interpreter& code, const logic::Valuation& initial, const RunRequest& request,
             std::ostream& out) {
    RunOptions options;
    options.fuel = request.fuel.value_or(request.trace ? fuel_of_a_trace : options.fuel);
    if (request.all) {
        return code.all(initial, options);
    }
    if (request.trace) {
        options.trace = [&](const RuleUse& use) { write_rule(use, out); };
    }
    return {{code.run(initial, options)}};
}

std::vector<Fault> show(const Runs& found, const Scope& scope, bool numbered, std::ostream& out) {
    const auto finals = std::count_if(found.runs.begin(), found.runs.end(),
                                      [](const Run& run) { return run.ending == Ending::Final; });
    std::vector<Fault> faults;
    std::size_t shown = 0;
    for (const Run& run : found.runs) {
        if (run.ending != Ending::Final) {
            const std::string state = to_string(variables_of(run.state, scope));
            const bool is_brief = !state.empty() && state.size() <= 200;
            faults.push_back(
                {run.fault.line, run.fault.message + (is_brief ? " (at " + state + ")" : "")});
            continue;
        }
        if (numbered) {
            out << fmt::format("-- outcome {} of {}\n", ++shown, finals);
        }
        for (const auto& [name, value] : variables_of(run.state, scope)) {
            out << name << " = " << value << '\n';
        }
    }
    if (!found.sampled.empty()) {
        out << fmt::format("-- there may be more: `{}` is read before it is assigned, and only a "
                           "few of its values were tried\n",
                           found.sampled);
    }
    return faults;
}

} // namespace

std::vector<obligations::NamedValue> variables_of(const logic::Valuation& state,
                                                  const Scope& scope) {
    std::vector<obligations::NamedValue> values;
    for (const logic::Declaration& declared : declared_in(scope, Role::Variable)) {
        if (const auto found = state.find(declared.name); found != state.end()) {
            values.push_back({declared.name.name(), found->second.to_string()});
        }
    }
    return values;
}

std::string to_string(const std::vector<obligations::NamedValue>& values) {
    std::string text;
    for (const auto& [name, value] : values) {
        text += fmt::format("{}{} = {}", text.empty() ? "" : ", ", name, value);
    }
    return text;
}

std::vector<Fault> show_runs(const Interpreter& code, const Scope& scope,
                             const logic::Valuation& initial, const RunRequest& request,
                             std::ostream& out) {
    if (request.times) {
        throw CannotRun("`--times` is for Lucid programs");
    }
    try {
        return show(runs_of(code, initial, request, out), scope, request.all, out);
    } catch (const MissingInput& missing) {
        throw CannotRun(missing_argument(scope, missing.name));
    }
}

} // namespace uriel::engine::semantics
