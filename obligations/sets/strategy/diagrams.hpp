// Private to uriel: not installed.
#pragma once

#include "obligations/sets/vocabulary.hpp"

// Which sets are counted against each other.
namespace uriel::obligations::sets {

struct Counted {
    Term set;
    int depth = 0; ///< how many lemmas led to it
};

/// A few sets of one type, and a few elements that may be in them.
struct Diagram {
    Terms sets;
    Terms points;
};

/// The elements that a goal speaks of: the names first, then those of the goal and the facts.
Terms points_among(const Terms& names, Term goal, const Terms& facts);

/// Sets whose sizes no formula mentions, but a pigeonhole argument for the goal would need.
Terms worth_counting(Term goal, const Terms& facts, const std::vector<Counted>& counted);

/// Venn diagrams of the sets that are nearest to the goal, for a type or two.
std::vector<Diagram> diagrams_of(const std::vector<Counted>& counted, const Terms& points,
                                 const Terms& facts);

} // namespace uriel::obligations::sets
