#include "engine/lucid/encoding/unrolling.hpp"

#include "logic/terms/build.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace uriel::engine::lucid {
namespace {

using logic::Op;
using logic::Term;

constexpr std::size_t most_cells = 40'000;
/// A variable's value that is larger than this is given a name.
constexpr std::uint32_t largest_inlined = 120;

std::set<Id> conjuncts(const Program& program, Id formula) {
    std::set<Id> found;
    for (const Id id :
         program.cone({formula}, [](const Stream& s) { return s.form == Form::And; })) {
        if (program[id].form != Form::And) {
            found.insert(id);
        }
    }
    return found;
}

} // namespace

Unrolling::Unrolling(const Program& program, UnrollingOptions options)
    : program_(program), options_(std::move(options)) {
    add_run(std::nullopt, 0);
}

bool Unrolling::is_full() const {
    return known_.size() > most_cells;
}

std::size_t Unrolling::add_run(std::optional<Instant> outer, int depth) {
    clocks_.push_back({.run = runs_.size(), .time = logic::numeral(0)});
    runs_.push_back({.outer = outer, .depth = depth, .start = {clocks_.size() - 1, 0}});
    return runs_.size() - 1;
}

Instant Unrolling::add_clock(std::size_t run, const std::string& name, int lookback) {
    const int number = ++names_[name];
    const std::string numbered = number == 1 ? name : name + std::to_string(number);
    const Term time = logic::variable("@" + numbered, logic::Type::integer());
    clocks_.push_back({.run = run, .time = time, .name = numbered, .horizon = -lookback});
    constrain(logic::at_most(logic::numeral(0), time));
    return {clocks_.size() - 1, 0};
}

Instant Unrolling::arbitrary(std::size_t run, int lookback) {
    return add_clock(run, "t", lookback);
}

std::size_t Unrolling::inside(Instant instant) {
    if (!inner_runs_.contains(instant)) {
        inner_runs_.emplace(instant, add_run(instant, run_of(instant).depth + 1));
    }
    return inner_runs_.at(instant);
}

void Unrolling::constrain(Term formula) {
    if (!formula.is(Op::True)) {
        constraints_.push_back(formula);
    }
}

Term Unrolling::unclamped(Instant instant) const {
    const Term time = clocks_[instant.clock].time;
    if (time.is(Op::Numeral)) {
        return logic::numeral(instant.offset);
    }
    return instant.offset == 0 ? time : logic::plus(time, logic::numeral(instant.offset));
}

Term Unrolling::time_of(Instant instant) const {
    return instant.offset >= 0 ? unclamped(instant)
                               : logic::make(Op::Max, {unclamped(instant), logic::numeral(0)});
}

std::string Unrolling::name_of(Instant instant) const {
    const Clock& clock = clocks_[instant.clock];
    std::string name = clock.name;
    if (name.empty() || instant.offset != 0) {
        name += (name.empty() || instant.offset < 0 ? "" : "+") + std::to_string(instant.offset);
    }
    const std::optional<Instant>& outer = runs_[clock.run].outer;
    return outer ? name + "@" + name_of(*outer) : name;
}

Partial Unrolling::unknown(Id id, Instant instant) {
    const Stream& stream = program_[id];
    std::string name = stream.name;
    if (name.empty()) {
        name = stream.form == Form::Hitherto ? "waiting" : "value";
    }
    name += "@" + name_of(instant);
    if (const int uses = ++names_[name]; uses > 1) {
        name += fmt::format("#{}", uses);
    }
    const auto cell = [&](const std::string& spelling, logic::Type type) {
        return stream.open.empty() ? logic::variable(spelling, type)
                                   : logic::symbol(spelling, stream.open, type);
    };
    return Partial::of(cell(name, stream.type),
                       stream.traits.total ? Term()
                                           : cell("defined " + name, logic::Type::boolean()));
}

Partial Unrolling::at(Id id, Instant instant) {
    const Stream& stream = program_[id];
    Run& run = run_of(instant);
    instant = stream.traits.quiescent ? run.start : instant;
    if (const auto known = known_.find({id, instant}); known != known_.end()) {
        return known->second;
    }
    Clock& clock = clocks_[instant.clock];
    clock.lowest = std::min(clock.lowest, instant.offset);
    clock.highest = std::max(clock.highest, instant.offset);
    run.met.insert(id);
    Partial found =
        stream.traits.never_defined ? Partial::undefined(stream.type) : unroll(id, instant);
    found.value = logic::coerce(found.value, stream.type);
    known_.insert_or_assign({id, instant}, found);
    return found;
}

