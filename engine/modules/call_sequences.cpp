#include "engine/modules/call_sequences.hpp"

#include "engine/modules/simulation.hpp"
#include "logic/values/shrink.hpp"

#include <algorithm>
#include <ranges>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::engine {
namespace {

using semantics::ValueSource;

constexpr std::uint64_t fuel_of_a_call = 1'000'000;
constexpr std::size_t longest_sequence = 30;
constexpr int tries_for_each_call = 8;
constexpr int tries_to_simplify = 200;

struct CallSequence {
    logic::Valuation constants;
    std::uint64_t seed = 0; ///< for the state before `initially`, and for the code's choices
    std::vector<PlannedCall> calls;
};

struct Ending {
    std::optional<Fault> failure;
    bool is_visible = false; ///< to a client; else it is only the coupling that fails
    bool is_undecided = false;

    Ending(const Simulation::State& state, Simulation::Outcome last)
        : failure(last == Simulation::Outcome::Disagrees ? state.fault : state.uncoupled),
          is_visible(last == Simulation::Outcome::Disagrees),
          is_undecided(last == Simulation::Outcome::Undecided) {}
};

class ModuleTester : public Executable {
public:
    ModuleTester(const ImplementationPtr& implementation, const std::string& file,
                 obligations::Prover& prover)
        : simulation_(implementation, file, prover), prover_(prover),
          called_(simulation_.procedures().size()) {}

    std::vector<Fault> run(const RunRequest& /*request*/, std::ostream& /*out*/) override {
        throw CannotRun("a module has no program of its own: run a client of it");
    }

    TestResult test(const TestRequest& request) override {
        fuel_ = request.fuel.value_or(fuel_of_a_call);
        semantics::Inputs inputs(simulation_.constants(), prover_, request.seed);
        ValueSource source(request.seed, simulation_.constants().landmarks);
        TestResult result;
        std::optional<CallSequence> failing;
        for (bool is_visible = false; result.ran < request.count && !is_visible; ++result.ran) {
            const std::optional<logic::Valuation> constants = next_constants(inputs, source);
            if (!constants) {
                result.notes.emplace_back("no values were found for the constants");
                return result;
            }
            CallSequence sequence{*constants, request.seed + result.ran};
            const Ending ending = extend(sequence, source);
            result.undecided +=
                ending.is_undecided && !ending.failure && sequence.calls.empty() ? 1 : 0;
            is_visible = ending.is_visible;
            if (is_visible || (ending.failure && !failing)) {
                failing = std::move(sequence);
            }
        }
        failing ? describe(shrunk(*failing, inputs), result) : note_calls(result);
        return result;
    }

private:
    using Outcome = Simulation::Outcome;

    /// Once no new ones are found, the old ones serve again.
    std::optional<logic::Valuation> next_constants(semantics::Inputs& inputs, ValueSource& source) {
        if (std::optional<logic::Valuation> fresh =
                has_new_constants_ ? inputs.next() : std::nullopt) {
            return constants_.emplace_back(std::move(*fresh));
        }
        has_new_constants_ = false;
        return constants_.empty() ? std::nullopt : std::optional(source.dice().among(constants_));
    }

    /// Values recur, so that what was stored is asked for again.
    std::optional<PlannedCall> drawn(const CallSequence& sequence, std::size_t procedure,
                                     ValueSource& source) const {
        PlannedCall planned{procedure};
        logic::Valuation known = sequence.constants;
        for (const Parameter& parameter : simulation_.procedures()[procedure]->parameters) {
            if (!parameter.is_input()) {
                continue;
            }
            std::vector<logic::Value> earlier;
            for (const auto& [name, value] : sequence.calls |
                                                 std::views::transform(&PlannedCall::arguments) |
                                                 std::views::join) {
                if (name.type() == parameter.name().type()) {
                    earlier.push_back(value);
                }
            }
            std::ranges::sort(earlier, std::less());
            const bool repeats = !earlier.empty() && source.dice().one_in(2);
            const std::optional<logic::Value> value =
                source.draw(parameter.declaration.domain, known,
                            repeats ? &source.dice().among(earlier) : nullptr);
            if (!value) {
                return std::nullopt;
            }
            known[parameter.name()] = planned.arguments[parameter.name()] = *value;
        }
        return planned;
    }

    /// Each sequence favours some procedures, so that some fill a collection and some drain it.
    Ending extend(CallSequence& sequence, ValueSource& source) {
        std::vector<std::size_t> choices;
        for (std::size_t procedure = 0; procedure < called_.size(); ++procedure) {
            choices.insert(choices.end(), source.dice().one_in(3) ? 4 : 1, procedure);
        }
        ValueSource chance(sequence.seed, {});
        Simulation::State state{sequence.constants};
        Outcome last = simulation_.start(state, chance, fuel_);
        const std::size_t length = choices.empty() ? 0 : 1 + source.dice().below(longest_sequence);
        for (int refused = 0; sequence.calls.size() < length && refused < tries_for_each_call &&
                              (last == Outcome::Agrees || last == Outcome::NotCalled);) {
            source.rescale();
            const std::optional<PlannedCall> planned =
                drawn(sequence, source.dice().among(choices), source);
            last = planned ? simulation_.call(state, *planned, chance, fuel_) : Outcome::NotCalled;
            refused = last == Outcome::NotCalled ? refused + 1 : 0;
            if (last != Outcome::NotCalled) {
                ++called_[planned->procedure];
                sequence.calls.push_back(*planned);
            }
        }
        return {state, last};
    }

