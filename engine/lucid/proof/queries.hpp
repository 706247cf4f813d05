#pragma once

#include "engine/lucid/program/program.hpp"

#include <set>
#include <vector>

// Lucid's rules, as formulas for the prover. A premise is an assertion, by its position.
namespace uriel::engine::lucid {

/// How much of a program goes into a formula. Less is quicker, and often enough.
struct Effort {
    /// Every premise at every instant, with the instants ordered, and not just the nearest ones.
    bool broad = false;
    /// Looks into a nested loop even where a claim has said what it computes.
    bool opens_loops = false;
    int lookback = 0;
};

struct Query {
    logic::Term formula;
    std::set<std::size_t> premises; ///< those that went into it
};

class Queries {
public:
    /// The goals are formulas of one loop, which are to hold together at every time.
    Queries(const Program& program, std::vector<Id> goals, std::vector<std::size_t> premises,
            Effort effort);

    /// They hold at an arbitrary time.
    [[nodiscard]] Query directly() const;
    /// They hold at the times from `from` up to `to`, if they do at those before `from`.
    [[nodiscard]] Query base(int from, int to) const;
    /// They hold at a time, if they do at the `depth` times before it.
    [[nodiscard]] Query step(int depth) const;
    /// They hold in all short runs. Only its counterexamples mean anything.
    [[nodiscard]] Query bounded(int length) const;

private:
    const Program& program_;
    std::vector<Id> goals_;
    std::vector<std::size_t> premises_;
    Effort effort_;
};

} // namespace uriel::engine::lucid
