#pragma once

#include "engine/b/rules/model/schema.hpp"

#include <string>
#include <vector>

// What can be seen to be wrong with a rule without proving anything. Each result is a sentence.
namespace uriel::engine::b::rules {

/// The jokers that are used before anything has given them a value.
struct DeadJokers {
    JokerSet names;
    std::vector<std::string> faults;
};
DeadJokers dead_jokers(const Parts& parts);

/// Patterns and tests that cannot succeed on formulas in normal form.
std::vector<std::string> unmatchable_patterns(const Parts& parts, bool normalised);

/// Guards and lists that do not do what they seem to.
std::vector<std::string> treacherous_guards(const Parts& parts, const Schema& schema);

/// Of a rewrite rule with exposed jokers.
std::string capture_by_the_goal(const Schema& schema);
/// Jokers that are moved into or out of the scope of one of the rule's own binders.
std::vector<std::string> capture_by_the_rule(const Schema& schema);

/// For each rule of the theory, how it leads back to itself; empty when it is not seen to.
std::vector<std::string> loops(const Theory& theory);

} // namespace uriel::engine::b::rules
