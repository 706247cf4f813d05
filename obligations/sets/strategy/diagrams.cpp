#include "obligations/sets/strategy/diagrams.hpp"

#include <algorithm>

namespace uriel::obligations::sets {
namespace {

constexpr std::size_t most_diagrams = 2;
constexpr std::size_t most_sets = 4;
constexpr std::size_t most_points = 4;

/// A set of known size in which the facts type a name of the sets.
std::optional<Term> listed_holder(const Terms& sets, const Terms& facts) {
    const Terms names = logic::free_names(sets);
    for (const Term fact : facts) {
        const bool is_typing = is(fact, SetOp::Member) || is(fact, SetOp::Subset);
        if (!is_typing || !is_set(fact[0]) || std::ranges::count(names, fact[0]) == 0) {
            continue;
        }
        for (const Term set : sets_in(fact[1])) {
            const bool is_listed =
                is(set, SetOp::Interval) || is(set, SetOp::Enumeration) || is(set, SetOp::Product);
            if (is_listed && set.type() == sets[0].type() && std::ranges::count(sets, set) == 0) {
                return set;
            }
        }
    }
    return std::nullopt;
}

} // namespace

Terms points_among(const Terms& names, Term goal, const Terms& facts) {
    Terms points;
    Terms sources = names;
    sources.push_back(goal);
    sources.insert(sources.end(), facts.begin(), facts.end());
    logic::visit(sources, [&points](Term part) {
        const bool is_point = part.is_name() || part.is(Op::Pair);
        if (is_point && !is_set(part) && part.loose() == 0) {
            points.push_back(part);
        }
        return !is(part, SetOp::Distinct);
    });
    return points;
}

Terms worth_counting(Term goal, const Terms& facts, const std::vector<Counted>& counted) {
    Terms sets;
    for (const Term fact : facts) {
        if (!is(fact, SetOp::Member) || !fact[0].is_name() || !logic::occurs(fact[0], goal)) {
            continue;
        }
        const Term space = fact[1];
        const bool is_injection =
            b::arrow_of(space).value_or(b::Arrow()).injective ||
            b::sequence_space_of(space).value_or(b::SequenceSpace()).injective;
        if (!is_injection && !is(space, SetOp::TotalSurjections)) {
            continue;
        }
        const Term targets = space.children().back();
        const auto fixes_its_size = [fact](Term other) {
            return other.is(Op::Eq) && is(other[0], SetOp::Size) && other[0][0] == fact[0];
        };
        if ((b::arrow_of(space) && space[0] == targets) ||
            std::ranges::count(counted, targets, &Counted::set) != 0 ||
            std::ranges::any_of(facts, fixes_its_size)) {
            sets.insert(sets.end(), {ran(fact[0]), fact[0]});
        }
    }
    return sets;
}

std::vector<Diagram> diagrams_of(const std::vector<Counted>& counted, const Terms& points,
                                 const Terms& facts) {
    std::vector<Diagram> diagrams;
    for (const Counted& next : counted) {
        const auto same = std::ranges::find(diagrams, next.set.type(),
                                            [](const Diagram& one) { return one.sets[0].type(); });
        if (next.depth > 1) {
            continue;
        }
        if (same != diagrams.end() && same->sets.size() < most_sets) {
            same->sets.push_back(next.set);
        } else if (same == diagrams.end() && diagrams.size() < most_diagrams &&
                   (next.depth == 0 || listed_holder({next.set}, facts))) {
            diagrams.push_back({{next.set}});
        }
    }
    for (Diagram& diagram : diagrams) {
        if (const std::optional<Term> holder = listed_holder(diagram.sets, facts)) {
            diagram.sets.resize(std::min(diagram.sets.size(), most_sets - 1));
            diagram.sets.push_back(*holder);
        }
        for (const Term point : points) {
            if (point.type() == diagram.sets[0].type().element() &&
                diagram.points.size() < most_points) {
                diagram.points.push_back(point);
            }
        }
    }
    return diagrams;
}

} // namespace uriel::obligations::sets
