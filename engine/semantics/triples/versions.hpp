#pragma once

#include "engine/program/scope.hpp"
#include "logic/terms/substitute.hpp"

#include <cstddef>
#include <unordered_map>
#include <vector>

namespace uriel::engine::semantics {

/// Names for the values that variables hold at places in a program.
class Versions {
public:
    explicit Versions(Scope scope);

    /// Each of the scope's variables at its initial value.
    [[nodiscard]] const logic::Substitution& initial() const { return initial_; }
    /// Stands for any value of the variable's type, whose lengths are read in `values`.
    logic::Term fresh(const logic::Declaration& variable, const logic::Substitution& values);

    /// The claim as a user would write it: the latest version of `x` in it is `x`, the initial
    /// one `x0`, and those in between `x_1`, `x_2`, ...
    [[nodiscard]] obligations::Obligation obligation(logic::Term formula) const;
    /// The name that each version of the formula, or of its types, has in that claim.
    [[nodiscard]] logic::Substitution names_in(logic::Term formula) const;

private:
    struct Version {
        logic::Term term;
        logic::Term variable;
        logic::Term in_type;
    };
    [[nodiscard]] std::vector<std::size_t> used_in(logic::Term formula) const;
    [[nodiscard]] logic::Substitution spellings(const std::vector<std::size_t>& used) const;
    logic::Term add(logic::Term term, const logic::Declaration& variable,
                    const logic::Substitution& values);

    Scope scope_;
    logic::Substitution initial_;
    std::vector<Version> versions_;
    std::unordered_map<logic::Term, std::size_t> positions_;
};

} // namespace uriel::engine::semantics
