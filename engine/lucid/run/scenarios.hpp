#pragma once

#include "engine/lucid/run/evaluator.hpp"
#include "engine/semantics/testing/inputs.hpp"

#include <functional>
#include <optional>

namespace uriel::engine::lucid {

/// `5` for a constant history; `[3, 1, 2]` repeats its last value, `[1, 3, ...]` its last step.
std::optional<History> parse_history(std::string_view text, logic::Type type);
std::string to_string(const History& history);

/// The constants and inputs that the formula depends on, as `uriel run` takes them.
std::vector<obligations::NamedValue> describe(const Program& program, const Scenario& scenario,
                                              std::vector<Id> roots);

/// Settles quantifiers by proof, from the definitions of functions alone.
Evaluator::Oracle oracle_of(const Program& program, obligations::Prover& prover);

/// The last time at which an assumption may still change, if no input has a step.
Time settling_time(const Program& program, const Scenario& scenario, Id assumption);

/// The form of the histories to draw.
struct HistoryShape {
    int length = 6;
    bool has_step = false;
};

/// Scenarios in which the assumptions hold at every time, and not just at those looked at.
class Scenarios {
public:
    Scenarios(const Program& program, std::vector<Id> assumptions, obligations::Prover& prover,
              HistoryShape shape, std::uint64_t seed);

    std::optional<Scenario> next_by_chance();
    /// By chance, or else from the solver.
    std::optional<Scenario> next();
    /// With the values that a counterexample gives to constants and to `input@0`, `input@1`...
    std::optional<Scenario> complete_from(const obligations::Verdict& refutation);
    /// The same, from values as text.
    std::optional<Scenario> complete(const std::vector<obligations::NamedValue>& values);
    /// Offers ever simpler forms of the last one given: the last that `fails` takes is the
    /// simplest.
    void shrink(const std::function<bool(const Scenario&)>& fails);

    [[nodiscard]] std::size_t from_solver() const { return inputs_.from_solver(); }

private:
    [[nodiscard]] int length_of(Id input) const;
    [[nodiscard]] logic::Term cell(Id input, std::optional<int> time) const;
    [[nodiscard]] logic::Term history_at(Id input, Time time) const;
    [[nodiscard]] semantics::InputSpace space() const;
    [[nodiscard]] logic::Terms conditions(const logic::Terms& names) const;
    [[nodiscard]] Scenario scenario_of(const logic::Valuation& values) const;
    std::optional<Scenario>
    first_admitted(const std::function<std::optional<logic::Valuation>()>& draw);
    bool admits(const Scenario& scenario);
    bool always_holds(Id assumption, const Scenario& scenario);

    const Program& program_;
    std::vector<Id> assumptions_;
    obligations::Prover& prover_;
    HistoryShape shape_;
    std::vector<bool> read_later_; // of each stream: whether more than its first value is used
    Evaluator::Oracle oracle_;
    semantics::Inputs inputs_;
    logic::Valuation last_;
};

} // namespace uriel::engine::lucid
