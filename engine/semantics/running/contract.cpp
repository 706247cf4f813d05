#include "engine/semantics/running/contract.hpp"

#include "engine/program/code.hpp"
#include "engine/program/ghosts.hpp"
#include "engine/program/names.hpp"
#include "engine/semantics/running/arguments.hpp"
#include "engine/semantics/running/failing_run.hpp"
#include "engine/semantics/running/showing.hpp"
#include "engine/semantics/testing/possibility.hpp"
#include "engine/semantics/watching/monitor.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"
#include "logic/text/printer.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace uriel::engine::semantics {

namespace {

using logic::Term;
using logic::Valuation;

constexpr std::uint64_t fuel_of_a_model = 100'000;
constexpr std::uint64_t fuel_of_a_search = 20'000;
constexpr int runs_of_nondeterministic_code = 8;

/// Takes off the assumptions and logical constants that a specification starts with, and gives its
/// precondition. The constants become inputs: the code must be right for each value that they fit.
Term unwrap(Contract& contract) {
    Term pre;
    Program& rest = contract.specification;
    while (true) {
        std::vector<Program> statements = rest.statements();
        if (rest.is(Form::ConBlock)) {
            contract.scope = contract.scope.inside(rest, 0);
            rest = Program(rest.body());
        } else if (statements.front().is(Form::Assumption)) {
            pre = logic::both(pre, statements.front().pre());
            rest = Program::sequence({statements.begin() + 1, statements.end()});
        } else {
            return logic::both(pre, rest.pre());
        }
    }
}

/// Tests keep the ghosts, which specifications speak of, if they can be run.
Contract runnable(Contract contract) {
    if (why_not_code(contract.code)) {
        contract.code = collected(erased(contract.code, contract.scope));
    }
    return contract;
}

/// Else it must be linked first, and a run would say nothing of what its proof may assume.
bool stands_alone(const Contract& contract) {
    return contract.scope.modules().empty() && free_procedures(contract.code).empty() &&
           free_procedures(contract.specification).empty();
}

InputSpace space_of(Contract& contract) {
    const Term pre = unwrap(contract);
    const Program both = Program::sequence({contract.specification, contract.code});
    return input_space(contract.scope, pre, terms_in(both));
}

/// Makes a run's choices by chance. A copy goes on to make the same ones.
struct Chance {
    ValueSource source;
    bool has_chosen = false;
    Valuation starts; ///< see `add_start`

    RunOptions options(std::uint64_t fuel) {
        RunOptions made{fuel};
        made.choose = [this](std::size_t alternatives) {
            has_chosen = true;
            return source.dice().below(alternatives);
        };
        made.starting_values = [this](const logic::Domain& domain) {
            source.rescale();
            const std::optional<logic::Value> drawn = source.draw(domain, {});
            std::vector<logic::Value> values = drawn ? std::vector{*drawn} : a_few_values(domain);
            for (const logic::Value& value : values) {
                add_start(starts, domain.type(), value);
            }
            return values;
        };
        return made;
    }
};

class ContractRunner : public Executable {
public:
    ContractRunner(Contract contract, obligations::Prover& prover)
        : runs_ghosts_(!why_not_code(contract.code)), contract_(runnable(std::move(contract))),
          code_(contract_.code, contract_.scope), space_(space_of(contract_)), prover_(&prover),
          judge_(prover, space_.facts), possibility_(contract_.scope, prover) {}

    std::vector<Fault> run(const RunRequest& request, std::ostream& out) override {
        const Program& specification = contract_.specification;
        logic::Terms outputs = names_of(changed_by(specification, contract_.scope));
        std::erase_if(outputs, [&](Term name) {
            return logic::occurs(logic::initial_of(name), specification.post());
        });
        const Valuation initial =
            initial_state(contract_.scope, space_, request.arguments, outputs);
        const std::string unmet = unmet_condition(space_, initial, *prover_);
        if (!unmet.empty()) {
            return {{contract_.pre_line > 0 ? contract_.pre_line : specification.line(), unmet}};
        }
        const Interpreter code(erased(contract_.code, contract_.scope), contract_.scope);
        return show_runs(code, contract_.scope, initial, request, out);
    }

