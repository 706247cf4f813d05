#pragma once

#include "engine/b/rules/application/usable_rule.hpp"
#include "obligations/sets/sequent.hpp"

#include <functional>
#include <string>
#include <vector>

namespace uriel::engine::b::rules {

/// Decides what the rules leave.
using Solver = std::function<obligations::Verdict(const obligations::sets::Sequent&)>;

struct SearchResult {
    bool closed = false;
    std::vector<obligations::FactPtr> leans_on;
    /// The steps of the proof in order or, without one, where the search ended.
    std::vector<std::string> trace;
};

struct SearchOptions {
    logic::sets::IntegerBounds bounds;
    /// An application that leans on a fact that this refuses is passed over.
    std::function<bool(const obligations::FactPtr&)> allows;
    std::size_t fuel = 2'000'000; ///< for one pass; about a unit for each symbol looked at
};

/// Tries the rules, in the order given, on a goal that the solver has failed to prove as it is.
SearchResult search(const std::vector<const UsableRule*>& rules,
                    const obligations::sets::Sequent& sequent, const Solver& solver,
                    const SearchOptions& options);

} // namespace uriel::engine::b::rules
