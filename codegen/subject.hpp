// Private to uriel: not installed.
#pragma once

#include "engine/laws/correctness.hpp"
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
    engine::semantics::Contract contract;
    /// Of a development: the precondition of the specification that a statement refined.
    std::map<const void*, logic::Term> preconditions;
    std::shared_ptr<const engine::Correctness> development; ///< null for a triple

    /// `true` where none is known. It holds whenever a run reaches the statement, for some values
    /// of its logical constants.
    [[nodiscard]] logic::Term precondition_of(const engine::Program& statement) const;
};

Subject subject_of(std::string name, const std::shared_ptr<const engine::Correctness>& development);

} // namespace uriel::codegen
