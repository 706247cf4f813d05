#pragma once

#include "obligations/normal/notation.hpp"

#include <optional>
#include <vector>

namespace uriel::obligations {

/// One name's turn in a search for values that meet some conditions.
struct Turn {
    Term name;
    /// An equation among the conditions gives its value from the earlier names.
    std::optional<Term> definition;
    /// Likewise the length of an array, of its elements, and so on.
    std::vector<std::optional<Term>> lengths;
    /// The conditions that have all their names once this one has a value.
    std::vector<std::size_t> checks;
};

struct SearchPlan {
    /// The conditions that mention no name.
    std::vector<std::size_t> checks;
    std::vector<Turn> turns;

    /// Orders the names so that few are left to chance.
    explicit SearchPlan(const Terms& conditions);
};

} // namespace uriel::obligations
