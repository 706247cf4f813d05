// Private to uriel: not installed.
#pragma once

#include "engine/modules/shared_item.hpp"
#include "engine/tactics/development.hpp"

#include <set>

namespace uriel::engine {

/// A specification that others are to refine, and the rules for their code.
struct Exercise {
    std::shared_ptr<const Development> development; ///< with no steps
    std::string file;                               ///< its canonical path
    double marks = 1;
    std::set<const logic::Function*> code_uses;
    bool allows_holes = false;
    bool allows_library = true;
};

/// Adds a failed step to a solution that breaks a rule. `body` is the code that it has come to.
void enforce_rules(const Exercise& exercise, Item& solution, const Body& body,
                   obligations::Prover& prover);

} // namespace uriel::engine
