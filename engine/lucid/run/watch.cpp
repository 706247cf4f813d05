#include "engine/lucid/run/watch.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::engine::lucid {
namespace {

constexpr Time first_horizon = 4;
constexpr std::uint64_t fuel_for_a_value = 100'000;
constexpr std::size_t longest_value = 60;

class Watcher {
public:
    Watcher(const Program& program, const Condition& condition, Evaluator& evaluator)
        : condition_(condition), evaluator_(evaluator),
          loops_(static_cast<std::size_t>(program[condition.formula].depth) + 1),
          is_quiescent_(program[condition.formula].traits.quiescent) {}

    Observation watch(Time horizon) {
        for (Time size = first_horizon; !stopped_; size *= 4) {
            cover(std::min(size, horizon));
            stopped_ = stopped_ || size >= horizon || (is_quiescent_ && loops_ == 1);
            covered_once_ = true;
        }
        return std::move(seen_);
    }

private:
    void cover(Time size) {
        const bool is_innermost = times_.size() + 1 == loops_;
        const Time end = is_innermost && is_quiescent_ ? 1 : size;
        times_.push_back(0);
        for (; times_.back() < end && !stopped_; ++times_.back()) {
            if (!is_innermost) {
                cover(size);
            } else if (!look()) {
                break;
            }
        }
        times_.pop_back();
    }

    /// False when the rest of this run of the loop tells nothing.
    bool look() {
        Sample sample = evaluator_.at(condition_.formula, times_);
        if (sample.is(true)) {
            return true;
        }
        if (condition_.given_first && times_.back() == 0 && sample.status != Status::Pending) {
            return false;
        }
        stopped_ = sample.status != Status::Unknown;
        if (sample.is_surely_not_true()) {
            seen_.failure = Failure{times_, std::move(sample), evaluator_.spent()};
        } else if (sample.status == Status::Unknown || !covered_once_) {
            seen_.undecided = true;
        }
        return true;
    }

    const Condition& condition_;
    Evaluator& evaluator_;
    std::size_t loops_;
    bool is_quiescent_;
    std::vector<Time> times_;
    Observation seen_;
    bool stopped_ = false;
    bool covered_once_ = false;
};

} // namespace

Observation watch(const Program& program, const Condition& condition, Evaluator& evaluator,
                  Time horizon) {
    return Watcher(program, condition, evaluator).watch(horizon);
}

std::string account_of(const Program& program, const Condition& condition, Evaluator& evaluator,
                       const Failure& failure) {
    std::vector<Id> mentioned = program.cone(
        {condition.formula}, [](const Stream& stream) { return stream.form != Form::Variable; });
    std::sort(mentioned.begin(), mentioned.end());
    std::vector<std::string> values;
    for (const Id id : mentioned) {
        const Stream& stream = program[id];
        if (stream.form == Form::Variable || stream.form == Form::Input) {
            evaluator.refuel(fuel_for_a_value + failure.cost);
            const std::string value = to_string(evaluator.at(
                id, std::span(failure.times).first(static_cast<std::size_t>(stream.depth) + 1)));
            values.push_back(fmt::format("{} = {}{}", stream.name, value.substr(0, longest_value),
                                         value.size() > longest_value ? "..." : ""));
        }
    }
    std::string text = fmt::format("at time {}", failure.times.back());
    for (auto outer = failure.times.rbegin() + 1; outer != failure.times.rend(); ++outer) {
        text += fmt::format(" within time {}", *outer);
    }
    text += failure.sample.known()
                ? " it is false"
                : fmt::format(" it is undefined, as {}", explain(program, failure.sample));
    return values.empty() ? text : fmt::format("{}: {}", text, fmt::join(values, ", "));
}

} // namespace uriel::engine::lucid
