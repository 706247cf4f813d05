#pragma once

#include "engine/semantics/equivalence/equivalence.hpp"
#include "engine/semantics/interpreter/interpreter.hpp"
#include "engine/semantics/testing/trials.hpp"

#include <array>
#include <cstddef>
#include <functional>
#include <optional>

namespace uriel::engine::semantics {

InputSpace input_space(const Equivalence& claim);

/// Compares two pieces of concrete code by running them.
class Comparison {
public:
    /// Asked, where runs had to be left out, for a proof that the program cannot get from the one
    /// state to the other.
    using Exclusion = std::function<bool(std::size_t program, const logic::Valuation& initial,
                                         const logic::Valuation& final)>;

    /// Throws `CannotRun`.
    explicit Comparison(const Equivalence& claim);

    /// Fails when one program has a final state that the other is seen not to have.
    [[nodiscard]] Trial trial(const logic::Valuation& input, std::uint64_t fuel,
                              const Exclusion& excludes = {}) const;
    [[nodiscard]] const Interpreter& code(std::size_t program) const { return code_[program]; }

private:
    [[nodiscard]] std::string difference(std::size_t program, const logic::Valuation& final,
                                         const Runs& others) const;

    Scope scope_;
    std::array<Interpreter, 2> code_;
};

/// The same claim for some small concrete tests and commands, which `meanings` shows.
struct Instance {
    Equivalence claim;
    std::vector<obligations::NamedValue> meanings;
};
/// The programs hide no name.
Instance instance_of(const Equivalence& claim, Dice& dice);

} // namespace uriel::engine::semantics
