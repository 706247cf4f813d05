#include "engine/modules/simulation.hpp"

#include "engine/laws/calculus/interface.hpp"
#include "engine/laws/calculus/one_point.hpp"
#include "engine/semantics/code/analysis.hpp"

#include <algorithm>
#include <ranges>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::engine {
namespace {

using logic::Term;
using logic::Terms;
using logic::Valuation;

/// After so many, a sequence ends at the first call that evaluation cannot follow.
constexpr int most_questions = 400;
constexpr int cost_of_no_answer = 100;
constexpr double share_of_a_question = 0.1;

/// Gives their values to the unknowns that the formula's equations fix, and takes those out.
void evaluate_equations(Declarations& unknowns, Term formula, Valuation& values) {
    const auto is_found = [&](const logic::Declaration& unknown) {
        return std::ranges::any_of(logic::conjuncts(formula), [&](Term conjunct) {
            const std::optional<logic::Value> value =
                calculus::value_fixed_by(conjunct, unknown.name).and_then([&](Term term) {
                    return semantics::value_of(term, values);
                });
            return value && values.emplace(unknown.name, *value).second;
        });
    };
    while (std::erase_if(unknowns, is_found) > 0) {
    }
}

std::string values_of(const Terms& names, const Valuation& values) {
    std::vector<std::string> shown;
    for (const Term name : names) {
        if (const auto found = values.find(name); found != values.end()) {
            shown.push_back(fmt::format("{} = {}", name.name(), found->second.to_string()));
        }
    }
    return fmt::format("{}", fmt::join(shown, ", "));
}

semantics::RunOptions by_chance(semantics::ValueSource& source, std::uint64_t fuel) {
    semantics::RunOptions options{fuel};
    options.choose = [&source](std::size_t alternatives) {
        return source.dice().below(alternatives);
    };
    options.starting_values = [&source](const logic::Domain& domain) {
        const std::optional<logic::Value> drawn = source.draw(domain, {});
        return drawn ? std::vector{*drawn} : semantics::a_few_values(domain);
    };
    return options;
}

} // namespace

Simulation::Simulation(ImplementationPtr implementation, const std::string& file,
                       obligations::Prover& prover)
    : implementation_(std::move(implementation)), prover_(prover),
      linked_(link(implementation_, file, prover)), judge_(prover, linked_.with.scope.facts()) {
    const ModuleInterface& module = *implementation_->module;
    const std::shared_ptr<const Built> built = implementation_->item->built(prover);
    const Terms all = names_of(variables_of(with_those_used({&implementation_->module, 1})));
    add_part("initially", Program::specification(all, Term(), module.initially), {},
             linked_.with.start, {}, built->bodies[0].code.line());
    for (const ProcedurePtr& procedure : module.procedures) {
        const Declarations parameters = declarations_of(procedure->parameters);
        const Program main =
            Program::call(linked_.procedures[parts_.size() - 1]->name, names_of(parameters));
        add_part(unqualified(procedure->name), procedure->introduced,
                 results_among(procedure->parameters, main.arguments()), main, parameters,
                 built->bodies[parts_.size()].code.line());
    }
    used_.push_back(linked_.with.coupling);
    used_.push_back(calculus::lie_in_their_types(linked_.with.state));
    used_.push_back(calculus::lie_in_their_types(linked_.with.abstract));
    space_ = semantics::input_space(linked_.with.scope, Term(), used_);
}

void Simulation::add_part(std::string name, const Program& specification, Terms results,
                          const Program& main, const Declarations& parameters, int line) {
    Terms from;
    Terms to;
    for (const auto& [variable, linked] : linked_.abstract_names) {
        from.push_back(variable);
        to.push_back(linked);
    }
    const Program with_invariant = Program::specification(
        specification.frame(), specification.pre(),
        logic::both(specification.post(), implementation_->module->invariant));
    const Program code = linked_.with.with_procedures(main);
    const Scope scope =
        linked_.with.scope.with_variables(linked_.with.state).with_variables(parameters);
    parts_.push_back({std::move(name),
                      rename(with_invariant, from, to),
                      std::move(results),
                      line,
                      {code, scope}});
    used_.append_range(semantics::terms_in(Program::sequence({specification, code})));
}

Simulation::Outcome Simulation::start(State& state, semantics::ValueSource& source,
                                      std::uint64_t fuel) {
    Valuation values = state.values;
    for (const logic::Declaration& variable : linked_.with.state) {
        const std::optional<logic::Value> value = source.draw(variable.domain, values);
        if (!value) {
            return Outcome::Undecided;
        }
        values.emplace(variable.name, *value);
    }
    return run(parts_[0], state, std::move(values), source, fuel);
}

