#include "engine/lucid/run/scenarios.hpp"

#include "engine/lucid/encoding/unrolling.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/function.hpp"
#include "logic/terms/substitute.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>

namespace uriel::engine::lucid {
namespace {

using logic::Op;
using logic::Term;
using logic::Terms;
using logic::Value;
using obligations::FactKind;

constexpr std::uint64_t fuel_for_assumptions = 50'000;
constexpr int draws_for_a_scenario = 20;
constexpr int shrinking_tries = 300;
constexpr double share_of_budget = 0.05;

std::vector<obligations::FactPtr> definitions(const Program& program) {
    std::vector<obligations::FactPtr> facts = program.surroundings.facts;
    std::erase_if(facts, [](const auto& fact) { return fact->kind != FactKind::Definition; });
    return facts;
}

logic::Type innermost(logic::Type type) {
    return type.is(logic::TypeKind::Array) ? innermost(type.element()) : type;
}

/// A run must meet every axiom but those that speak only of declared types that it has no use for.
bool bears_on_runs(const Program& program, Term axiom) {
    Terms texts{axiom};
    for (const logic::Function* function : logic::functions_reached(Terms{axiom})) {
        texts.push_back(function->body);
    }
    bool has_types = false;
    bool has_members = false;
    const auto note = [&](logic::Type type) {
        const auto shares = [&](const Stream& each) {
            return innermost(each.type) == innermost(type);
        };
        if (innermost(type).is(logic::TypeKind::Declared)) {
            has_types = true;
            has_members = has_members || std::ranges::any_of(program.streams, shares);
        }
    };
    logic::visit(texts, [&](Term part) {
        note(part.type());
        return !has_members;
    });
    return has_members || !has_types || !constants_in({axiom}).empty();
}

std::vector<bool> read_later(const Program& program) {
    std::vector<bool> read(program.streams.size());
    for (const Stream& stream : program.streams) {
        for (const Id operand : stream.operands) {
            read[operand] = read[operand] || stream.form != Form::First;
        }
    }
    for (const Assertion& assertion : program.assertions) {
        read[assertion.statement] = true;
    }
    return read;
}

std::string_view without(std::string_view text, std::string_view suffix) {
    text = text.substr(0, text.find_last_not_of(' ') + 1);
    return text.ends_with(suffix) ? text.substr(0, text.size() - suffix.size()) : "";
}

} // namespace

std::optional<History> parse_history(std::string_view text, logic::Type type) {
    if (std::optional<Value> constant = semantics::parse_value(text, type)) {
        return History{{std::move(*constant)}};
    }
    const std::string_view start = without(without(without(text, "]"), "..."), ",");
    const std::optional<Value> list = semantics::parse_value(
        start.empty() ? std::string(text) : std::string(start) + "]", logic::Type::array(type));
    if (!list || list->items().empty()) {
        return std::nullopt;
    }
    History history{{list->items().begin(), list->items().end()}};
    if (const std::size_t count = history.values.size();
        !start.empty() && count > 1 && type.is_numeric()) {
        history.step = history.values[count - 1].number() - history.values[count - 2].number();
    }
    return history;
}

std::string to_string(const History& history) {
    std::vector<Value> values = history.values;
    if (!history.step.is_zero()) {
        values.push_back(history.at(static_cast<Time>(values.size())));
        const std::string list = Value::array(std::move(values)).to_string();
        return list.substr(0, list.size() - 1) + ", ...]";
    }
    while (values.size() > 1 && values.back() == values[values.size() - 2]) {
        values.pop_back();
    }
    return values.size() == 1 ? values[0].to_string() : Value::array(std::move(values)).to_string();
}

std::vector<obligations::NamedValue> describe(const Program& program, const Scenario& scenario,
                                              std::vector<Id> roots) {
    const std::vector<Id> cone = program.cone(roots);
    std::vector<obligations::NamedValue> values;
    for (const logic::Declaration& constant : program.constants_of(cone)) {
        values.push_back({constant.name.name(), scenario.constants.at(constant.name).to_string()});
    }
    for (const Id input : program.inputs) {
        if (std::ranges::count(cone, input) > 0) {
            values.push_back({program[input].name, to_string(scenario.inputs.at(input))});
        }
    }
    return values;
}

Evaluator::Oracle oracle_of(const Program& program, obligations::Prover& prover) {
    const auto judge = std::make_shared<semantics::Judge>(prover, definitions(program));
    return [judge](Term formula, const logic::Valuation& all) {
        logic::Valuation needed = all;
        std::erase_if(needed, [&](const auto& entry) {
            return !entry.first.is(Op::Constant) && !logic::occurs(entry.first, formula);
        });
        return judge->holds(formula, needed);
    };
}

/// An assumption has no recurrence in it, so each delay in it puts off its settling by one step.
Time settling_time(const Program& program, const Scenario& scenario, Id assumption) {
    const std::vector<Id> cone = program.cone({assumption});
    std::size_t longest = 0;
    for (const auto& entry : scenario.inputs) {
        longest = std::max(longest, entry.second.values.size());
    }
    const std::size_t delays = program.count(cone, Form::Fby) + program.count(cone, Form::Hitherto);
    return program[assumption].traits.quiescent ? 0 : static_cast<Time>(longest + delays);
}

Scenarios::Scenarios(const Program& program, std::vector<Id> assumptions,
                     obligations::Prover& prover, HistoryShape shape, std::uint64_t seed)
    : program_(program), assumptions_(std::move(assumptions)), prover_(prover), shape_(shape),
      read_later_(read_later(program)), oracle_(oracle_of(program, prover)),
      inputs_(space(), prover, seed) {}

int Scenarios::length_of(Id input) const {
    return read_later_[input] ? shape_.length : 1;
}

/// Without a time, the step.
Term Scenarios::cell(Id input, std::optional<int> time) const {
    return logic::variable(program_[input].name + "@" + (time ? std::to_string(*time) : "step"),
                           program_[input].type);
}

Term Scenarios::history_at(Id input, Time time) const {
    const int last = length_of(input) - 1;
    if (time <= last || !shape_.has_step || !program_[input].type.is_numeric()) {
        return cell(input, static_cast<int>(std::min<Time>(time, last)));
    }
    return logic::plus(cell(input, last),
                       logic::times(logic::numeral(time - last), cell(input, std::nullopt)));
}

semantics::InputSpace Scenarios::space() const {
    const Surroundings& file = program_.surroundings;
    semantics::InputSpace found{file.constants, file.context, definitions(program_)};
    for (const obligations::FactPtr& fact : file.facts) {
        if (fact->kind == FactKind::Axiom && bears_on_runs(program_, fact->statement)) {
            found.conditions.push_back(fact->statement);
        }
    }
    for (const Id input : program_.inputs) {
        const logic::Domain domain(program_[input].type);
        for (int time = 0; time < length_of(input); ++time) {
            found.names.push_back({cell(input, time), domain});
        }
        if (shape_.has_step && domain.type().is_numeric()) {
            found.names.push_back({cell(input, std::nullopt), domain});
        }
    }
    const Terms assumed = conditions(found.name_terms());
    found.conditions.insert(found.conditions.end(), assumed.begin(), assumed.end());
    Terms written = file.context;
    for (const Stream& stream : program_.streams) {
        written.push_back(stream.term);
    }
    logic::visit(written, [&](Term part) {
        if (part.is(Op::Numeral)) {
            found.landmarks.push_back(part.number());
        }
        return true;
    });
    return found;
}

/// What the assumptions say of the first values. It only guides the draws: `admits` decides.
Terms Scenarios::conditions(const Terms& names) const {
    Unrolling unrolling(program_, {.every_loop_ends_by = shape_.length});
    Terms formulas;
    for (const Id assumption : assumptions_) {
        const int times = program_[assumption].traits.quiescent ? 1 : shape_.length + 1;
        for (int time = 0; time < times; ++time) {
            formulas.push_back(unrolling.at(assumption, unrolling.runs()[0].start + time).yes);
        }
    }
    logic::Substitution histories;
    for (const InputCell& read : unrolling.inputs()) {
        histories.emplace(read.name, history_at(read.input, *read.time.number().to_int64()));
    }
    for (Term& formula : formulas) {
        formula = logic::substitute(formula, histories);
    }
    std::erase_if(formulas, [&](Term formula) {
        return formula.contains(Op::Symbol) ||
               std::ranges::any_of(logic::free_names(formula),
                                   [&](Term name) { return std::ranges::count(names, name) == 0; });
    });
    return formulas;
}

Scenario Scenarios::scenario_of(const logic::Valuation& values) const {
    Scenario scenario;
    for (const logic::Declaration& constant : program_.surroundings.constants) {
        scenario.constants.emplace(constant.name, values.at(constant.name));
    }
    for (const Id input : program_.inputs) {
        History& history = scenario.inputs[input];
        for (int time = 0; time < length_of(input); ++time) {
            history.values.push_back(values.at(cell(input, time)));
        }
        if (const auto step = values.find(cell(input, std::nullopt)); step != values.end()) {
            history.step = step->second.number();
        }
    }
    return scenario;
}

bool Scenarios::admits(const Scenario& scenario) {
    Evaluator evaluator(program_, scenario, fuel_for_assumptions, oracle_);
    const bool has_step = std::ranges::any_of(
        scenario.inputs, [](const auto& entry) { return !entry.second.step.is_zero(); });
    return std::ranges::all_of(assumptions_, [&](Id assumption) {
        const Time last = settling_time(program_, scenario, assumption);
        for (Time time = 0; time <= last; ++time) {
            if (!evaluator.at(assumption, time).is(true)) {
                return false;
            }
        }
        return !has_step || program_[assumption].traits.quiescent ||
               always_holds(assumption, scenario);
    });
}

/// Histories with a step never settle, so that the assumption holds of them takes a proof.
bool Scenarios::always_holds(Id assumption, const Scenario& scenario) {
    Unrolling unrolling(program_, {.lookback = 2});
    const Term goal = unrolling.at(assumption, unrolling.arbitrary(0, 2)).yes;
    Terms given = unrolling.constraints();
    Terms members;
    for (const InputCell& read : unrolling.inputs()) {
        const History& history = scenario.inputs.at(read.input);
        const auto last = static_cast<Time>(history.values.size()) - 1;
        for (Time time = 0; time < last; ++time) {
            given.push_back(
                logic::implies(logic::equal(read.time, logic::numeral(time)),
                               semantics::has_value(read.name, history.at(time), members)));
        }
        const Term growth = logic::times(logic::numeral(history.step),
                                         logic::minus(read.time, logic::numeral(last)));
        const Term level = history.step.is_zero() ? read.name : logic::minus(read.name, growth);
        given.push_back(logic::implies(logic::at_most(logic::numeral(last), read.time),
                                       semantics::has_value(level, history.at(last), members)));
    }
    for (const logic::Declaration& constant : program_.surroundings.constants) {
        given.push_back(
            semantics::has_value(constant.name, scenario.constants.at(constant.name), members));
    }
    const obligations::Obligation claim{logic::implies(logic::conjunction(given), goal),
                                        semantics::distinct(members), definitions(program_)};
    return semantics::attempt_soundly(prover_, claim, share_of_budget).outcome ==
           obligations::Outcome::Proved;
}

std::optional<Scenario>
Scenarios::first_admitted(const std::function<std::optional<logic::Valuation>()>& draw) {
    for (int draws = 0; draws < draws_for_a_scenario; ++draws) {
        std::optional<logic::Valuation> values = draw();
        if (!values) {
            break;
        }
        if (Scenario scenario = scenario_of(*values); admits(scenario)) {
            last_ = std::move(*values);
            return scenario;
        }
    }
    return std::nullopt;
}

std::optional<Scenario> Scenarios::next_by_chance() {
    return first_admitted([&] { return inputs_.next_by_chance(); });
}

std::optional<Scenario> Scenarios::next() {
    return first_admitted([&] { return inputs_.next(); });
}

std::optional<Scenario> Scenarios::complete(const std::vector<obligations::NamedValue>& values) {
    return complete_from({.counterexample = values});
}

std::optional<Scenario> Scenarios::complete_from(const obligations::Verdict& refutation) {
    return first_admitted([&] {
        std::optional<logic::Valuation> completed;
        for (int draws = 0; !completed && draws < draws_for_a_scenario; ++draws) {
            completed = inputs_.complete_from(refutation);
        }
        return completed;
    });
}

void Scenarios::shrink(const std::function<bool(const Scenario&)>& fails) {
    int tries = 0;
    inputs_.shrink(last_, [&](const logic::Valuation& values) {
        const Scenario scenario = scenario_of(values);
        return ++tries <= shrinking_tries && admits(scenario) && fails(scenario);
    });
}

} // namespace uriel::engine::lucid
