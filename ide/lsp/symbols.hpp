// Private to uriel: not installed.
#pragma once

#include "ide/editing/document.hpp"
#include "ide/editing/rules.hpp"

#include <optional>
#include <string>
#include <vector>

namespace uriel::ide::lsp {

/// What a name in the text stands for.
struct Symbol {
    std::string name;
    std::string description; ///< in the `.angel` notation
    std::string documentation;
    /// Null for a law, and for a tactic of the library.
    const frontend::SourceFile* file = nullptr;
    editing::Span definition;
};

/// The position among the document's tokens of the name under or just before the cursor.
std::optional<std::size_t> word_at(const editing::Document& document, std::size_t offset);
std::optional<Symbol> symbol_of(const editing::Document& document, std::size_t token);

/// What the item around the offset declares before it, the nearest last. It is read off the tokens,
/// so it is known in half-typed text too, and holds the names that laws introduce.
std::vector<Symbol> local_symbols(const editing::Document& document, std::size_t offset);

} // namespace uriel::ide::lsp
