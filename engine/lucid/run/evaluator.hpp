#pragma once

#include "engine/lucid/run/sample.hpp"
#include "engine/lucid/run/window.hpp"
#include "logic/values/evaluator.hpp"

#include <cstdint>
#include <functional>
#include <limits>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <vector>

namespace uriel::engine::lucid {

/// The endless history of an input: the listed values, and then the last one with `step` added
/// again and again.
struct History {
    std::vector<logic::Value> values;
    logic::Number step;

    [[nodiscard]] logic::Value at(Time time) const;
};

/// All that a run depends on.
struct Scenario {
    logic::Valuation constants;
    std::map<Id, History> inputs;
};

/// Computes the least fixed point of a program on demand. It keeps only the recent past of each
/// stream and replays what it has forgotten, so a loop runs in bounded memory and stack.
class Evaluator {
public:
    /// Decides a quantifier that cannot be enumerated.
    using Oracle = std::function<std::optional<bool>(logic::Term, const logic::Valuation&)>;

    /// The program and the scenario outlive the evaluator. Fuel is counted in operators.
    Evaluator(const Program& program, const Scenario& scenario, std::uint64_t fuel,
              Oracle oracle = {});

    /// `times` has one time for each loop down to the stream's own, the outermost first.
    Sample at(Id id, std::span<const Time> times);
    Sample at(Id id, Time time) { return at(id, std::span(&time, 1)); }

    [[nodiscard]] std::uint64_t spent() const { return spent_; }
    void refuel(std::uint64_t fuel);
    /// How many values are held, in all loops.
    [[nodiscard]] std::size_t remembered() const { return remembered(root_); }

private:
    static constexpr std::size_t no_level = std::numeric_limits<std::size_t>::max();

    struct Demand {
        Time time;
        std::size_t level;
    };
    /// The memory of one stream in one run of its loop.
    struct Track {
        Window recent;
        std::vector<Demand> open_demands;
        Time searched = 0; // by an `asa`: its condition is false before this time
        bool replays = true;
    };
    /// One run of a loop.
    struct Frame {
        Frame* outer = nullptr;
        Time outer_time = -1;
        int users = 0;
        std::vector<Track> tracks;
        std::vector<std::unique_ptr<Frame>> inner;
    };
    /// A stream, and the times of the loops down to its own.
    using Address = std::pair<Id, std::vector<Time>>;

    Sample descend(Id id, Frame& frame, std::span<const Time> times);
    Sample eval(Id id, Frame& frame, Time time);
    Sample recall(Id id, Frame& frame, Time time);
    Sample compute_and_keep(Id id, Frame& frame, Time time);
    bool replay(Id id, Frame& frame, Time time);
    Sample compute(Id id, Frame& frame, Time time);
    Sample search(Id id, Frame& frame);
    Sample connective(Id id, Frame& frame, Time time);
    Sample hitherto(Id id, Frame& frame, Time time);
    Sample identity(const Stream& stream, Frame& frame, Time time);
    template <class Work> Sample within(std::uint64_t slice, const Work& work);
    template <class Left, class Right>
    Sample race(bool decisive, bool left_may_diverge, const Left& left, const Right& right);
    Frame& enter(Frame& outer, Time time, int depth);
    [[nodiscard]] std::uint64_t remaining() const { return limit_ > spent_ ? limit_ - spent_ : 0; }
    static Address address(Id id, const Frame& frame, Time time);
    static std::size_t remembered(const Frame& frame);

    // In `pointwise.cpp`.
    class Residue;
    Sample strict(Id id, Frame& frame, Time time);
    Sample arithmetic(Id id, const logic::Value& left, const logic::Value& right);
    Sample general(Id id, Frame& frame, Time time);
    Sample binder(Id id, Frame& frame, Time time);
    Sample value_of(Id id, logic::Term term);

    const Program& program_;
    const Scenario& scenario_;
    Oracle oracle_;
    logic::Valuation valuation_; // the constants, and what the placeholders last stood for
    logic::Evaluator terms_;
    std::vector<std::int32_t> track_of_; // negative for a stream that is not remembered
    std::vector<std::int32_t> tracks_at_depth_;
    std::vector<Sample> literals_;
    std::vector<bool> right_decided_; // of each connective, when it was last evaluated
    Frame root_;

    std::uint64_t spent_ = 0;
    std::uint64_t limit_ = 0;
    std::size_t nesting_ = 0;
    std::size_t circular_level_ = no_level; // the outermost open demand that was met again
    std::optional<Address> too_deep_;
    std::map<Address, Sample> pinned_;
    std::pair<Time, Id> longest_search_{-1, 0};
};

} // namespace uriel::engine::lucid
