// Private to uriel: not installed.
#pragma once

#include "ide/editing/checker.hpp"
#include "ide/editing/document.hpp"
#include "ide/lsp/protocol.hpp"

#include <functional>

namespace uriel::ide::lsp {

using Publish = std::function<void(Json diagnostics, bool complete)>;

/// Verifies the document. `publish` gets all that is found: at the end, and from time to time
/// before it if that is long in coming. Nothing is published once the check is abandoned.
void diagnose(const editing::Document& document, editing::Checker& checker,
              const editing::Abandoned& abandoned, const Publish& publish);

} // namespace uriel::ide::lsp
