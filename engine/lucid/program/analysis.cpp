#include "engine/lucid/program/program.hpp"

#include <algorithm>
#include <map>
#include <set>

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/strong_components.hpp>

namespace uriel::engine::lucid {
namespace {

/// Streams that depend on each other, in the order of the graph.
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
    for (Id id = 0; id < program.streams.size(); ++id) {
        found[numbers[id]].push_back(id);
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
    std::map<Id, std::int64_t> longest;
    for (const Id id : members) {
        if (program[id].depth >= depth) {
            longest[id] = 0;
        }
    }
    const auto scale = static_cast<std::int64_t>(members.size()) + 1;
    // Only the edges that leave a variable run against the order of a sweep.
    for (std::size_t sweep = 0; sweep < program.count(members, Form::Variable) + 2; ++sweep) {
        bool changed = false;
        for (auto& [id, length] : longest) {
            const Stream& stream = program[id];
            for (std::size_t i = 0; i < stream.operands.size(); ++i) {
                const auto operand = longest.find(stream.operands[i]);
                const std::int64_t weight =
                    stream.depth == depth ? shift(stream, i, scale) * scale + 1 : 0;
                if (operand != longest.end() && operand->second + weight > length) {
                    length = operand->second + weight;
                    changed = true;
                }
            }
        }
        if (!changed) {
            return true;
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

std::size_t operands_with(const Program& program, const Stream& stream, bool Traits::*trait) {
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
    case Form::Undefined:
    case Form::Asa: return false;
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
void settle(Program& program, const Component& members, bool Traits::*trait, bool start,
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
            program.streams[id].traits = {.recursive = recursive, .ill_founded = ill_founded};
        }
        settle(program, members, &Traits::quiescent, false, is_quiescent);
        settle(program, members, &Traits::total, true, is_total);
        settle(program, members, &Traits::never_defined, true, is_never_defined);
        settle(program, members, &Traits::may_diverge, false, may_diverge);
    }
}

} // namespace uriel::engine::lucid
