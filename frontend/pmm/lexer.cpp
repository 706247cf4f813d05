#include "frontend/pmm/lexer.hpp"

#include "engine/b/rules/formulas/notation.hpp"

#include <algorithm>
#include <utility>

namespace uriel::frontend::pmm {
namespace {

bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

bool starts_word(char c) {
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_';
}

bool is_symbol(std::string_view text) {
    return engine::b::rules::priority_of(text) || text == ":=" || text == "{}" || text == "[]" ||
           text == "<>" ||
           (text.size() == 1 && std::string_view("()[]{}!#%~?`").find(text[0]) != text.npos);
}

class Lexer {
public:
    explicit Lexer(std::string_view text) : text_(text) {}

    Token next() {
        Token token;
        const bool closed = skip_blanks(token.comments);
        token.offset = at_;
        if (!closed) {
            at_ = text_.size();
            return invalid(token, "this comment is never closed");
        }
        if (at_ == text_.size()) {
            return token;
        }
        if (starts_word(peek())) {
            return word(token);
        }
        if (is_digit(peek())) {
            return number(token);
        }
        return peek() == '"' ? string(token) : symbol(token);
    }

private:
    [[nodiscard]] char peek(std::size_t ahead = 0) const {
        return at_ + ahead < text_.size() ? text_[at_ + ahead] : '\0';
    }

    bool skip_blanks(std::string& comments) {
        while (true) {
            at_ = std::min(text_.find_first_not_of(" \t\n\r\f\v", at_), text_.size());
            if (peek() != '/' || (peek(1) != '*' && peek(1) != '/')) {
                return true;
            }
            const bool block = peek(1) == '*';
            const std::size_t end = text_.find(block ? "*/" : "\n", at_ + 2);
            if (block && end == std::string_view::npos) {
                return false;
            }
            const std::size_t stop = std::min(end, text_.size());
            comments.append(text_.substr(at_ + 2, stop - at_ - 2)).push_back('\n');
            at_ = block ? stop + 2 : stop;
        }
    }

    /// Past a mark, such as the point of `1.5`, and the digits after it, if there are any.
    void skip_marked_digits(char mark) {
        if (peek() == mark && is_digit(peek(1))) {
            ++at_;
            skip_digits();
        }
    }

    void skip_digits() {
        while (is_digit(peek())) {
            ++at_;
        }
    }

    Token word(Token token) {
        while (starts_word(peek()) || is_digit(peek())) {
            ++at_;
        }
        skip_marked_digits('$');
        token = finish(std::move(token), TokenKind::Word);
        if (token.text == "_and" || token.text == "_or") {
            token.text = token.text == "_and" ? "&" : "or";
        }
        return token;
    }

    Token number(Token token) {
        skip_digits();
        skip_marked_digits('.');
        return finish(std::move(token), TokenKind::Number);
    }

    Token string(Token token) {
        for (++at_; peek() != '"'; at_ += peek() == '\\' && peek(1) > '\n' ? 2 : 1) {
            if (at_ >= text_.size() || peek() == '\n') {
                return invalid(std::move(token), "this string is not closed on its line");
            }
        }
        ++at_;
        token = finish(std::move(token), TokenKind::String);
        token.text = token.text.substr(1, token.text.size() - 2);
        return token;
    }

    Token symbol(Token token) {
        for (std::size_t length = std::min<std::size_t>(4, text_.size() - at_); length > 0;
             --length) {
            if (is_symbol(text_.substr(at_, length))) {
                at_ += length;
                return finish(std::move(token), TokenKind::Symbol);
            }
        }
        do {
            ++at_;
        } while ((static_cast<unsigned char>(peek()) & 0xC0U) == 0x80U);
        const std::string character(text_.substr(token.offset, at_ - token.offset));
        return invalid(std::move(token),
                       "`" + character + "` is not part of the theory language, which is ASCII");
    }

    [[nodiscard]] Token finish(Token token, TokenKind kind) const {
        token.kind = kind;
        token.text = text_.substr(token.offset, at_ - token.offset);
        return token;
    }

    static Token invalid(Token token, std::string why) {
        token.kind = TokenKind::Invalid;
        token.text = std::move(why);
        return token;
    }

    std::string_view text_;
    std::size_t at_ = 0;
};

} // namespace

std::vector<Token> tokenise(std::string_view text) {
    Lexer lexer(text);
    std::vector<Token> tokens;
    do {
        tokens.push_back(lexer.next());
    } while (tokens.back().kind != TokenKind::End);
    return tokens;
}

std::string describe(const Token& token) {
    if (token.kind == TokenKind::End) {
        return "found the end of the file";
    }
    return token.kind == TokenKind::String ? "found a string" : "found `" + token.text + "`";
}

} // namespace uriel::frontend::pmm
