#include "obligations/sets/strategy/rounds.hpp"

#include "obligations/sets/strategy/relevance.hpp"

namespace uriel::obligations::sets {
namespace {

using enum smt::Method;

constexpr int everything = Relevance::any_distance;

} // namespace

const Round& first_round() {
    static const Round round{2, 30, Detail::Usual, {{Z3Matching, 30}, {Z3Models, 30}}};
    return round;
}

const Round& consistency_round() {
    static const Round round{everything, 300, Detail::Usual, {{Z3Matching, 15}}};
    return round;
}

std::span<const Round> short_rounds() {
    static const std::vector<Round> rounds{
        {Relevance::typing, 30, Detail::Usual, {{Z3Matching, 30}, {Z3Models, 30}}},
        {4, 120, Detail::Usual, {{Z3Matching, 40}}},
        {Relevance::uncounted, 30, Detail::Usual, {{Z3Matching, 40}, {Z3Models, 60}}},
        {Relevance::focused, 30, Detail::Thorough, {{Z3Matching, 40}, {Z3Models, 60}}},
        {2, 30, Detail::Thorough, {{Z3Matching, 40}, {Z3Models, 60}}},
        {everything, 600, Detail::Usual, {{Z3Matching, 90}}},
    };
    return rounds;
}

std::span<const Round> rounds_for_named_functions() {
    static const std::vector<Round> rounds{
        {Relevance::typing, 30, Detail::Usual, {{Z3Matching, 30}}},
        {Relevance::uncounted, 30, Detail::Usual, {{Z3Matching, 40}, {Z3Models, 40}}},
        {2, 30, Detail::Thorough, {{Z3Matching, 40}}},
    };
    return rounds;
}

std::span<const Round> long_rounds() {
    static const std::vector<Round> rounds{
        {2, 30, Detail::Usual, {{Cvc5Enumerating, 150}, {Z3Simplex, 80}}},
        {4, 120, Detail::Thorough, {{Z3Matching, 100}, {Z3Models, 150}}},
        {1, 12, Detail::Thorough, {{Z3Default, 150}, {Cvc5Enumerating, 150}}, true},
        {everything, 3000, Detail::Thorough, {{Z3Models, 400}, {Cvc5Enumerating, 400}}, true},
    };
    return rounds;
}

} // namespace uriel::obligations::sets
