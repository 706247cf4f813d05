#pragma once

#include "engine/semantics/interpreter/interpreter.hpp"

#include <iosfwd>
#include <string>
#include <vector>

namespace uriel::engine::semantics {

/// The values that the state has for the scope's variables.
std::vector<obligations::NamedValue> variables_of(const logic::Valuation& state,
                                                  const Scope& scope);
/// `x = 1, y = 2`
std::string to_string(const std::vector<obligations::NamedValue>& values);

/// Runs the code as asked, and writes its derivation and final states.
std::vector<Fault> show_runs(const Interpreter& code, const Scope& scope,
                             const logic::Valuation& initial, const RunRequest& request,
                             std::ostream& out);

} // namespace uriel::engine::semantics
