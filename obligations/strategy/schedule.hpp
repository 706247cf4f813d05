// Private to uriel: not installed.
#pragma once

#include "logic/limits.hpp"
#include "obligations/verdicts/decider.hpp"

#include <list>

namespace uriel::obligations {

enum class Aim : std::uint8_t { Prove, Refute };

/// One row of a schedule.
template <typename Part> struct Stage {
    std::string_view name;
    Aim aim;
    void (*run)(Part&);
};

/// One conjunct of a goal, and what has been found about it.
struct Subgoal {
    std::optional<kernel::Theorem> theorem;
    std::optional<kernel::Countermodel> countermodel;
    /// The limit that it ran into, if any.
    std::string limit;
};

/// Takes all the open subgoals through each stage, cheapest first, so that a false one is found
/// before a hard one has used up the time. Gives the one that is refuted, if any.
template <typename Part>
Part* run_schedule(std::span<const Stage<Part>> stages, std::list<Part>& parts,
                   const Request& request, Session& session) {
    for (const Stage<Part>& stage : stages) {
        for (Part& part : parts) {
            if (part.theorem || (stage.aim == Aim::Refute && !request.seeks_counterexample) ||
                session.is_over()) {
                continue;
            }
            try {
                stage.run(part);
            } catch (const logic::LimitExceeded& exceeded) {
                part.limit = exceeded.what();
            } catch (
                const kernel::Refused& refusal) { // a fault of uriel's, which costs only this stage
                session.report_fault("the kernel refused a step of the stage `" +
                                     std::string(stage.name) + "`: " + refusal.what());
            }
            if (part.countermodel) {
                return &part;
            }
        }
    }
    return nullptr;
}

/// The two schedules: for a `Problem`, and for a sequent of B.
Decision decide_problem(const Request& request, Session& session);
Decision decide_in_set_theory(const Request& request, Session& session);

/// Looks for proofs and counterexamples by those schedules.
class Searcher : public Decider {
public:
    Decision decide(const Request& request, Session& session) override;
};

} // namespace uriel::obligations