Simulation::Outcome Simulation::call(State& state, const PlannedCall& planned,
                                     semantics::ValueSource& source, std::uint64_t fuel) {
    const Part& part = parts_[planned.procedure + 1];
    Valuation values = state.values;
    Term allowed;
    for (const Parameter& parameter : procedures()[planned.procedure]->parameters) {
        if (parameter.is_input()) {
            values.insert_or_assign(parameter.name(), planned.arguments.at(parameter.name()));
            allowed = logic::both(allowed, parameter.declaration.domain.contains(parameter.name()));
        }
    }
    return judge_.holds(logic::both(allowed, part.specification.pre()), values) == true
               ? run(part, state, std::move(values), source, fuel)
               : Outcome::NotCalled;
}

Simulation::Outcome Simulation::run(const Part& part, State& state, Valuation values,
                                    semantics::ValueSource& source, std::uint64_t fuel) {
    const semantics::Run ran = part.code.run(values, by_chance(source, fuel));
    if (ran.ending != semantics::Ending::Final) {
        state.fault = {ran.fault.line, fmt::format("in `{}`, {}", part.name, ran.fault.message)};
        return ran.ending == semantics::Ending::GivenUp ? Outcome::Undecided : Outcome::Disagrees;
    }
    Valuation next = ran.state;
    for (const auto& [name, value] : values) {
        if (name.is(logic::Op::Variable)) {
            next.emplace(logic::initial_of(name), value);
        }
    }
    const Outcome outcome = follow(part, state, next);
    std::erase_if(next, [&](const auto& entry) {
        const Term name = entry.first;
        return !name.is(logic::Op::Constant) && !is_among(name, names_of(linked_.with.state)) &&
               !is_among(name, names_of(linked_.with.abstract));
    });
    state.values = std::move(next);
    return outcome;
}

Simulation::Outcome Simulation::follow(const Part& part, State& state, Valuation& values) {
    const Terms visible = names_of(linked_.visible);
    const std::string before = values_of(visible, values);
    Declarations changed;
    Declarations between; // of refinements in between, and of modules that only the code uses
    for (const logic::Declaration& variable : linked_.with.abstract) {
        const bool is_visible = is_among(variable.name, visible);
        if (!is_visible || is_among(variable.name, part.specification.frame())) {
            (is_visible ? changed : between).push_back(variable);
            values.erase(variable.name);
        }
    }
    const Term post = logic::both(part.specification.post(), calculus::lie_in_their_types(changed));
    const auto fault = [&](std::string_view what) {
        const std::string results = values_of(part.results, values);
        return Fault{part.line,
                     fmt::format("`{}` {}{}{}, {}", part.name, results.empty() ? "ends" : "gives ",
                                 results, before.empty() ? "" : " from " + before, what)};
    };
    evaluate_equations(changed, post, values);
    const bool is_determined = changed.empty();
    if (const std::optional<bool> holds = is_determined ? judge_.holds(post, values) : true;
        holds != true) {
        state.fault = fault("which its module does not allow");
        return holds ? Outcome::Disagrees : Outcome::Undecided;
    }
    if (state.uncoupled) {
        return is_determined ? Outcome::Agrees : Outcome::Undecided;
    }
    changed.append_range(between);
    const std::optional<bool> is_coupled =
        solve(changed, logic::both(post, linked_.with.coupling), values);
    if (is_coupled == false) {
        state.uncoupled = fault(fmt::format("and leaves {}: no abstract state that its "
                                            "module allows is coupled with that",
                                            values_of(names_of(linked_.with.state), values)));
    }
    return is_coupled == true || (is_coupled && is_determined) ? Outcome::Agrees
                                                               : Outcome::Undecided;
}

std::optional<bool> Simulation::solve(const Declarations& unknowns, Term formula,
                                      Valuation& values) {
    formula = logic::both(formula, calculus::lie_in_their_types(unknowns));
    Declarations open = unknowns;
    evaluate_equations(open, formula, values);
    if (open.empty()) {
        return judge_.holds(formula, values);
    }
    if (++questions_ > most_questions) {
        return std::nullopt;
    }
    Terms known(std::from_range, std::views::keys(values));
    std::sort(known.begin(), known.end());
    const obligations::Verdict verdict = semantics::attempt_soundly(
        prover_, {logic::negation(formula), semantics::pinned(known, values), space_.facts},
        share_of_a_question);
    if (verdict.outcome != obligations::Outcome::Refuted) {
        questions_ += verdict.outcome == obligations::Outcome::Proved ? 0 : cost_of_no_answer;
        return verdict.outcome == obligations::Outcome::Proved ? std::optional(false)
                                                               : std::nullopt;
    }
    for (const logic::Declaration& unknown : open) {
        const auto found = verdict.values.find(unknown.name.name());
        const std::vector<logic::Value> some =
            found != verdict.values.end()
                ? std::vector{found->second}
                : semantics::a_few_values(logic::Domain(unknown.name.type()));
        values.emplace(unknown.name, some.at(0));
    }
    return judge_.holds(formula, values) == true ? std::optional(true) : std::nullopt;
}

} // namespace uriel::engine
