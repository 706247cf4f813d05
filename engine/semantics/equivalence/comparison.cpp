#include "engine/semantics/equivalence/comparison.hpp"

#include "engine/program/names.hpp"
#include "engine/program/printer.hpp"
#include "engine/semantics/running/arguments.hpp"
#include "engine/semantics/running/showing.hpp"
#include "engine/semantics/testing/possibility.hpp"
#include "logic/terms/build.hpp"

#include <algorithm>
#include <map>
#include <ostream>

#include <fmt/format.h>

namespace uriel::engine::semantics {

namespace {

using logic::Op;
using logic::Term;
using logic::Valuation;

constexpr std::array<std::string_view, 2> ordinals{"first", "second"};

bool ends_with(const Runs& found, const Valuation& state) {
    return std::any_of(found.runs.begin(), found.runs.end(), [&](const Run& run) {
        return run.ending == Ending::Final && run.state == state;
    });
}

class EquivalenceRunner : public Executable {
public:
    EquivalenceRunner(const Equivalence& claim, obligations::Prover& prover)
        : scope_(claim.scope), both_(Program::sequence({claim.programs[0], claim.programs[1]})),
          comparison_(claim), space_(input_space(claim)), prover_(&prover) {}

    std::vector<Fault> run(const RunRequest& request, std::ostream& out) override {
        const Valuation initial = initial_state(scope_, space_, request.arguments, {});
        const std::string unmet = unmet_condition(space_, initial, *prover_);
        if (!unmet.empty()) {
            return {{0, unmet}};
        }
        std::vector<Fault> faults;
        for (std::size_t program = 0; program < ordinals.size(); ++program) {
            out << fmt::format("-- the {} program\n", ordinals[program]);
            for (Fault& fault :
                 show_runs(comparison_.code(program), scope_, initial, request, out)) {
                faults.push_back(std::move(fault));
            }
        }
        return faults;
    }

    TestResult test(const TestRequest& request) override {
        Possibility possibility(scope_, *prover_);
        const auto trial = [&](const Valuation& input, std::uint64_t fuel) {
            return possibility.vetted(comparison_.trial(input, fuel),
                                      with_default_starts(input, both_));
        };
        return run_trials(space_, *prover_, request, trial).result;
    }

private:
    Scope scope_;
    Program both_;
    Comparison comparison_;
    InputSpace space_;
    obligations::Prover* prover_;
};

/// Gives tests and commands meanings over the claim's variables and one more.
class Instantiation {
public:
    Instantiation(const Equivalence& claim, Dice& dice) : dice_(dice) {
        // No user can write this name, so no block hides it.
        const Term spare = logic::variable("#h", logic::Type::integer());
        instance_.claim.scope = claim.scope.with_variables({{spare, logic::Domain(spare.type())}});
        for (const auto& [name, domain] : declared_in(instance_.claim.scope, Role::Variable)) {
            const bool is_simple =
                name.type().is_numeric() || name.type() == logic::Type::boolean();
            if (is_simple && !claim.scope.sizes_an_array(name.name())) {
                variables_.push_back(name);
            }
        }
        logic::Substitution tests;
        for (const Term test : claim.tests) {
            tests.emplace(test, some_test());
            instance_.meanings.push_back(
                {test.name(), '(' + logic::to_string(tests.at(test)) + ')'});
        }
        for (std::size_t i = 0; i < claim.programs.size(); ++i) {
            instance_.claim.programs[i] =
                with_commands(engine::substitute(claim.programs[i], tests));
        }
    }

    Instance take() { return std::move(instance_); }

private:
    Term small_number() { return logic::numeral(dice_.between(0, 2)); }

    Term some_test() {
        const Term name = dice_.among(variables_);
        if (!name.type().is_numeric()) {
            return dice_.one_in(2) ? name : logic::negation(name);
        }
        return logic::make(dice_.among<Op>({Op::Eq, Op::Ne, Op::Lt, Op::Gt}),
                           {name, small_number()});
    }

