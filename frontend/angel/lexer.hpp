#pragma once

#include "engine/syntax/node.hpp"

#include <string>
#include <string_view>
#include <vector>

namespace uriel::frontend::angel {

enum class TokenKind : std::uint8_t {
    Word, ///< a name or a keyword: which, only the parser can tell
    Number,
    String,  ///< `text` is without the quotes
    Symbol,  ///< also a keyword in its mathematical spelling, which is never a name
    Invalid, ///< `text` says what is wrong
    End,
};

struct Token {
    TokenKind kind = TokenKind::End;
    std::string text; ///< in ASCII spelling, but for the letters of a name
    engine::syntax::Place place;

    /// Whether it is this word or symbol.
    [[nodiscard]] bool is(std::string_view spelling) const {
        return (kind == TokenKind::Word || kind == TokenKind::Symbol) && text == spelling;
    }
};

/// Every other keyword may also be a name.
bool is_reserved(std::string_view word);

/// Without comments, and with one `End` last. `[[` and `]]` are two tokens each; `[]`, `|;|`,
/// `|if|` and the like are one.
std::vector<Token> tokenise(std::string_view text, const std::string* file = nullptr);

} // namespace uriel::frontend::angel
