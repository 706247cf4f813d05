#include "engine/semantics/testing/trials.hpp"

#include "engine/semantics/testing/possibility.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace uriel::engine::semantics {

namespace {

using logic::Valuation;
using logic::Value;

constexpr std::uint64_t usual_fuel = 300'000;
/// A tiny input that needs this many times the fuel is taken to need it all.
constexpr std::uint64_t generosity = 30;
constexpr std::size_t unfinished_runs_examined = 2;

bool is_tiny(const Value& value) {
    const auto items = value.items();
    return value.number().abs() <= logic::Number(3) && items.size() <= 3 &&
           std::all_of(items.begin(), items.end(), is_tiny);
}

class Campaign {
public:
    Campaign(const InputSpace& space, obligations::Prover& prover, const TestRequest& request,
             const TrialOfInput& trial)
        : space_(space), request_(request), trial_(trial), inputs_(space, prover, request.seed),
          fuel_(request.fuel.value_or(usual_fuel)) {}

    Trials finish() {
        TestResult& result = trials_.result;
        while (result.ran < request_.count && !result.failure) {
            const std::optional<Valuation> input = next_input();
            if (!input) {
                result.notes.push_back(why_no_more());
                break;
            }
            ++result.ran;
            record(*input, trial_(*input, fuel_));
        }
        if (excused_ > 0) {
            result.notes.push_back(fmt::format(
                "{} of the runs did not end, which partial correctness allows", excused_));
        }
        if (chose_unspecified_) {
            result.notes.emplace_back(
                "the precondition reads unspecified values, which were taken to be 0");
            trials_.witness.reset();
        }
        result.from_solver = inputs_.from_solver();
        return std::move(trials_);
    }

private:
    /// A precondition that reads outside an array may hold of no input for certain.
    std::optional<Valuation> next_input() {
        std::optional<Valuation> input = inputs_.next();
        if (!input && trials_.result.ran == 0 && !inputs_.exhausted()) {
            inputs_.choose_unspecified();
            input = inputs_.next();
            chose_unspecified_ = input.has_value();
        }
        return input;
    }

    void record(const Valuation& input, const Trial& trial) {
        if (trial.promise) {
            inputs_.favour(input, *trial.promise);
        }
        if (trial.finding == Finding::Failed) {
            trials_.witness = shrunk(input, Finding::Failed);
            const Trial again = trial_(*trials_.witness, fuel_);
            fail(*trials_.witness, again.finding == Finding::Failed ? again.fault : trial.fault);
        } else if (trial.finding == Finding::Excused) {
            ++excused_;
        } else if (trial.finding != Finding::Passed && !fails_to_end(input, trial) &&
                   trials_.result.undecided++ == 0) {
            std::string values;
            for (const auto& [name, value] : space_.describe(input)) {
                values += fmt::format(" {}={}", name, value);
            }
            const int line = trial.fault.line;
            trials_.result.notes.push_back(
                fmt::format("{}{}{}{}", line > 0 ? fmt::format("line {}: ", line) : "",
                            trial.fault.message, values.empty() ? "" : ", for", values));
        }
    }

    bool fails_to_end(const Valuation& input, const Trial& trial) {
        if (trial.finding != Finding::Unfinished || request_.fuel ||
            ++unfinished_ > unfinished_runs_examined) {
            return false;
        }
        const Valuation least = shrunk(input, Finding::Unfinished);
        const auto tiny = [](const auto& entry) { return is_tiny(entry.second); };
        if (!std::all_of(least.begin(), least.end(), tiny)) {
            return false;
        }
        const Trial longer = trial_(least, generosity * fuel_);
        if (longer.finding == Finding::Unfinished) {
            fail(least,
                 {longer.fault.line, "the code does not seem to end: " + longer.fault.message});
        }
        return longer.finding == Finding::Unfinished;
    }

    Valuation shrunk(const Valuation& input, Finding finding) {
        return inputs_.shrink(input, [&](const Valuation& simpler) {
            return trial_(simpler, fuel_).finding == finding;
        });
    }

    void fail(const Valuation& input, Fault fault) {
        trials_.result.failure = std::move(fault);
        trials_.result.input = space_.describe(input);
    }

    [[nodiscard]] std::string why_no_more() const {
        if (trials_.result.ran == 0) {
            return inputs_.exhausted() ? "no input meets the precondition"
                                       : "no input was found that meets the precondition";
        }
        return inputs_.exhausted() ? "there is no other input" : "no other input was found";
    }

    const InputSpace& space_;
    const TestRequest& request_;
    const TrialOfInput& trial_;
    Inputs inputs_;
    std::uint64_t fuel_;
    Trials trials_;
    std::size_t excused_ = 0;
    std::size_t unfinished_ = 0;
    bool chose_unspecified_ = false;
};

} // namespace

Trials run_trials(const InputSpace& space, obligations::Prover& prover, const TestRequest& request,
                  const TrialOfInput& trial) {
    return Campaign(space, prover, request, trial).finish();
}

bool is_possible(const Valuation& state, const Scope& scope, obligations::Prover& prover) {
    return Possibility(scope, prover).admits(state);
}

} // namespace uriel::engine::semantics