    TestResult test(const TestRequest& request) override {
        monitor_.emplace(contract_.code, contract_.scope, contract_.steps, !contract_.is_partial);
        TestResult result = trials(request).result;
        if (!result.failure) {
            result.notes.append_range(coverage_->notes());
        }
        return result;
    }

    Trials trials(const TestRequest& request) {
        if (!contract_.specification.is(Form::Specification)) {
            if (why_not_code(contract_.specification)) {
                throw CannotRun("its specification is neither one statement nor code");
            }
            model_.emplace(contract_.specification, contract_.scope);
        }
        coverage_.emplace(contract_.code, contract_.scope);
        return run_trials(space_, *prover_, request, [&](const Valuation& input, auto fuel) {
            Trial result = trial(input, request.seed, fuel).first;
            result.promise = coverage_->take_progress();
            return result;
        });
    }

    std::optional<FailingRun> failing_run(std::uint64_t fuel, Watched watched) {
        if (watched == Watched::Annotations) {
            monitor_.emplace(contract_.code, contract_.scope, std::vector<Step>(),
                             !contract_.is_partial);
        }
        const TestRequest request{.count = monitor_ ? 150U : 40U, .fuel = fuel};
        const Trials found = trials(request);
        if (!found.witness || !found.result.failure) {
            return std::nullopt;
        }
        const Valuation& input = *found.witness;
        const auto replay = [code = code_, input, fuel,
                             start =
                                 trial(input, request.seed, fuel).second](const Watcher& watch) {
            Chance chance = start;
            RunOptions options = chance.options(fuel);
            options.watch = watch;
            return code.run(input, options);
        };
        return FailingRun{input, found.result.input, *found.result.failure, replay};
    }

    std::optional<BrokenClaim> broken_claim() {
        monitor_.emplace(contract_.code, contract_.scope, contract_.steps, false);
        judges_code_ = false;
        const TestRequest request{.count = 150, .fuel = fuel_of_a_search};
        const std::optional<Valuation> input = trials(request).witness;
        if (!input) {
            return std::nullopt;
        }
        trial(*input, request.seed, fuel_of_a_search);
        return monitor_->broken();
    }

private:
    /// The same seed makes the same choices, so a failure recurs while its input is shrunk. Also
    /// gives the chance that the last run began with.
    std::pair<Trial, Chance> trial(const Valuation& input, std::uint64_t seed, std::uint64_t fuel) {
        Chance chance{ValueSource(seed, space_.landmarks)};
        for (int runs = 1;; ++runs) {
            chance.starts = input;
            Chance start = chance;
            Trial result = watched_run(input, chance.options(fuel));
            if (!chance.has_chosen || runs == runs_of_nondeterministic_code ||
                result.finding != Finding::Passed) {
                const Valuation shown =
                    model_ ? with_default_starts(chance.starts, contract_.specification)
                           : chance.starts;
                return {possibility_.vetted(std::move(result), shown), std::move(start)};
            }
        }
    }

    /// That the code is wrong says more than that its proof is, so that is reported first.
    Trial watched_run(const Valuation& input, RunOptions options) {
        options.watch = [&](std::size_t statement, Moment moment, const LazyState& state) {
            coverage_->observe(statement, moment, state);
            if (monitor_) {
                monitor_->observe(statement, moment, state);
            }
        };
        if (monitor_) {
            monitor_->start(input);
        }
        const Run run = code_.run(input, options);
        if (monitor_ && run.ending == Ending::Final) {
            monitor_->finish(run.state);
        }
        const Trial result = judges_code_ ? assess(input, run) : Trial();
        const bool breaks_a_claim = monitor_ && monitor_->broken();
        return breaks_a_claim && result.finding != Finding::Failed
                   ? Trial{Finding::Failed, monitor_->broken()->fault}
                   : result;
    }

    Trial assess(const Valuation& input, const Run& run) {
        return model_ ? assess_by_model(input, run) : assess_by_statement(input, run);
    }

    /// Where code that serves as the specification may abort or not end, anything refines it.
    Trial assess_by_model(const Valuation& input, const Run& run) {
        const Runs allowed = model_->all(input, {fuel_of_a_model});
        for (const Run& other : allowed.runs) {
            const bool is_free =
                other.ending == Ending::Aborted || other.ending == Ending::Diverges;
            if (is_free || (other.ending == Ending::Final && run.ending == Ending::Final &&
                            other.state == run.state)) {
                return {};
            }
        }
        const int line = contract_.specification.line();
        if (!allowed.is_complete()) {
            return {Finding::Undecided, {line, "not every run of the specification was followed"}};
        }
        if (run.ending != Ending::Final) {
            return assess_by_statement(input, run);
        }
        return {Finding::Failed,
                {line, "the specification cannot end as the code does, with " +
                           to_string(variables_of(run.state, contract_.scope))}};
    }

