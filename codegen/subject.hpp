// Private to uriel: not installed.
#pragma once

#include "engine/laws/correctness.hpp"
#include "engine/modules/shared_item.hpp"
#include "engine/semantics/running/contract.hpp"

#include <map>
#include <memory>
#include <string>
#include <vector>

namespace uriel::codegen {

/// A verified item, as the lowering takes it.
struct Subject {
    std::string name;
    std::vector<std::string> comment; ///< the lines that stand above it
    /// Of a client, with the scope and the specification that it has when it stands alone.
    engine::semantics::Contract contract;
    /// Of a development: the precondition of the specification that a statement refined.
    std::map<const void*, logic::Term> preconditions;
    std::shared_ptr<const engine::Correctness> development; ///< null for a triple
    engine::Scope home;     ///< with the procedures that it calls and the modules that it uses
    engine::Program stated; ///< the specification, as it was written
    logic::Terms reached;   ///< the terms of all that a client calls

    /// `true` where none is known. It holds whenever a run reaches the statement, for some values
    /// of its logical constants.
    [[nodiscard]] logic::Term precondition_of(const engine::Program& statement) const;
};

Subject subject_of(std::string name, const std::shared_ptr<const engine::Correctness>& development);
Subject subject_of(std::string name, const engine::semantics::Contract& triple);
/// Of a procedure, or of a part of a module.
Subject subject_of(std::string name, const engine::Body& body);
/// As `uriel run` takes it: the modules that it uses are in their first states.
Subject standing_alone(Subject client, const std::string& file, obligations::Prover& prover);

} // namespace uriel::codegen