    Program some_command() {
        const Term name = dice_.among(variables_);
        if (!name.type().is_numeric()) {
            return Program::assignment({name}, {logic::negation(name)});
        }
        const Term doubled = logic::times(logic::numeral(2), name);
        const Term value = dice_.among<Term>({small_number(), logic::plus(name, logic::numeral(1)),
                                              logic::plus(doubled, small_number())});
        return Program::assignment({name}, {value});
    }

    Program with_commands(const Program& program) {
        if (!program.is(Form::Command)) {
            std::vector<Program> parts;
            for (const Program& part : program.parts()) {
                parts.push_back(with_commands(part));
            }
            return program.with_parts(std::move(parts));
        }
        const auto [entry, is_new] = commands_.try_emplace(program.name());
        if (is_new) {
            entry->second = some_command();
            instance_.meanings.push_back({program.name(), '(' + to_string(entry->second) + ')'});
        }
        return entry->second;
    }

    Dice& dice_;
    logic::Terms variables_;
    std::map<std::string, Program> commands_;
    Instance instance_;
};

} // namespace

InputSpace input_space(const Equivalence& claim) {
    const Program both = Program::sequence({claim.programs[0], claim.programs[1]});
    return input_space(claim.scope, logic::boolean(true), terms_in(both));
}

Comparison::Comparison(const Equivalence& claim)
    : scope_(claim.scope), code_{Interpreter(claim.programs[0], claim.scope),
                                 Interpreter(claim.programs[1], claim.scope)} {}

Trial Comparison::trial(const Valuation& input, std::uint64_t fuel,
                        const Exclusion& excludes) const {
    const std::array<Runs, 2> found{code_[0].all(input, {fuel}), code_[1].all(input, {fuel})};
    for (std::size_t program = 0; program < found.size(); ++program) {
        const Runs& others = found[1 - program];
        for (const Run& run : found[program].runs) {
            if (run.ending != Ending::Final || ends_with(others, run.state)) {
                continue;
            }
            if (others.is_complete() || (excludes && excludes(1 - program, input, run.state))) {
                return {Finding::Failed, {0, difference(program, run.state, others)}};
            }
            return {Finding::Undecided,
                    {0, fmt::format("not every run of the {} program could be followed",
                                    ordinals[1 - program])}};
        }
    }
    const auto ends = [](const Runs& runs) { return runs.runs.front().ending == Ending::Final; };
    const bool is_blind = !ends(found[0]) && !(found[0].is_complete() && found[1].is_complete());
    return is_blind ? Trial{Finding::Undecided, {0, "neither program was seen to end"}} : Trial{};
}

std::string Comparison::difference(std::size_t program, const Valuation& final,
                                   const Runs& others) const {
    const auto shown = [&](const Valuation& state) {
        const std::string values = to_string(variables_of(state, scope_));
        return values.empty() ? values : " with " + values;
    };
    const Run& other = others.runs.front();
    std::string instead = "cannot";
    if (others.runs.size() == 1 && other.ending == Ending::Final && others.is_complete()) {
        instead = "ends" + shown(other.state);
    } else if (others.runs.size() == 1 && other.ending == Ending::Aborted) {
        instead = fmt::format("aborts at line {}: {}", other.fault.line, other.fault.message);
    } else if (others.runs.size() == 1 && other.ending == Ending::Diverges) {
        instead = "runs for ever";
    }
    return fmt::format("the {} program can end{}, but the {} {}", ordinals[program], shown(final),
                       ordinals[1 - program], instead);
}

Instance instance_of(const Equivalence& claim, Dice& dice) {
    return Instantiation(claim, dice).take();
}

std::unique_ptr<Executable> executable(const Equivalence& claim, obligations::Prover& prover) {
    if (!claim.is_concrete()) {
        throw CannotRun("its tests and commands are abstract");
    }
    return std::make_unique<EquivalenceRunner>(claim, prover);
}

} // namespace uriel::engine::semantics