    Trial assess_by_statement(const Valuation& input, const Run& run) {
        if (run.ending == Ending::Final) {
            return assess_final(input, run.state);
        }
        if (run.ending != Ending::Aborted && contract_.is_partial) {
            return {Finding::Excused, run.fault};
        }
        return {run.ending == Ending::GivenUp ? Finding::Unfinished : Finding::Failed, run.fault};
    }

    Trial assess_final(const Valuation& input, const Valuation& output) {
        const Program& specification = contract_.specification;
        const logic::Terms& frame = specification.frame();
        const auto failure = [&](const std::string& what) {
            const std::string state = to_string(variables_of(output, contract_.scope));
            return Trial{
                Finding::Failed,
                {specification.line(), fmt::format("{}: the code ends with {}", what,
                                                   state.empty() ? "no variables" : state)}};
        };
        Valuation both = output;
        for (const logic::Declaration& declared : declared_in(contract_.scope, Role::Variable)) {
            const Term name = declared.name;
            if (input.at(name) != output.at(name) &&
                std::find(frame.begin(), frame.end(), name) == frame.end()) {
                return failure(fmt::format("`{}` changes, outside the frame", name.name()));
            }
            both[logic::initial_of(name)] = input.at(name);
        }
        const auto has_no_value = [&](Term name) {
            const Meaning* meaning = contract_.scope.find(name);
            return !runs_ghosts_ && meaning != nullptr && meaning->is_ghost;
        };
        Trial result;
        for (const Term part : logic::conjuncts(specification.post())) {
            const std::optional<bool> holds =
                std::ranges::any_of(logic::free_names(part), has_no_value)
                    ? std::nullopt
                    : judge_.holds(part, both);
            if (holds == true) {
                continue;
            }
            const std::string subject = "the postcondition `" + logic::to_string(part) + '`';
            if (holds) {
                return failure(subject + " is false");
            }
            result = {Finding::Undecided, {specification.line(), subject + " is undecided"}};
        }
        return result;
    }

    bool runs_ghosts_;
    Contract contract_;
    Interpreter code_;
    std::optional<Interpreter> model_;
    std::optional<Coverage> coverage_;
    std::optional<Monitor> monitor_; // only where a broken invariant is a failure too
    bool judges_code_ = true;
    InputSpace space_;
    obligations::Prover* prover_;
    Judge judge_;
    Possibility possibility_;
};

} // namespace

std::unique_ptr<Executable> executable(Contract contract, obligations::Prover& prover) {
    return std::make_unique<ContractRunner>(std::move(contract), prover);
}

std::optional<FailingRun> find_failing_run(const Contract& contract, obligations::Prover& prover,
                                           std::optional<std::uint64_t> fuel, Watched watched) {
    if (why_not_code(collected(contract.code)) || !stands_alone(contract)) {
        return std::nullopt;
    }
    return ContractRunner(contract, prover).failing_run(fuel.value_or(fuel_of_a_search), watched);
}

std::optional<BrokenClaim> find_broken_claim(const Contract& contract,
                                             obligations::Prover& prover) {
    if (!contract.specification.is(Form::Specification) || why_not_code(contract.code) ||
        !stands_alone(contract)) {
        return std::nullopt;
    }
    return ContractRunner(contract, prover).broken_claim();
}

obligations::Verdict refute_by_running(const Contract& contract, obligations::Prover& prover) {
    return refutation_by(find_failing_run(contract, prover));
}

obligations::Verdict refutation_by(const std::optional<FailingRun>& run) {
    if (!run) {
        return {};
    }
    obligations::Verdict verdict{obligations::Outcome::Refuted, "interpreter"};
    verdict.counterexample = run->shown_input;
    verdict.notes = {
        fmt::format("from this state, at line {}, {}", run->fault.line, run->fault.message)};
    return verdict;
}

} // namespace uriel::engine::semantics
