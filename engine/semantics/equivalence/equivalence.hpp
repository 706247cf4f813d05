#pragma once

#include "engine/items/executable.hpp"
#include "engine/items/item.hpp"
#include "engine/program/program.hpp"
#include "engine/program/scope.hpp"

#include <array>
#include <memory>
#include <vector>

namespace uriel::engine::semantics {

/// The claim that two programs relate the same initial and final states. A run that aborts or does
/// not end relates none.
struct Equivalence {
    Scope scope;
    logic::Terms tests; ///< Boolean constants outside the scope, each standing for any predicate
    std::array<Program, 2> programs;

    /// Whether a test or a command occurs in the program.
    [[nodiscard]] bool is_abstract(const Program& program) const;
    [[nodiscard]] bool is_concrete() const;
};

std::vector<Owed> owed_by(const Equivalence& claim);

/// Runs both programs, and tests one against the other. Throws `CannotRun`.
std::unique_ptr<Executable> executable(const Equivalence& claim, obligations::Prover& prover);

} // namespace uriel::engine::semantics
