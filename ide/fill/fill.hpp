// Private to uriel: not installed.
#pragma once

#include "engine/items/holes.hpp"
#include "ide/editing/document.hpp"

#include <span>

namespace uriel::ide::fill {

struct Filled {
    std::string text;
    std::size_t written = 0;
    frontend::Diagnostics left; ///< each hole that is still there, and why
};

/// The text from which the document was read, with the fillings in place of the holes. All else
/// stays as it is, comments too; a text that was formatted still is. Call it on a deep stack.
Filled filled(const editing::Document& document, std::string_view written,
              std::span<const engine::Hole> holes);

} // namespace uriel::ide::fill
