// Private to uriel: not installed.
#pragma once

#include "engine/inference/problem/states.hpp"

#include <limits>
#include <unordered_set>

namespace uriel::engine::inference {

/// Cheap terms in order of size, no two of which agree at all of some points. They are kept as
/// vectors of machine integers, and become terms only when asked for.
class Bank {
public:
    using Values = std::vector<std::int64_t>;
    static constexpr std::int64_t undefined = std::numeric_limits<std::int64_t>::min();

    struct Item {
        Term leaf;
        std::optional<Op> op;
        std::size_t left = 0;
        std::size_t right = 0;
        logic::Type type;
        Values values;
    };

    Bank(const Terms& leaves, std::vector<Valuation> points);

    /// How many items are no larger, each leaf counting as 1. There is a limit to their number.
    std::size_t up_to(std::size_t size);
    [[nodiscard]] const Item& operator[](std::size_t item) const { return items_[item]; }
    [[nodiscard]] Term term(std::size_t item) const;

    [[nodiscard]] std::size_t points() const { return points_.size(); }
    /// A value of any type but `Z` and `Bool` is its number among those met.
    Values values_of(Term term);
    [[nodiscard]] Value decoded(std::int64_t value, logic::Type type) const;

private:
    void add(Item item);
    void grow();
    void combine(std::size_t left, std::size_t right);

    States points_;
    std::vector<Item> items_;
    std::vector<std::size_t> ends_{0}; // for each size
    std::unordered_set<std::uint64_t> seen_;
    std::vector<Value> others_;
};

} // namespace uriel::engine::inference
