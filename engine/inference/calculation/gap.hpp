// Private to uriel: not installed.
#pragma once

#include "engine/inference/calculation/situation.hpp"
#include "engine/inference/calculation/unfolding.hpp"

#include <deque>

namespace uriel::engine::inference {

/// A formula that must hold in each state of a situation.
struct Constraint {
    Situation* situation = nullptr;
    Term formula;

    bool operator==(const Constraint& other) const = default;
};

/// One hole for a term, and the terms that pass its constraints on the states at hand.
class Gap {
public:
    /// The `hints` are further terms to build from, in the site's names.
    Gap(const Site& site, std::span<const Constraint> mentions, const Terms& hints);

    /// The formulas have no other hole.
    void require(std::span<const Constraint> constraints);

    /// By calculation.
    Terms calculated();
    /// By search, among the terms of up to that size.
    Terms enumerated(std::size_t size, std::size_t most);
    /// By cases, each with a small term.
    std::optional<Term> conditional();

    std::vector<Need> needs;

private:
    /// A constraint in one state.
    struct Check {
        Situation* situation;
        std::size_t state;
        Term formula;                    // with a variable for each occurrence
        std::vector<std::size_t> points; // of those occurrences
        Valuation settled;               // the values of its costly parts
        std::map<Bank::Values, bool> results;
    };

    Terms leaves(std::span<const Constraint> mentions, const Terms& hints) const;
    bool passes(Check& check, const Bank::Values& values);
    bool passes(const Bank::Values& values);
    [[nodiscard]] Terms negated_goals() const;
    std::optional<Term> by_cases(const std::vector<std::vector<bool>>& fits,
                                 const Unfolding::Points& points, int depth);

    const Site& site_;
    /// Where the points of each occurrence start: it has one for each state of its situation.
    std::map<std::pair<Situation*, Term>, std::size_t> first_points_;
    std::optional<Bank> bank_;
    std::vector<Constraint> constraints_;
    std::vector<Check> checks_;
};

} // namespace uriel::engine::inference
