// Private to uriel: not installed.
#pragma once

#include "logic/values/evaluator.hpp"
#include "obligations/kernel/set_rules.hpp"
#include "obligations/sets/strategy/gathering.hpp"
#include "obligations/sets/strategy/relevance.hpp"
#include "obligations/strategy/reduction.hpp"

namespace uriel::obligations::sets {

/// One query: which premises go in, with how many lemmas, and which solvers get it.
struct Round {
    int distance;
    std::size_t most_premises;
    Detail detail;
    std::vector<smt::Attempt> attempts;
    /// The efforts are for two seconds a goal. Those of a scaled round grow with the time.
    bool scaled = false;
    /// Of the goal's time. A solver that does not count its work must leave some for later rounds.
    double share = 0.4;
    /// Puts a name for each space of functions that describes another. That `f(x)` is in it then
    /// follows from the type of `f`, with no word of its members.
    bool hides_inner_spaces = false;
};

/// One premise of a goal's split, with what has been tried on it.
class SetCase {
public:
    SetCase(const kernel::Sequent& sequent, Premises::Functions functions);

    std::optional<Theorem> attempt(const Round& round, obligations::Session& session);
    /// By the evaluator. `early`, it tries only on long tables.
    std::optional<Theorem> exhaust(bool early, obligations::Session& session);
    /// From here on, each way in which the goal can fail gets its own queries.
    void split();

    /// How many names have given way to their definitions.
    [[nodiscard]] std::size_t defined() const { return defined_; }
    /// Whether even the nearest hypotheses may swamp a solver: they are many, or they type
    /// functions of functions.
    [[nodiscard]] bool is_crowded() const;
    /// Values from the solvers' models.
    [[nodiscard]] const logic::Valuation& hints() const { return hints_; }

private:
    struct Tried {
        Terms assertions;
        std::vector<smt::Attempt> attempts;
        bool satisfiable = false;
    };

    std::optional<Theorem> prove(const kernel::Sequent& sequent, const Round& round,
                                 obligations::Session& session);

    std::optional<Theorem> ask(const kernel::Sequent& sequent, const Problem& problem,
                               const Terms& chosen, const Round& round,
                               obligations::Session& session);

    Reduction reduction_;
    Problem problem_;
    std::size_t defined_ = 0;
    std::optional<Relevance> relevance_; // none when the goal is a hypothesis
    std::optional<kernel::Inference> failures_;
    std::vector<std::optional<Theorem>> excluded_;
    std::vector<Tried> tried_;
    logic::Valuation hints_;
    double steps_tried_ = 0;
};

} // namespace uriel::obligations::sets
