// Private to uriel: not installed.
#pragma once

#include "ide/editing/document.hpp"

#include <string>

#include <nlohmann/json_fwd.hpp>

namespace uriel::ide::serve {

/// Answers a request about a text, in a worker. Throws `driver::UsageError` or `CannotRun`.
using Action = nlohmann::json (*)(const editing::Document&, const nlohmann::json& request,
                                  obligations::Prover&);

/// Null when there is none of that name.
Action action_of(const std::string& name);

} // namespace uriel::ide::serve