    /// A sequence with a call whose precondition is false shows nothing.
    Ending replayed(const CallSequence& sequence) {
        ValueSource chance(sequence.seed, {});
        Simulation::State state{sequence.constants};
        Outcome last = simulation_.start(state, chance, fuel_);
        for (const PlannedCall& planned : sequence.calls) {
            last = last == Outcome::Agrees ? simulation_.call(state, planned, chance, fuel_) : last;
        }
        return {last == Outcome::NotCalled ? Simulation::State() : state, last};
    }

    std::pair<CallSequence, Ending> shrunk(CallSequence sequence, semantics::Inputs& inputs) {
        Ending ending = replayed(sequence);
        const auto take_if_it_fails = [&](const CallSequence& simpler) {
            const Ending other = replayed(simpler);
            const bool fails = other.failure && other.is_visible >= ending.is_visible;
            if (fails) {
                sequence = simpler;
                ending = other;
            }
            return fails;
        };
        for (int pass = 0; pass < 2; ++pass) {
            drop_calls(sequence, take_if_it_fails);
            inputs.shrink(sequence.constants, [&](const logic::Valuation& constants) {
                return take_if_it_fails({constants, sequence.seed, sequence.calls});
            });
            for (std::size_t position = 0; position < sequence.calls.size(); ++position) {
                simplify_call(sequence, position, take_if_it_fails);
            }
        }
        return {sequence, ending};
    }

    using Offer = std::function<bool(const CallSequence&)>;

    /// Neighbours may undo each other, and so can go only together.
    static void drop_calls(const CallSequence& sequence, const Offer& offer) {
        for (const std::size_t width : {8, 2, 1, 2, 1}) {
            for (std::size_t first = 0; first + width <= sequence.calls.size();) {
                CallSequence shorter = sequence;
                const auto from = shorter.calls.begin() + static_cast<std::ptrdiff_t>(first);
                shorter.calls.erase(from, from + static_cast<std::ptrdiff_t>(width));
                first += offer(shorter) ? 0 : 1;
            }
        }
    }

    static void simplify_call(const CallSequence& sequence, std::size_t position,
                              const Offer& offer) {
        logic::Terms names(std::from_range, std::views::keys(sequence.calls[position].arguments));
        std::sort(names.begin(), names.end());
        logic::shrink(
            sequence.calls[position].arguments, names, tries_to_simplify,
            [&](const logic::Valuation& /*so_far*/, logic::Term name, const logic::Value& value) {
                CallSequence simpler = sequence;
                simpler.calls[position].arguments[name] = value;
                return offer(simpler) ? std::optional(simpler.calls[position].arguments)
                                      : std::nullopt;
            });
    }

    [[nodiscard]] std::string text_of(const PlannedCall& planned) const {
        const Procedure& procedure = *simulation_.procedures()[planned.procedure];
        std::vector<std::string> shown;
        for (const Parameter& parameter : procedure.parameters) {
            shown.push_back(parameter.is_input()
                                ? planned.arguments.at(parameter.name()).to_string()
                                : parameter.name().name());
        }
        return unqualified(procedure.name) +
               (shown.empty() ? "" : fmt::format("({})", fmt::join(shown, ", ")));
    }

    void describe(const std::pair<CallSequence, Ending>& failing, TestResult& result) const {
        const auto& [sequence, ending] = failing;
        result.failure = ending.failure.value_or(Fault{0, "the failure did not recur"});
        result.input = simulation_.constants().describe(sequence.constants);
        std::vector<std::string> calls{"initially"};
        for (const PlannedCall& planned : sequence.calls) {
            calls.push_back(text_of(planned));
        }
        result.notes.push_back(fmt::format("calls: {}", fmt::join(calls, "; ")));
    }

    void note_calls(TestResult& result) const {
        result.notes.push_back(fmt::format("each input is a sequence of calls: {} calls in all",
                                           std::ranges::fold_left(called_, 0UZ, std::plus())));
        for (const auto& [count, procedure] : std::views::zip(called_, simulation_.procedures())) {
            if (count == 0) {
                result.notes.push_back(
                    fmt::format("`{}` was never called, since its precondition was never met",
                                unqualified(procedure->name)));
            }
        }
    }

    Simulation simulation_;
    obligations::Prover& prover_;
    std::vector<std::size_t> called_; // how often, for each procedure
    std::vector<logic::Valuation> constants_;
    bool has_new_constants_ = true;
    std::uint64_t fuel_ = fuel_of_a_call;
};

} // namespace

std::unique_ptr<Executable> executable(const ImplementationPtr& implementation,
                                       const std::string& file, obligations::Prover& prover) {
    return std::make_unique<ModuleTester>(implementation, file, prover);
}

} // namespace uriel::engine
