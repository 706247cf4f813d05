// Private to uriel: not installed.
#pragma once

#include "frontend/angel/lexer.hpp"
#include "ide/format/format.hpp"

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

namespace uriel::ide::format {

using frontend::angel::TokenKind;

/// What stood between a comment or a token and the one before it.
struct Gap {
    std::size_t line_ends = 0;
    std::string blanks; ///< after the last of those

    [[nodiscard]] bool is_empty() const { return line_ends == 0 && blanks.empty(); }
};

struct Comment {
    Gap gap;
    std::string text;
};

/// A token, with all that the lexer leaves out.
struct Lexeme {
    frontend::angel::Token token;
    /// Empty for the second of the two tokens that `⟦` or `²` stands for.
    std::string written;
    std::vector<Comment> comments; ///< those before it
    Gap gap;
    bool is_prose = false; ///< in a tactic's documentation, which is free text

    [[nodiscard]] bool is(std::string_view spelling) const { return token.is(spelling); }
    [[nodiscard]] bool is_any(std::initializer_list<std::string_view> spellings) const {
        return std::ranges::any_of(spellings, [&](auto each) { return is(each); });
    }
    [[nodiscard]] bool is_word() const { return token.kind == TokenKind::Word; }
    [[nodiscard]] bool starts_line() const { return gap.line_ends > 0; }
    [[nodiscard]] frontend::Position position() const {
        return {token.place.line, token.place.column};
    }
};
using Lexemes = std::vector<Lexeme>;

/// The last is of kind `End`. Throws `CannotFormat` for what is no token.
Lexemes lexemes_of(std::string_view written);

/// For each bracket, the position of its other half; for any other lexeme, its own. Throws
/// `CannotFormat` when one has none.
std::vector<std::size_t> partners_of(const Lexemes& lexemes);

} // namespace uriel::ide::format
