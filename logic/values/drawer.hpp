// Private to uriel: not installed.
#pragma once

#include "logic/values/evaluator.hpp"

#include <random>

namespace uriel::logic {

/// Longer arrays are of no use in a report.
inline constexpr std::size_t longest_drawn_array = 10'000;

/// Draws small values of any type, in the shapes that hypotheses tend to ask for: natural numbers,
/// numbers near each other or near a landmark, sorted arrays, permutations, sets that overlap. One
/// seed gives the same values on every platform.
class Drawer {
public:
    explicit Drawer(std::vector<Number> landmarks = {},
                    std::uint64_t seed = std::mt19937_64::default_seed);

    /// The whole numbers, past the smallest, that the formulas mention.
    static std::vector<Number> landmarks_in(std::span<const Term> formulas);

    /// Starts on a new set of values, each no larger than `size` for the most part. A declared type
    /// has `universe` members, unless `carriers`, which must outlive the draws, says otherwise.
    void restart(std::int64_t size, std::int64_t universe, const Carriers* carriers = nullptr);
    /// The lengths are those of an array, of its elements, and so on, where they are given.
    Value value(Type type, std::span<const std::optional<std::size_t>> lengths = {});

    /// From 0 to `limit - 1`.
    std::int64_t below(std::int64_t limit);
    bool chance(int percent) { return below(100) < percent; }

private:
    Number number(bool may_be_large);
    Value constructed(Type type);
    Value member_of(Type declared);
    Value array(Type type, std::span<const std::optional<std::size_t>> lengths);
    std::vector<Value> members(Type element);

    std::mt19937_64 random_; // its output, unlike a distribution's, is the same everywhere
    std::vector<Number> landmarks_;
    std::vector<Number> recent_numbers_;
    std::vector<std::pair<Type, Value>> recent_arrays_;
    const Carriers* carriers_ = nullptr;
    std::int64_t size_ = 1;
    std::int64_t universe_ = 1;
    std::int64_t depth_ = 0; // of recursive datatypes around the value being drawn
    bool natural_ = false;
};

} // namespace uriel::logic
