#pragma once

#include "engine/b/rules/model/schema.hpp"

#include <string>
#include <vector>

namespace uriel::engine::b::rules {

/// Some of a rule's instances, which a schema describes exactly where the rule's own does not.
struct SpecialCase {
    Parts parts;
    std::string description; ///< "`a` is the list `a1, a2`"
};

/// With each of the jokers in turn as two items, and as three.
std::vector<SpecialCase> with_longer_lists(const Parts& parts, const JokerSet& lists);

/// With single items and short lists for the list jokers, and each `bsearch` finding its formula in
/// a list of two. Empty when the rule has neither.
std::vector<SpecialCase> special_cases(const Parts& parts, const Schema& schema);

} // namespace uriel::engine::b::rules
