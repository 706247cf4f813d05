#pragma once

#include "engine/lucid/encoding/partial.hpp"

#include <compare>
#include <deque>
#include <map>
#include <set>

namespace uriel::engine::lucid {

/// The time of a clock with an offset added, or 0 where that would be negative.
struct Instant {
    std::size_t clock = 0;
    int offset = 0;

    auto operator<=>(const Instant& other) const = default;
    Instant operator+(int later) const { return {clock, offset + later}; }
};

/// A time of one run of a loop: 0, an arbitrary one, or the first at which a condition fails.
struct Clock {
    std::size_t run = 0;
    logic::Term time;
    std::string name;
    int horizon = 0; ///< the equations are not followed back from this offset
    int lowest = 0;  ///< of the offsets met
    int highest = 0;
    int reach = 0; ///< the highest offset at which it is worth stating what is known
};

/// Where a `hitherto` stops: the first time at which its operand is not true, or else 0.
struct Stop {
    Instant instant;
    std::set<Id> results; ///< the values that `asa` picks there
    std::set<Instant> related;
};

/// One run of a loop.
struct Run {
    std::optional<Instant> outer;
    int depth = 0;
    Instant start;
    std::set<Id> met;
    std::map<Id, Stop> stops;
};

struct InputCell {
    Id input = 0;
    logic::Term time;
    logic::Term name;
};

struct UnrollingOptions {
    int lookback = 0;    ///< how far the equations are followed back from a stop
    int lookback_to = 0; ///< the deepest loop in which they are followed back more than a step
    int lookahead = 2;   ///< how far a definition that may not end is followed forward
    /// Variables whose nested loops stay closed, since a claim says what they compute.
    std::set<Id> summarised;
    /// Supposes that each `asa` finds its time within this many steps. Only for finding runs.
    std::optional<int> every_loop_ends_by;
};

/// Writes streams at symbolic instants as terms over plain variables, by the program's equations.
/// What lies past a horizon is a new variable. In every run of the program those variables have
/// values that make `constraints` true and each term the stream's true value.
class Unrolling {
public:
    /// The program's own run is number 0.
    Unrolling(const Program& program, UnrollingOptions options);

    Instant arbitrary(std::size_t run, int lookback);
    /// The run of the nested loop at that instant.
    std::size_t inside(Instant instant);
    Partial at(Id id, Instant instant);

    /// Extends each clock's reach to all that has been met.
    void seal();
    /// The instants of a run that are within reach.
    [[nodiscard]] std::vector<Instant> instants(std::size_t run) const;
    /// Orders the run's instants against its stops.
    void relate(std::size_t run);

    [[nodiscard]] bool has_met(Id id, Instant instant) const {
        return known_.contains({id, instant});
    }
    [[nodiscard]] const std::deque<Run>& runs() const { return runs_; }
    [[nodiscard]] const logic::Terms& constraints() const { return constraints_; }
    [[nodiscard]] const std::vector<InputCell>& inputs() const { return inputs_; }
    /// Past this size nothing more is unrolled.
    [[nodiscard]] bool is_full() const;

private:
    std::size_t add_run(std::optional<Instant> outer, int depth);
    Instant add_clock(std::size_t run, const std::string& name, int lookback);
    Partial unroll(Id id, Instant instant);
    Partial variable(Id id, Instant instant);
    Partial next(Id operand, Instant instant);
    Partial recurrence(Id id, Instant instant);
    Partial unknown_history(Id id, Instant instant);
    Partial as_soon_as(Id id, std::size_t run);
    Partial within_bound(Id id, std::size_t run);
    Stop& stop(Id hitherto, std::size_t run);
    void relate(Id hitherto, Stop& stop, Instant other);
    Partial unknown(Id id, Instant instant);
    void constrain(logic::Term formula);
    [[nodiscard]] Run& run_of(Instant instant) { return runs_[clocks_[instant.clock].run]; }
    [[nodiscard]] logic::Term unclamped(Instant instant) const;
    [[nodiscard]] logic::Term time_of(Instant instant) const;
    [[nodiscard]] std::string name_of(Instant instant) const;

    const Program& program_;
    UnrollingOptions options_;
    std::deque<Clock> clocks_;
    std::deque<Run> runs_;
    std::map<Instant, std::size_t> inner_runs_;
    std::map<std::pair<Id, Instant>, Partial> known_;
    std::map<Instant, std::vector<Id>> histories_; // each `hitherto` that is unknown there
    std::map<std::string, int> names_;
    logic::Terms constraints_;
    std::vector<InputCell> inputs_;
};

} // namespace uriel::engine::lucid
