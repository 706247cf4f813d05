#include "frontend/rodin/tokens.hpp"

#include "frontend/source/encoding.hpp"

#include <algorithm>
#include <cctype>

#include <fmt/format.h>

namespace uriel::frontend::rodin {
namespace {

// The last four are of private use: the total, surjective and total surjective relations, and
// override.
constexpr std::string_view all_symbols =
    "()[]{},;+-^=<>·∣⦂∀∃λ⋃⋂⇒⇔∧∨¬⊤⊥≠≤≥∈∉⊂⊄⊆⊈↦↔⇸→⤔↣⤀↠⤖∪∩∖×◁⩤▷⩥∘⊗∥‥−∗÷∼∅ℤℕℙ\uE100\uE101\uE102\uE103";

std::string_view character_at(std::string_view text, std::size_t offset) {
    std::size_t end = std::min(offset + 1, text.size());
    while (end < text.size() && is_continuation(text[end])) {
        ++end;
    }
    return text.substr(offset, end - offset);
}

char32_t code_of(std::string_view character) {
    char32_t code = static_cast<unsigned char>(character[0]);
    code &= character.size() == 1 ? 0x7FU : 0x7FU >> character.size();
    for (const char byte : character.substr(1)) {
        code = (code << 6U) | (static_cast<unsigned char>(byte) & 0x3FU);
    }
    return code;
}

/// Rodin's identifiers are Java's. These are the blocks that hold its letters, roughly.
bool is_letter(std::string_view character) {
    const char32_t code = code_of(character);
    if (code < 0x80) {
        return std::isalpha(static_cast<int>(code)) != 0 || code == '_' || code == '$';
    }
    return !all_symbols.contains(character) &&
           (code == 0xAA || code == 0xB5 || code == 0xBA || (code >= 0xC0 && code < 0x2000) ||
            (code >= 0x2090 && code < 0x20A0) || (code >= 0x2100 && code < 0x2140) ||
            (code >= 0x3040 && code < 0xD7B0));
}

bool is_digit(std::string_view character) {
    return character[0] >= '0' && character[0] <= '9';
}

} // namespace

std::vector<Token> tokenise(std::string_view formula) {
    std::vector<Token> tokens;
    std::size_t end = 0;
    const auto take_while = [&](auto belongs) {
        while (end < formula.size() && belongs(character_at(formula, end))) {
            end += character_at(formula, end).size();
        }
    };
    while ((end = formula.find_first_not_of(" \t\r\n", end)) != std::string_view::npos) {
        const std::size_t start = end;
        const std::string_view first = character_at(formula, start);
        Token::Kind kind = Token::Kind::Symbol;
        if (is_digit(first)) {
            kind = Token::Kind::Number;
            take_while(is_digit);
        } else if (is_letter(first)) {
            kind = Token::Kind::Word;
            take_while([](std::string_view next) { return is_letter(next) || is_digit(next); });
            end += formula.substr(end).starts_with('\'') ? 1 : 0;
        } else if (all_symbols.contains(first)) {
            end += first.size();
            end += (first == "ℕ" || first == "ℙ") && formula.substr(end).starts_with('1') ? 1 : 0;
        } else {
            throw BadFormula(
                BadFormula::Cause::UnknownSymbol, start,
                fmt::format("`{}` (U+{:04X})", first, static_cast<std::uint32_t>(code_of(first))));
        }
        // Reading a file turns the minus sign into a hyphen.
        tokens.push_back({kind, first == "-" ? "−" : formula.substr(start, end - start), start});
    }
    tokens.push_back({Token::Kind::End, "", formula.size()});
    return tokens;
}

} // namespace uriel::frontend::rodin
