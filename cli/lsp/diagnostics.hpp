#pragma once

#include "cli/editing/document.hpp"
#include "cli/editing/provers.hpp"
#include "cli/lsp/protocol.hpp"

#include <functional>

namespace uriel::cli::lsp {

using Publish = std::function<void(Json diagnostics, bool complete)>;

/// Verifies the document. `publish` gets all that is found: at the end, and from time to time
/// before it if that is long in coming. Nothing is published once the check is abandoned.
void diagnose(const editing::Document& document, editing::Provers& provers,
              const editing::Abandoned& abandoned, const Publish& publish);

} // namespace uriel::cli::lsp
