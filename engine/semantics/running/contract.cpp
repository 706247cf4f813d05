#include "engine/semantics/running/contract.hpp"

#include "engine/program/code.hpp"
#include "engine/semantics/running/arguments.hpp"
#include "engine/semantics/running/showing.hpp"
#include "engine/semantics/testing/trials.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"
#include "logic/text/printer.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace uriel::engine::semantics {

namespace {

using logic::Term;
using logic::Valuation;

constexpr int runs_of_nondeterministic_code = 8;

InputSpace space_of(const Contract& contract) {
    logic::Terms used = terms_in(contract.code);
    used.push_back(contract.specification.post());
    return input_space(contract.scope, contract.specification.pre(), used);
}

class ContractRunner : public Executable {
public:
    ContractRunner(Contract contract, obligations::Prover& prover)
        : contract_(std::move(contract)), code_(contract_.code, contract_.scope),
          space_(space_of(contract_)), prover_(&prover), judge_(prover, space_.facts) {}

    std::vector<Fault> run(const RunRequest& request, std::ostream& out) override {
        const Program& specification = contract_.specification;
        logic::Terms outputs = specification.frame();
        std::erase_if(outputs, [&](Term name) {
            return logic::occurs(logic::initial_of(name), specification.post());
        });
        const Valuation initial =
            initial_state(contract_.scope, space_, request.arguments, outputs);
        const std::string unmet = unmet_condition(space_, initial, *prover_);
        if (!unmet.empty()) {
            return {{contract_.pre_line > 0 ? contract_.pre_line : specification.line(), unmet}};
        }
        return show_runs(code_, contract_.scope, initial, request, out);
    }

    TestResult test(const TestRequest& request) override { return trials(request).result; }

    Trials trials(const TestRequest& request) {
        return run_trials(space_, *prover_, request, [&](const Valuation& input, auto fuel) {
            return trial(input, request.seed, fuel);
        });
    }

private:
    /// The same seed makes the same choices, so a failure recurs while its input is shrunk.
    Trial trial(const Valuation& input, std::uint64_t seed, std::uint64_t fuel) {
        ValueSource source(seed, space_.landmarks);
        bool has_chosen = false;
        RunOptions options{fuel};
        options.choose = [&](std::size_t alternatives) {
            has_chosen = true;
            return source.dice().below(alternatives);
        };
        options.starting_values = [&](const logic::Domain& domain) {
            source.rescale();
            const std::optional<logic::Value> value = source.draw(domain, {});
            return value ? std::vector{*value} : a_few_values(domain);
        };
        Trial result = assess(input, code_.run(input, options));
        for (int runs = 1; has_chosen && runs < runs_of_nondeterministic_code &&
                           result.finding == Finding::Passed;
             ++runs) {
            result = assess(input, code_.run(input, options));
        }
        return result;
    }

    Trial assess(const Valuation& input, const Run& run) {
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
        Trial result;
        for (const Term part : logic::conjuncts(specification.post())) {
            const std::optional<bool> holds = judge_.holds(part, both);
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

    Contract contract_;
    Interpreter code_;
    InputSpace space_;
    obligations::Prover* prover_;
    Judge judge_;
};

} // namespace

std::unique_ptr<Executable> executable(Contract contract, obligations::Prover& prover) {
    return std::make_unique<ContractRunner>(std::move(contract), prover);
}

obligations::Verdict refute_by_running(const Contract& contract, obligations::Prover& prover) {
    if (why_not_code(collected(contract.code))) {
        return {};
    }
    const Trials trials = ContractRunner(contract, prover).trials({.count = 40, .fuel = 20'000});
    if (!trials.witness || !is_possible(*trials.witness, contract.scope, prover)) {
        return {};
    }
    const Fault& fault = *trials.result.failure;
    obligations::Verdict verdict{obligations::Outcome::Refuted, "interpreter"};
    verdict.counterexample = trials.result.input;
    verdict.notes = {fmt::format("from this state, at line {}, {}", fault.line, fault.message)};
    return verdict;
}

} // namespace uriel::engine::semantics
