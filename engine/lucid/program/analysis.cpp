#include "engine/lucid/program/program.hpp"

#include <algorithm>
#include <set>
#include <unordered_map>

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/strong_components.hpp>

namespace uriel::engine::lucid {
namespace {

/// Streams that depend on each other, ordered so that a sweep mostly meets operands first.
using Component = std::vector<Id>;

/// Each component stands after those that it depends on.
std::vector<Component> components(const Program& program) {
    boost::adjacency_list<> graph(program.streams.size());
    for (Id id = 0; id < program.streams.size(); ++id) {
        for (const Id operand : program[id].operands) {
            boost::add_edge(id, operand, graph);
        }
    }
    std::vector<std::size_t> numbers(program.streams.size());
    std::vector<Component> found(boost::strong_components(
        graph,
        boost::make_iterator_property_map(numbers.begin(), get(boost::vertex_index, graph))));
    std::vector<bool> placed(program.streams.size());
    for (Id start = 0; start < program.streams.size(); ++start) {
        if (placed[start]) {
            continue;
        }
        Component& members = found[numbers[start]] = {start};
        placed[start] = true;
        for (std::size_t next = 0; next < members.size(); ++next) {
            for (const Id operand : program[members[next]].operands) {
                if (numbers[operand] == numbers[start] && !placed[operand]) {
                    placed[operand] = true;
                    members.push_back(operand);
                }
            }
        }
        std::reverse(members.begin(), members.end());
    }
    return found;
}

/// At most how much later than the stream's own time the operand is asked for.
std::int64_t shift(const Stream& stream, std::size_t operand, std::int64_t unbounded) {
    switch (stream.form) {
    case Form::Hitherto: return -1;
    case Form::Fby: return operand == 1 ? -1 : 0;
    case Form::Next: return 1;
    case Form::Asa: return unbounded;
    default: return 0;
    }
}

/// Whether each cycle through a loop, and perhaps through those inside it, leads to an earlier
/// time of that loop. This is Bellman and Ford's test, with weights under which a cycle is positive
/// exactly when its shifts add up to 0 or more.
bool is_well_founded(const Program& program, const Component& members, int depth) {
    const auto scale = static_cast<std::int64_t>(members.size()) + 1;
    const auto weight = [&](const Stream& stream, std::size_t operand) {
        return stream.depth == depth ? shift(stream, operand, scale) * scale + 1 : 0;
    };
    std::unordered_map<Id, std::int64_t> longest;
    std::int64_t longest_without_cycle = 0;
    for (const Id id : members) {
        if (program[id].depth >= depth) {
            longest[id] = 0;
            longest_without_cycle += std::max<std::int64_t>(weight(program[id], 0), 0);
        }
    }
    for (std::int64_t sweep = 0; sweep < scale; ++sweep) {
        std::int64_t raised_to = 0;
        for (const Id id : members) {
            const Stream& stream = program[id];
            for (std::size_t i = 0; stream.depth >= depth && i < stream.operands.size(); ++i) {
                const auto operand = longest.find(stream.operands[i]);
                if (operand != longest.end() && operand->second + weight(stream, i) > longest[id]) {
                    longest[id] = operand->second + weight(stream, i);
                    raised_to = std::max(raised_to, longest[id]);
                }
            }
        }
        if (raised_to == 0 || raised_to > longest_without_cycle) {
            return raised_to == 0;
        }
    }
    return false;
}

bool is_well_founded(const Program& program, const Component& members) {
    std::set<int> depths;
    for (const Id id : members) {
        depths.insert(program[id].depth);
    }
    return std::ranges::all_of(depths,
                               [&](int depth) { return is_well_founded(program, members, depth); });
}

std::size_t operands_with(const Program& program, const Stream& stream, bool Traits::* trait) {
    return static_cast<std::size_t>(
        std::count_if(stream.operands.begin(), stream.operands.end(),
                      [&](Id operand) { return program[operand].traits.*trait; }));
}

bool is_quiescent(const Program& program, const Stream& stream) {
    switch (stream.form) {
    case Form::First:
    case Form::Latest:
    case Form::Asa: return true;
    case Form::Input:
    case Form::Fby:
    case Form::Hitherto:
    case Form::Exit: return false;
    default: return operands_with(program, stream, &Traits::quiescent) == stream.operands.size();
    }
}

bool is_total(const Program& program, const Stream& stream) {
    switch (stream.form) {
    case Form::Same: return true;
    case Form::Undefined: return false;
    case Form::Asa:
        return stream.traits.ends && !stream.traits.ill_founded &&
               program[stream.operands[0]].traits.total;
    case Form::Implies: return program[stream.operands[1]].traits.total;
    default:
        return !stream.traits.ill_founded && stream.guard.is(logic::Op::True) &&
               operands_with(program, stream, &Traits::total) == stream.operands.size();
    }
}

bool is_never_defined(const Program& program, const Stream& stream) {
    const std::size_t undefined = operands_with(program, stream, &Traits::never_defined);
    switch (stream.form) {
    case Form::Undefined: return true;
    case Form::Same:
    case Form::Implies:
    case Form::Binder:
    case Form::Hitherto: return false;
    case Form::And:
    case Form::Or:
    case Form::Fby: return undefined == 2;
    case Form::If: return program[stream.operands[0]].traits.never_defined || undefined == 2;
    default: return undefined > 0;
    }
}

/// Starts every member at `start`, and applies the rule until nothing changes.
void settle(Program& program, const Component& members, bool Traits::* trait, bool start,
            bool (*rule)(const Program&, const Stream&)) {
    for (const Id id : members) {
        program.streams[id].traits.*trait = start;
    }
    for (bool changed = true; changed;) {
        changed = false;
        for (const Id id : members) {
            const bool holds = rule(program, program[id]);
            changed = changed || holds != program[id].traits.*trait;
            program.streams[id].traits.*trait = holds;
        }
    }
}

bool may_diverge(const Program& program, const Stream& stream) {
    return stream.form == Form::Asa || stream.traits.ill_founded ||
           operands_with(program, stream, &Traits::may_diverge) > 0;
}

} // namespace

void analyse(Program& program) {
    for (const Component& members : components(program)) {
        const std::vector<Id>& operands = program[members[0]].operands;
        const bool recursive = members.size() > 1 || operands == members;
        const bool ill_founded = recursive && !is_well_founded(program, members);
        for (const Id id : members) {
            program.streams[id].traits.recursive = recursive;
            program.streams[id].traits.ill_founded = ill_founded;
        }
        settle(program, members, &Traits::quiescent, false, is_quiescent);
        settle(program, members, &Traits::total, true, is_total);
        settle(program, members, &Traits::never_defined, true, is_never_defined);
        settle(program, members, &Traits::may_diverge, false, may_diverge);
    }
}

} // namespace uriel::engine::lucid
