#pragma once

#include "engine/items/executable.hpp"
#include "engine/semantics/testing/inputs.hpp"

#include <cstdint>
#include <functional>
#include <optional>

namespace uriel::engine::semantics {

enum class Finding : std::uint8_t {
    Passed,
    Failed,
    Undecided,
    Unfinished, ///< out of fuel, in code that should end
    Excused,    ///< did not end, and need not
};

struct Trial {
    Finding finding = Finding::Passed;
    Fault fault;
    /// Set when inputs like this one are worth trying: about how far its numbers should move.
    std::optional<logic::Number> promise;
};
using TrialOfInput = std::function<Trial(const logic::Valuation& input, std::uint64_t fuel)>;

struct Trials {
    TestResult result;
    /// The input of a failure that is certain, as one for lack of fuel is not.
    std::optional<logic::Valuation> witness;
};

/// Tries inputs up to the first failure, and shrinks that.
Trials run_trials(const InputSpace& space, obligations::Prover& prover, const TestRequest& request,
                  const TrialOfInput& trial);

/// Whether the state agrees with all that the scope assumes, also of names that it leaves out. Its
/// other names show members that declared types must have.
bool is_possible(const logic::Valuation& state, const Scope& scope, obligations::Prover& prover);

} // namespace uriel::engine::semantics
