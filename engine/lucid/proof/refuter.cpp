#include "engine/lucid/proof/refuter.hpp"

#include "engine/lucid/proof/queries.hpp"
#include "engine/lucid/run/watch.hpp"

#include <algorithm>
#include <charconv>

namespace uriel::engine::lucid {
namespace {

using obligations::NamedValue;
using obligations::Outcome;

constexpr std::uint64_t seed = 1;
constexpr Time endless = Time{1} << 40U;
/// Fuel, unlike a deadline, gives the same verdict on every machine.
constexpr double fuel_per_second_of_timeout = 1'500'000;
constexpr double share_of_budget = 0.1;
constexpr std::size_t most_from_solver = 6;

/// How many first values of the inputs are among the names.
int history_length(const Program& program, const std::vector<NamedValue>& values) {
    int length = 1;
    for (const NamedValue& named : values) {
        const std::size_t at = named.name.find('@');
        const std::optional<Id> id = program.find(named.name.substr(0, at));
        int time = 0;
        if (at != std::string::npos && id && program[*id].form == Form::Input) {
            std::from_chars(named.name.data() + at + 1, named.name.data() + named.name.size(),
                            time);
        }
        length = std::max(length, time + 1);
    }
    return length;
}

bool is_closed(const Program& program, Id formula) {
    const std::vector<Id> cone = program.cone({formula});
    return program.count(cone, Form::Input) == 0 && program.constants_of(cone).empty();
}

} // namespace

Refuter::Refuter(const Program& program, std::size_t assertion, const Condition& condition,
                 obligations::Prover& prover)
    : program_(program), assertion_(assertion), condition_(condition), prover_(prover),
      assumptions_(program.assumptions_above(assertion)), oracle_(oracle_of(program, prover)),
      is_closed_(is_closed(program, condition.formula)) {}

std::uint64_t Refuter::full_fuel() const {
    return static_cast<std::uint64_t>(fuel_per_second_of_timeout *
                                      std::clamp(prover_.options().timeout_seconds, 0.1, 600.0));
}

/// Fuel ends a search first, unless the machine is slow or the solvers are asked too much.
bool Refuter::is_late() const {
    const std::chrono::duration<double> allowed(
        std::max(prover_.options().timeout_seconds / 2, 3.0));
    return prover_.is_cancelled() ||
           (search_began_ && std::chrono::steady_clock::now() - *search_began_ > allowed);
}

Refuter::Found Refuter::glance() {
    return draw({.length = 4}, {.runs = 8, .fuel = 2'000, .horizon = 8, .asks_solver = false});
}

Refuter::Found Refuter::replay(const std::vector<NamedValue>& counterexample) {
    return replay_from({.counterexample = counterexample});
}

Refuter::Found Refuter::replay_from(const obligations::Verdict& refutation) {
    for (const bool has_step : {false, true}) {
        Scenarios scenarios(program_, assumptions_, prover_,
                            {history_length(program_, refutation.counterexample), has_step}, seed);
        if (const std::optional<Scenario> scenario =
                is_closed_ ? std::nullopt : scenarios.complete_from(refutation)) {
            return run(scenarios, *scenario, {1, full_fuel() / 100, endless, true});
        }
    }
    return std::nullopt;
}

Refuter::Found Refuter::search() {
    const std::uint64_t fuel = full_fuel();
    search_began_ = std::chrono::steady_clock::now();
    if (is_closed_) {
        return draw({}, {1, fuel, endless, true});
    }
    has_run_ = false;
    Found found = draw({}, {60, fuel / 600, 32, true});
    const bool needs_step = !has_run_;
    if (needs_step) {
        found = draw({2, true}, {10, fuel / 100, 256, true});
    }
    for (const int length : {5, 24}) {
        found = found || is_late() ? found : ask_solver(length);
    }
    return found || needs_step ? found : draw({.length = 48}, {4, fuel / 16, endless, true});
}

Refuter::Found Refuter::ask_solver(int length) {
    std::vector<std::size_t> premises;
    for (std::size_t above = 0; above < assertion_; ++above) {
        if (program_.assertions[above].kind == AssertionKind::Assume) {
            premises.push_back(above);
        }
    }
    const Query query = Queries(program_, {condition_.formula}, premises, {}).bounded(length);
    const Surroundings& file = program_.surroundings;
    const obligations::Verdict verdict =
        prover_.attempt({query.formula, file.context, file.facts}, share_of_budget);
    return verdict.outcome == Outcome::Refuted ? replay_from(verdict) : std::nullopt;
}

Refuter::Found Refuter::draw(HistoryShape shape, Budget budget) {
    Scenarios scenarios(program_, assumptions_, prover_, shape, seed);
    for (std::size_t runs = 0; runs < (is_closed_ ? 1 : budget.runs) &&
                               scenarios.from_solver() < most_from_solver && !is_late();
         ++runs) {
        const std::optional<Scenario> scenario =
            budget.asks_solver ? scenarios.next() : scenarios.next_by_chance();
        if (!scenario) {
            break;
        }
        if (Found found = run(scenarios, *scenario, budget)) {
            return found;
        }
    }
    return std::nullopt;
}

Refuter::Found Refuter::run(Scenarios& scenarios, const Scenario& scenario, Budget budget) {
    has_run_ = true;
    const Evaluator::Oracle oracle = budget.asks_solver ? oracle_ : Evaluator::Oracle();
    Scenario simplest;
    std::optional<Failure> failure;
    std::uint64_t spent = 0;
    const auto fails = [&](const Scenario& tried) {
        if (spent > budget.fuel + full_fuel() / 20) {
            return false;
        }
        Evaluator evaluator(program_, tried, budget.fuel, oracle);
        Observation seen = watch(program_, condition_, evaluator, budget.horizon);
        spent += evaluator.spent();
        if (seen.failure) {
            simplest = tried;
            failure = seen.failure;
        }
        return seen.failure.has_value();
    };
    if (!fails(scenario)) {
        return std::nullopt;
    }
    scenarios.shrink(fails);
    Evaluator evaluator(program_, simplest, 0);
    std::vector<Id> roots = assumptions_;
    roots.push_back(condition_.formula);
    obligations::Verdict verdict{.outcome = Outcome::Refuted,
                                 .by = "evaluator",
                                 .counterexample = describe(program_, simplest, roots),
                                 .notes = {account_of(program_, condition_, evaluator, *failure)}};
    std::string clock = "time";
    for (auto time = failure->times.rbegin(); time != failure->times.rend(); ++time) {
        verdict.counterexample.push_back({clock, std::to_string(*time)});
        clock.insert(0, "outer ");
    }
    return verdict;
}

} // namespace uriel::engine::lucid
