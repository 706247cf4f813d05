#pragma once

#include "logic/terms/term.hpp"
#include "logic/values/value.hpp"

#include <optional>
#include <random>
#include <span>

namespace uriel::obligations {

/// Small values, seeded, in the shapes that hypotheses tend to ask for: natural numbers, numbers
/// near each other or near the formula's own, sorted arrays, permutations.
class Generator {
public:
    explicit Generator(std::span<const logic::Term> formulas);

    /// Starts on a new set of values, each no larger than `size` for the most part.
    void restart(std::int64_t size, std::int64_t universe);
    /// The lengths are those of an array, of its elements, and so on, where they are given.
    logic::Value value(logic::Type type, std::span<const std::optional<std::size_t>> lengths = {});
    bool chance(int percent) { return below(100) < percent; }

private:
    std::int64_t below(std::int64_t limit);
    logic::Number number(bool may_be_large);
    logic::Value array(logic::Type type, std::span<const std::optional<std::size_t>> lengths);

    std::mt19937_64 random_; // its output, unlike a distribution's, is the same everywhere
    std::vector<logic::Number> numerals_;
    std::vector<logic::Number> recent_numbers_;
    std::vector<std::pair<logic::Type, logic::Value>> recent_arrays_;
    std::int64_t size_ = 1;
    std::int64_t universe_ = 1;
    bool natural_ = false;
};

/// Longer arrays are of no use in a report.
inline constexpr std::size_t longest_array = 10'000;

} // namespace uriel::obligations