Partial Unrolling::unroll(Id id, Instant instant) {
    const Stream& stream = program_[id];
    const std::vector<Id>& operands = stream.operands;
    const std::size_t run = clocks_[instant.clock].run;
    switch (stream.form) {
    case Form::Input: {
        const Partial cell = unknown(id, instant);
        inputs_.push_back({id, time_of(instant), cell.value});
        return cell;
    }
    case Form::Variable: return variable(id, instant);
    case Form::First: return at(operands[0], runs_[run].start);
    case Form::Next: return next(operands[0], instant);
    case Form::Fby:
    case Form::Hitherto: return recurrence(id, instant);
    case Form::Asa:
        if (options_.every_loop_ends_by && stream.open.empty()) {
            return within_bound(id, run);
        }
        return stream.open.empty() ? as_soon_as(id, run) : unknown(id, instant);
    case Form::Latest: return at(operands[0], *runs_[run].outer);
    case Form::Exit: return at(operands[0], runs_[inside(instant)].start);
    default: break;
    }
    std::vector<Partial> parts;
    for (const Id operand : operands) {
        parts.push_back(at(operand, instant));
    }
    return combine(stream, parts);
}

/// An equation that may be circular says no more than that its sides are identical: `x = x + 1`
/// then has the solution that `x` is undefined, where its value alone would be a contradiction.
Partial Unrolling::variable(Id id, Instant instant) {
    const Stream& stream = program_[id];
    const bool stays_closed = options_.summarised.contains(id) && !inner_runs_.contains(instant);
    const bool runs_away = stream.traits.ill_founded && instant.offset > options_.lookahead;
    if (stays_closed || runs_away || is_full()) {
        return unknown(id, instant);
    }
    const Stream& definition = program_[stream.operands[0]];
    const bool is_given = instant.offset == clocks_[instant.clock].horizon &&
                          instant.clock != run_of(instant).start.clock &&
                          definition.form == Form::Fby;
    if (stream.traits.ill_founded && !is_given) {
        const Partial cell = unknown(id, instant);
        known_.emplace(std::pair(id, instant), cell);
        constrain(identical(cell, at(stream.operands[0], instant)));
        return cell;
    }
    const Partial value = at(stream.operands[0], instant);
    if (value.value.size() + value.defined.size() <= largest_inlined) {
        return value;
    }
    Partial cell = unknown(id, instant);
    constrain(identical(Partial::of(cell.value), Partial::of(value.value)));
    constrain(identical(Partial::of(cell.defined), Partial::of(value.defined)));
    return cell;
}

Partial Unrolling::next(Id operand, Instant instant) {
    const Partial later = at(operand, instant + 1);
    if (instant.offset >= 0) {
        return later;
    }
    return choose(logic::at_most(logic::numeral(0), unclamped(instant)), later,
                  at(operand, run_of(instant).start + 1));
}

/// Of `fby` and `hitherto`.
Partial Unrolling::recurrence(Id id, Instant instant) {
    const Stream& stream = program_[id];
    const Instant start = run_of(instant).start;
    const bool is_fby = stream.form == Form::Fby;
    if (instant == start) {
        return is_fby ? at(stream.operands[0], start) : Partial::of(logic::boolean(true));
    }
    if (instant.offset == clocks_[instant.clock].horizon) {
        return is_fby || !stream.open.empty() ? unknown(id, instant) : unknown_history(id, instant);
    }
    Partial later = at(stream.operands.back(), instant + -1);
    if (!is_fby) {
        later = conjoin(at(id, instant + -1), later);
    }
    if (instant.offset > 0) {
        return later;
    }
    return choose(logic::at_most(unclamped(instant), logic::numeral(0)), at(id, start), later);
}

