#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace uriel::frontend::pmm {

enum class TokenKind : std::uint8_t {
    Word,
    Number,
    String,
    Symbol,
    Invalid, ///< its text says why; proof scripts may hold anything, so this is no error yet
    End,
};

struct Token {
    TokenKind kind = TokenKind::End;
    std::string text; ///< of a string, without its quotes
    std::size_t offset = 0;
    std::string comments; ///< those since the token before

    /// Of a word or a symbol.
    [[nodiscard]] bool is(std::string_view spelling) const {
        return (kind == TokenKind::Word || kind == TokenKind::Symbol) && text == spelling;
    }
};

/// The last token is `End`.
std::vector<Token> tokenise(std::string_view text);

/// `found ...`, for a message.
std::string describe(const Token& token);

} // namespace uriel::frontend::pmm
