#include "engine/lucid/run/evaluator.hpp"

#include <algorithm>
#include <utility>

namespace uriel::engine::lucid {
namespace {

using logic::Value;

/// A demand that lies deeper is met first, from an empty stack.
constexpr std::size_t deepest_demand = 1'000;
constexpr std::uint64_t first_slice = 256;

Sample truth(bool value) {
    return {.value = Value::of_bool(value)};
}

bool has_memory(const Stream& stream) {
    switch (stream.form) {
    case Form::Variable:
    case Form::First:
    case Form::Hitherto:
    case Form::Asa:
    case Form::Latest: return true;
    case Form::Fby: return stream.traits.recursive;
    case Form::Binder: return stream.traits.quiescent;
    default: return false;
    }
}

/// A variable needs no memory beside that of its definition, unless it may close a circle.
bool is_remembered(const Program& program, const Stream& stream) {
    if (stream.form == Form::Variable && !stream.traits.ill_founded) {
        const Stream& definition = program[stream.operands[0]];
        return definition.form == Form::Variable || !has_memory(definition);
    }
    return has_memory(stream);
}

} // namespace

Value History::at(Time time) const {
    const auto last = static_cast<Time>(values.size()) - 1;
    if (time <= last || step.is_zero()) {
        return values[static_cast<std::size_t>(std::min(time, last))];
    }
    return Value::of_number(values.back().number() + step * (time - last));
}

Evaluator::Evaluator(const Program& program, const Scenario& scenario, std::uint64_t fuel,
                     Oracle oracle)
    : program_(program), scenario_(scenario), oracle_(std::move(oracle)),
      valuation_(scenario.constants),
      terms_(valuation_, {.fuel = std::max<std::uint64_t>(fuel / 4, 10'000)}), tracks_at_depth_(1),
      literals_(program.streams.size(), {.status = Status::Pending}),
      right_decided_(program.streams.size()), limit_(fuel) {
    for (const Stream& stream : program.streams) {
        const auto depth = static_cast<std::size_t>(stream.depth);
        tracks_at_depth_.resize(std::max(tracks_at_depth_.size(), depth + 1));
        track_of_.push_back(is_remembered(program, stream) ? tracks_at_depth_[depth]++ : -1);
    }
    root_.tracks.resize(static_cast<std::size_t>(tracks_at_depth_[0]));
}

void Evaluator::refuel(std::uint64_t fuel) {
    limit_ = spent_ + std::min(fuel, std::numeric_limits<std::uint64_t>::max() / 2);
}

Sample Evaluator::at(Id id, std::span<const Time> times) {
    std::vector<Address> waiting;
    for (;;) {
        too_deep_.reset();
        Sample sample = waiting.empty()
                            ? descend(id, root_, times)
                            : descend(waiting.back().first, root_, waiting.back().second);
        if (sample.status == Status::Pending && too_deep_ && remaining() > 0) {
            waiting.push_back(std::move(*too_deep_));
        } else if (sample.status == Status::Pending) {
            sample.cause = longest_search_.first >= 0 ? longest_search_.second : id;
            return sample;
        } else if (waiting.empty()) {
            return sample;
        } else {
            pinned_.insert_or_assign(std::move(waiting.back()), std::move(sample));
            waiting.pop_back();
        }
    }
}

Sample Evaluator::descend(Id id, Frame& frame, std::span<const Time> times) {
    if (times.size() == 1) {
        return eval(id, frame, times[0]);
    }
    Frame& inner = enter(frame, times[0], program_[id].depth + 2 - static_cast<int>(times.size()));
    Sample sample = descend(id, inner, times.subspan(1));
    --inner.users;
    return sample;
}

/// The run of the nested loop at this time; an idle run gives up its memory to it.
Evaluator::Frame& Evaluator::enter(Frame& outer, Time time, int depth) {
    Frame* chosen = nullptr;
    for (const std::unique_ptr<Frame>& frame : outer.inner) {
        if (frame->outer_time == time) {
            ++frame->users;
            return *frame;
        }
        chosen = frame->users == 0 ? frame.get() : chosen;
    }
    if (chosen == nullptr) {
        chosen = outer.inner.emplace_back(std::make_unique<Frame>()).get();
        chosen->outer = &outer;
        chosen->tracks.resize(
            static_cast<std::size_t>(tracks_at_depth_[static_cast<std::size_t>(depth)]));
    }
    for (Track& track : chosen->tracks) {
        track.searched = 0;
        track.recent.clear();
    }
    for (const std::unique_ptr<Frame>& frame : chosen->inner) {
        frame->outer_time = -1;
    }
    chosen->outer_time = time;
    chosen->users = 1;
    return *chosen;
}

Sample Evaluator::eval(Id id, Frame& frame, Time time) {
    if (++spent_ > limit_) {
        return {.status = Status::Pending};
    }
    return track_of_[id] < 0 ? compute(id, frame, time) : recall(id, frame, time);
}

Sample Evaluator::recall(Id id, Frame& frame, Time time) {
    const Stream& stream = program_[id];
    Track& track = frame.tracks[static_cast<std::size_t>(track_of_[id])];
    time = stream.traits.quiescent ? 0 : time;
    if (const Sample* known = track.recent.find(time)) {
        return *known;
    }
    if (stream.form == Form::Variable && stream.traits.never_defined && stream.traits.ill_founded) {
        return {.status = Status::Undefined, .cause = id};
    }
    for (const Demand& demand : track.open_demands) {
        if (demand.time == time) {
            circular_level_ = std::min(circular_level_, demand.level);
            return {.status = Status::Undefined, .cause = id};
        }
    }
    if (!pinned_.empty()) {
        if (const auto pinned = pinned_.find(address(id, frame, time)); pinned != pinned_.end()) {
            track.recent.keep(time, pinned->second);
            return pinned->second;
        }
    }
    if (nesting_ >= deepest_demand) {
        too_deep_ = address(id, frame, time);
        return {.status = Status::Pending};
    }
    const bool is_recurrence = stream.form == Form::Fby || stream.form == Form::Hitherto;
    if (!is_recurrence || time == 0 || !track.replays || track.recent.find(time - 1) != nullptr) {
        return compute_and_keep(id, frame, time);
    }
    track.replays = replay(id, frame, time);
    Sample sample = compute_and_keep(id, frame, time);
    track.replays = true;
    return sample;
}

/// A demand that meets itself is taken to be undefined. By monotonicity a value that is found so is
/// the true one, while a lack of one is final only for the outermost demand of the circle.
Sample Evaluator::compute_and_keep(Id id, Frame& frame, Time time) {
    Track& track = frame.tracks[static_cast<std::size_t>(track_of_[id])];
    const bool may_circle = program_[id].traits.ill_founded;
    const std::size_t level = nesting_++;
    const std::size_t around = std::exchange(circular_level_, no_level);
    if (may_circle) {
        track.open_demands.push_back({time, level});
    }
    Sample sample = compute(id, frame, time);
    if (may_circle) {
        track.open_demands.pop_back();
    }
    --nesting_;
    const bool provisional = !sample.known() && circular_level_ < level;
    circular_level_ = provisional ? std::min(around, circular_level_) : around;
    if (!provisional && sample.status != Status::Pending) {
        track.recent.keep(time, sample);
    }
    return sample;
}

template <class Work> Sample Evaluator::within(std::uint64_t slice, const Work& work) {
    const std::uint64_t limit = std::exchange(limit_, spent_ + std::min(slice, remaining()));
    Sample sample = work();
    limit_ = limit;
    return sample;
}

/// Computes a recurrence in order of time, up to `time`, so that no deep recursion is needed. The
/// demand may not need those values, so none of them may use up all the fuel.
bool Evaluator::replay(Id id, Frame& frame, Time time) {
    Track& track = frame.tracks[static_cast<std::size_t>(track_of_[id])];
    const std::size_t around = circular_level_;
    std::uint64_t slice = program_[id].traits.may_diverge ? first_slice : remaining();
    bool going = true;
    ++nesting_;
    for (Time past = track.recent.resume_point(time); going && past < time; ++past) {
        if (within(slice, [&] { return eval(id, frame, past); }).status == Status::Pending) {
            slice *= 2;
            going = slice < remaining() / 2;
        } else {
            going = track.recent.find(past) != nullptr;
        }
    }
    --nesting_;
    circular_level_ = around;
    return going;
}

Sample Evaluator::compute(Id id, Frame& frame, Time time) {
    const Stream& stream = program_[id];
    const std::vector<Id>& operands = stream.operands;
    switch (stream.form) {
    case Form::Value:
        if (literals_[id].status == Status::Pending) {
            literals_[id] = value_of(id, stream.term);
        }
        return literals_[id];
    case Form::Undefined: return {.status = Status::Undefined, .cause = id};
    case Form::Input: return {.value = scenario_.inputs.at(id).at(time)};
    case Form::Variable: return eval(operands[0], frame, time);
    case Form::Strict: return strict(id, frame, time);
    case Form::Not: {
        const Sample operand = eval(operands[0], frame, time);
        return operand.known() ? truth(operand.is(false)) : operand;
    }
    case Form::And:
    case Form::Or:
    case Form::Implies: return connective(id, frame, time);
    case Form::If: {
        const Sample condition = eval(operands[0], frame, time);
        return condition.known() ? eval(operands[condition.is(true) ? 1 : 2], frame, time)
                                 : condition;
    }
    case Form::Same: return identity(stream, frame, time);
    case Form::Binder: return binder(id, frame, time);
    case Form::First: return eval(operands[0], frame, 0);
    case Form::Next: return eval(operands[0], frame, time + 1);
    case Form::Fby:
        return time == 0 ? eval(operands[0], frame, 0) : eval(operands[1], frame, time - 1);
    case Form::Hitherto: return hitherto(id, frame, time);
    case Form::Asa: return search(id, frame);
    case Form::Latest: return eval(operands[0], *frame.outer, frame.outer_time);
    case Form::Exit: break;
    }
    Frame& inner = enter(frame, time, stream.depth + 1);
    Sample sample = eval(operands[0], inner, 0);
    --inner.users;
    return sample;
}

Sample Evaluator::search(Id id, Frame& frame) {
    const std::vector<Id>& operands = program_[id].operands;
    Track& track = frame.tracks[static_cast<std::size_t>(track_of_[id])];
    for (Time time = track.searched;; track.searched = ++time) {
        Sample condition = eval(operands[1], frame, time);
        if (condition.is(true)) {
            return eval(operands[0], frame, time);
        }
        if (!condition.known()) {
            longest_search_ = std::max(longest_search_, {time, id});
            return condition;
        }
        if (program_[operands[1]].traits.quiescent) {
            return {.status = Status::Undefined, .cause = id};
        }
    }
}

/// Either side may decide though the other never answers, so they take turns, on doubling slices.
template <class Left, class Right>
Sample Evaluator::race(bool decisive, bool left_may_diverge, const Left& left, const Right& right) {
    Sample a = left_may_diverge ? within(std::min(first_slice, remaining() / 2), left) : left();
    Sample b{.status = Status::Pending};
    for (std::uint64_t slice = first_slice; !a.is(decisive); slice *= 2) {
        const bool is_last = slice >= remaining();
        if (b.status == Status::Pending) {
            b = a.status == Status::Pending ? within(slice, right) : right();
        }
        if (b.is(decisive)) {
            return b;
        }
        if (a.status != Status::Pending || !left_may_diverge) {
            break;
        }
        a = b.status == Status::Pending ? within(2 * slice, left) : left();
        if (is_last || b.status != Status::Pending) {
            break;
        }
    }
    return a.is(decisive) || a.status >= b.status ? a : b;
}

Sample Evaluator::connective(Id id, Frame& frame, Time time) {
    const Stream& stream = program_[id];
    const bool decisive = stream.form != Form::And;
    const bool left_may_diverge = program_[stream.operands[0]].traits.may_diverge;
    const auto right = [&] {
        Sample sample = eval(stream.operands[1], frame, time);
        right_decided_[id] = sample.is(decisive);
        return sample;
    };
    // A left side that never answers should not be paid for at every time.
    if (left_may_diverge && right_decided_[id]) {
        if (Sample sample = within(std::min(first_slice, remaining() / 2), right);
            sample.is(decisive)) {
            return sample;
        }
    }
    const auto left = [&] {
        Sample sample = eval(stream.operands[0], frame, time);
        if (stream.form == Form::Implies && (sample.known() || sample.is_surely_not_true())) {
            return truth(!sample.is(true));
        }
        return sample;
    };
    return race(decisive, left_may_diverge, left, right);
}

Sample Evaluator::hitherto(Id id, Frame& frame, Time time) {
    if (time == 0) {
        return truth(true);
    }
    return race(
        false, program_[id].traits.may_diverge, [&] { return eval(id, frame, time - 1); },
        [&] { return eval(program_[id].operands[0], frame, time - 1); });
}

Sample Evaluator::identity(const Stream& stream, Frame& frame, Time time) {
    Sample a = eval(stream.operands[0], frame, time);
    if (a.status > Status::Undefined) {
        return a;
    }
    Sample b = eval(stream.operands[1], frame, time);
    if (b.status > Status::Undefined) {
        return b;
    }
    return truth(a.status == b.status && (!a.known() || a.value == b.value));
}

Evaluator::Address Evaluator::address(Id id, const Frame& frame, Time time) {
    std::vector<Time> times{time};
    for (const Frame* inner = &frame; inner->outer != nullptr; inner = inner->outer) {
        times.insert(times.begin(), inner->outer_time);
    }
    return {id, std::move(times)};
}

std::size_t Evaluator::remembered(const Frame& frame) {
    std::size_t count = 0;
    for (const Track& track : frame.tracks) {
        count += track.recent.size();
    }
    for (const std::unique_ptr<Frame>& inner : frame.inner) {
        count += remembered(*inner);
    }
    return count;
}

} // namespace uriel::engine::lucid
