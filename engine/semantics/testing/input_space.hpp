#pragma once

#include "engine/semantics/code/analysis.hpp"
#include "logic/values/evaluator.hpp"

#include <vector>

namespace uriel::engine::semantics {

struct Equation {
    logic::Term name;
    logic::Term value;
};

/// The states that a program may start in.
struct InputSpace {
    Declarations names; ///< a domain mentions only the names before it
    logic::Terms conditions;
    std::vector<obligations::FactPtr> facts;
    std::vector<logic::Number> landmarks; ///< numbers worth trying, such as those in the code

    [[nodiscard]] logic::Terms name_terms() const;
    /// The names' types, and the conditions.
    [[nodiscard]] logic::Terms constraints() const;
    /// The conditions that give one name's value from the others'.
    [[nodiscard]] std::vector<Equation> equations() const;
    [[nodiscard]] std::vector<obligations::NamedValue>
    describe(const logic::Valuation& state) const;
};

/// Over all the scope's variables, and the constants that bear on the terms used. The precondition
/// is the last condition.
InputSpace input_space(const Scope& scope, logic::Term precondition, logic::Terms used);

} // namespace uriel::engine::semantics