/// `hitherto (P & Q)` gives `hitherto P`, without the cost of a witness.
Partial Unrolling::unknown_history(Id id, Instant instant) {
    const Partial history = unknown(id, instant);
    const std::set<Id> own = conjuncts(program_, program_[id].operands[0]);
    for (const Id other : histories_[instant]) {
        const std::set<Id> others = conjuncts(program_, program_[other].operands[0]);
        if (std::ranges::includes(own, others)) {
            constrain(provided(history.yes, at(other, instant).yes));
        }
        if (std::ranges::includes(others, own)) {
            constrain(provided(at(other, instant).yes, history.yes));
        }
    }
    histories_[instant].push_back(id);
    return history;
}

Stop& Unrolling::stop(Id hitherto, std::size_t run) {
    const auto [entry, is_new] = runs_[run].stops.try_emplace(hitherto);
    if (is_new) {
        const bool is_near = runs_[run].depth <= options_.lookback_to;
        entry->second.instant =
            add_clock(run, "T", is_near ? options_.lookback : std::min(options_.lookback, 1));
        constrain(at(hitherto, entry->second.instant).yes);
    }
    return entry->second;
}

/// The paper's rule: `E asa P` is `E` at the first time that `P` is not false, if `P` is true then.
Partial Unrolling::as_soon_as(Id id, std::size_t run) {
    const Stream& stream = program_[id];
    Stop& found = stop(stream.companion, run);
    found.results.insert(stream.operands[0]);
    const Partial result = at(stream.operands[0], found.instant);
    const Term arrives = at(stream.operands[1], found.instant).yes;
    Clock& clock = clocks_[found.instant.clock];
    clock.reach = std::min(clock.highest, options_.lookahead);
    return only_if(arrives, result);
}

Partial Unrolling::within_bound(Id id, std::size_t run) {
    const Stream& stream = program_[id];
    const Instant start = runs_[run].start;
    Partial result = Partial::undefined(stream.type);
    for (int time = *options_.every_loop_ends_by; time >= 0; --time) {
        const Partial condition = at(stream.operands[1], start + time);
        result = only_if(condition.defined,
                         choose(condition.value, at(stream.operands[0], start + time), result));
    }
    constrain(opposite(at(stream.companion, start + (*options_.every_loop_ends_by + 1)).yes));
    return result;
}

void Unrolling::seal() {
    for (Clock& clock : clocks_) {
        clock.reach = clock.highest;
    }
}

std::vector<Instant> Unrolling::instants(std::size_t run) const {
    std::vector<Instant> found;
    for (std::size_t index = 0; index < clocks_.size(); ++index) {
        const Clock& clock = clocks_[index];
        for (int offset = clock.lowest; clock.run == run && offset <= clock.reach; ++offset) {
            found.push_back({index, offset});
        }
    }
    return found;
}

void Unrolling::relate(std::size_t run) {
    std::vector<Id> histories;
    for (const Id id : runs_[run].met) {
        if (program_[id].form == Form::Hitherto && program_[id].open.empty()) {
            histories.push_back(id);
        }
    }
    // Each stop is the witness by which one `hitherto` follows from another.
    for (std::size_t i = 0; histories.size() > 1 && i < histories.size(); ++i) {
        stop(histories[i], run);
    }
    if (runs_[run].depth <= options_.lookback_to) {
        int& reach = clocks_[runs_[run].start.clock].reach;
        reach = std::max(reach, options_.lookback);
    }
    for (const Instant other : instants(run)) {
        for (auto& [hitherto, found] : runs_[run].stops) {
            if (other.clock != found.instant.clock && !is_full() &&
                found.related.insert(other).second) {
                relate(hitherto, found, other);
            }
        }
    }
}

void Unrolling::relate(Id hitherto, Stop& stop, Instant other) {
    const Id going = program_[hitherto].operands[0];
    const Term stops = opposite(at(going, stop.instant).yes);
    const Term stop_time = time_of(stop.instant);
    const Term time = time_of(other);
    constrain(any_of(at(going, other).yes, all_of(stops, logic::at_most(stop_time, time))));
    constrain(
        logic::iff(at(hitherto, other).yes, provided(stops, logic::at_most(time, stop_time))));
    std::set<Id> agreeing = stop.results;
    agreeing.insert(going);
    for (const Id id : agreeing) {
        const Partial there = at(id, other);
        constrain(provided(logic::equal(time, stop_time), identical(there, at(id, stop.instant))));
    }
}

} // namespace uriel::engine::lucid
