// Private to uriel: not installed.
#pragma once

#include "engine/program/program.hpp"
#include "engine/program/scope.hpp"

#include <optional>
#include <unordered_map>
#include <vector>

namespace uriel::engine::semantics {

/// Where a program may store into each variable, and so what it cannot change of an array: its
/// length, its rows' lengths, and the elements away from indices that stay fixed.
class Stores {
public:
    /// The program hides no name of the scope.
    Stores(const Program& program, const Scope& scope);

    /// What holds between a variable's value `before` the program and `after` any number of runs of
    /// it, beyond its type. Other names in the formula are ones that the program leaves alone.
    [[nodiscard]] logic::Term untouched(const logic::Declaration& variable, logic::Term before,
                                        logic::Term after) const;

    /// The indices of a store, outermost first; none for one that may vary.
    using Place = std::vector<std::optional<logic::Term>>;
    using Places = std::unordered_map<logic::Term, std::vector<Place>>;

private:
    Places places_;
    bool has_command_;
};

} // namespace uriel::engine::semantics
