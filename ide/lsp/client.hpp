// Private to uriel: not installed.
#pragma once

#include "ide/lsp/protocol.hpp"

#include <string>
#include <string_view>

namespace uriel::ide::lsp {

/// What the editor has said that it can show. Each default is what the protocol assumes of one
/// that says nothing.
struct Client {
    bool markdown = false;         ///< in a hover
    bool nested_symbols = false;   ///< an outline as a tree
    bool all_symbol_kinds = false; ///< beyond the 18 of the protocol's first version

    /// From the parameters of `initialize`.
    static Client of(const Json& parameters);

    /// Parts of a hover, in which the text is only text.
    [[nodiscard]] std::string prose(std::string_view text) const;
    [[nodiscard]] std::string code_block(std::string_view text) const;
};

NLOHMANN_DEFINE_TYPE_NON_INTRUSIVE(Client, markdown, nested_symbols, all_symbol_kinds)

} // namespace uriel::ide::lsp
