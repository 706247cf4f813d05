#pragma once

#include "logic/sets/evaluator.hpp"
#include "logic/values/drawer.hpp"
#include "obligations/sets/vocabulary.hpp"

#include <random>

namespace uriel::obligations::sets {

using logic::Value;

/// Draws members of the sets that B's expressions describe, the same ones in every run. What has no
/// parts comes from the `logic::Drawer`.
class Sampler {
public:
    /// The interpretation gives the carriers' sizes and the values of the names in sets. Numbers
    /// near the `landmarks` are drawn often.
    Sampler(const b::Interpretation& interpretation, std::vector<Number> landmarks = {},
            std::uint32_t seed = 1);

    /// From here on, sets and sequences often have about one of these sizes.
    void prefer_sizes(std::vector<std::size_t> sizes) { sizes_ = std::move(sizes); }
    /// How many members a set is to have.
    std::size_t size();

    /// Nested sets multiply, so those drawn long after the last call are empty.
    void begin_value();
    Value of_type(Type type);
    /// Likely, but not certain, to be a member.
    Value from(Term set);
    /// Less than `count`.
    std::size_t below(std::size_t count) {
        return static_cast<std::size_t>(drawer_.below(static_cast<std::int64_t>(count)));
    }
    [[nodiscard]] std::int64_t steps() const { return evaluator_.steps() + draws_; }

private:
    using Values = std::vector<Value>;

    [[nodiscard]] bool is_spent_for(Type type) const;

    Number number_in(const b::Evaluator::Span& span);
    Values few_from(Term set);
    Values many_from(Term set, std::size_t count);
    Values all_or_few_from(Term set, bool all);
    Value relation_from(const Values& points, Term targets, const b::Arrow& arrow);

    const logic::Carriers& carriers_;
    b::Evaluator evaluator_;

    std::vector<std::size_t> sizes_;
    logic::Drawer drawer_;
    std::int64_t draws_ = 0;
    std::int64_t first_draw_ = 0; // of the present value
};

} // namespace uriel::obligations::sets
