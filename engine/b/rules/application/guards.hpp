#pragma once

#include "engine/b/rules/formulas/matching.hpp"
#include "engine/b/rules/model/guard.hpp"
#include "logic/sets/operators.hpp"

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <set>
#include <string>
#include <vector>

namespace uriel::engine::b::rules {

struct OutOfFuel {};

/// Bounds the work of a search, in a way that is the same in every run.
class Fuel {
public:
    explicit Fuel(std::size_t units) : left_(units) {}

    /// Throws `OutOfFuel`.
    void spend(std::size_t units) {
        if (units > left_) {
            left_ = 0;
            throw OutOfFuel();
        }
        left_ -= units;
    }

private:
    std::size_t left_;
};

struct Hypothesis {
    Formula formula;
    bool derived = false; ///< by a forward rule
};

/// All that guards can look at.
struct Situation {
    const std::vector<Hypothesis>& stack; ///< the latest last
    Fuel& fuel;
    /// Whether the predicate follows from the stack.
    std::function<bool(const Formula&)> proves;
    Formulas bound; ///< at the place of a rewrite
    Formula goal;
    bool normalised = true; ///< as in `Rule`
    logic::sets::IntegerBounds bounds;
};

/// A rule, as far as it has been matched.
struct Match {
    Filter filter;
    std::set<std::size_t> used;       ///< places in the stack
    std::vector<std::string> written; ///< by `bwritef`
};

/// Offers each way to find all the patterns in the stack, the latest hypotheses first, until one
/// is accepted.
bool find_hypotheses(const Formulas& patterns, const Match& match, const Situation& situation,
                     const std::function<bool(const Match&)>& accept);

/// Evaluates the guards from left to right. Each keeps its first success: only `band` backtracks.
std::optional<Match> satisfy(const std::vector<Guard>& guards, Match match,
                             const Situation& situation);

} // namespace uriel::engine::b::rules
