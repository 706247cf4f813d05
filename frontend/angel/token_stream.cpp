#include "frontend/angel/token_stream.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

namespace uriel::frontend::angel {
namespace {

using engine::syntax::Error;

std::string describe(const Token& token) {
    switch (token.kind) {
    case TokenKind::End: return "the end of the file";
    case TokenKind::String: return "a string";
    default: return fmt::format("`{}`", token.text);
    }
}

std::string_view closer_of(const Token& opener) {
    return opener.is("(") ? ")" : (opener.is("[") ? "]" : "⟩");
}

/// Whether the last bracket of these tokens is open, and follows a sequence.
bool is_in_slice(std::span<const Token> before) {
    constexpr std::size_t reach = 50;
    int depth = 0;
    for (std::size_t i = before.size(); i > 1 && before.size() - i < reach; --i) {
        depth += static_cast<int>(before[i - 1].is("]")) - static_cast<int>(before[i - 1].is("["));
        if (depth < 0) {
            const Token& head = before[i - 2];
            return head.is(")") || head.is("]") ||
                   (head.kind == TokenKind::Word && !head.is("array") && !head.is("in"));
        }
    }
    return false;
}

} // namespace

TokenStream::TokenStream(std::string_view text, const std::string* file)
    : tokens_(tokenise(text, file)), partners_(tokens_.size()) {
    std::vector<std::size_t> open;
    for (std::size_t i = 0; i < tokens_.size(); ++i) {
        partners_[i] = i;
        if (tokens_[i].is("(") || tokens_[i].is("[") || tokens_[i].is("⟨")) {
            partners_[i] = tokens_.size() - 1;
            open.push_back(i);
        } else if (!open.empty() && tokens_[i].is(closer_of(tokens_[open.back()]))) {
            partners_[open.back()] = i;
            open.pop_back();
        }
    }
}

std::size_t TokenStream::past_brackets(std::size_t ahead) const {
    return partners_[std::min(next_ + ahead, tokens_.size() - 1)] + 1 - next_;
}

const Token& TokenStream::peek(std::size_t ahead) const {
    return tokens_[std::min(next_ + ahead, tokens_.size() - 1)];
}

const Token& TokenStream::previous() const {
    return tokens_[next_ == 0 ? 0 : next_ - 1];
}

bool TokenStream::at_name(std::size_t ahead) const {
    const Token& token = peek(ahead);
    if (token.kind != TokenKind::Word || is_reserved(token.text)) {
        return false;
    }
    // Where these two are plainly keywords, a term that was left unfinished is reported as such.
    if (token.text == "end") {
        return token.place.column > 1 || at(":=", ahead + 1) || at("=", ahead + 1);
    }
    return token.text != "step" || !(at("law", ahead + 1) || at("tactic", ahead + 1));
}

bool TokenStream::at_line_start() const {
    return next_ == 0 || previous().place.line < peek().place.line;
}

const Token& TokenStream::take() {
    const Token& token = peek();
    next_ += at_end() ? 0 : 1;
    return token;
}

bool TokenStream::accept(std::string_view spelling) {
    if (!at(spelling)) {
        return false;
    }
    take();
    return true;
}

const Token& TokenStream::expect(std::string_view spelling) {
    if (!at(spelling)) {
        const bool closes =
            spelling == ")" || spelling == "]" || spelling == "}" || spelling == "⟩";
        if (closes || at_end()) {
            fail_missing(fmt::format("`{}`", spelling));
        }
        fail(fmt::format("`{}`", spelling));
    }
    return take();
}

Node TokenStream::name(std::string_view what) {
    if (!at_name()) {
        fail(what);
    }
    const Token& token = take();
    return {Kind::Name, token.text, {}, token.place};
}

void TokenStream::fail(std::string_view what) const {
    // `i in [0..n)` and `p ⊑ q` go wrong a few tokens before their cause.
    constexpr std::size_t reach = 8;
    for (std::size_t i = 0; i < reach && peek(i).place.line == peek().place.line; ++i) {
        if (peek(i).kind == TokenKind::Invalid && peek(i).text.starts_with("`⊑`")) {
            throw Error(peek(i).place, peek(i).text);
        }
        if (at("..", i) &&
            !is_in_slice(std::span(tokens_).first(std::min(next_ + i, tokens_.size())))) {
            throw Error(peek(i).place,
                        "there are no intervals: a range is written `0 <= i < n`, and an array's "
                        "type `array[n] of T`");
        }
    }
    if (peek().kind == TokenKind::Invalid) {
        throw Error(peek().place, peek().text);
    }
    if (at_end() && next_ > 0) {
        fail_missing(what);
    }
    throw Error(peek().place, fmt::format("expected {}, found {}", what, describe(peek())));
}

void TokenStream::fail_missing(std::string_view what) const {
    if (next_ == 0 || peek().kind == TokenKind::Invalid || (!at_line_start() && !at_end())) {
        fail(what);
    }
    Place place = previous().place;
    place.column += static_cast<int>(std::min<std::size_t>(
        place.end - place.begin,
        std::ranges::count_if(previous().text, [](char byte) { return (byte & 0xC0) != 0x80; })));
    place.begin = place.end;
    throw Error(place, fmt::format("expected {}, found {}", what, describe(peek())));
}

Place TokenStream::since(Place start) const {
    start.end = std::max(start.begin, previous().place.end);
    return start;
}

Node TokenStream::node(Kind kind, Place start, std::string text, std::vector<Node> children) const {
    std::uint32_t height = 0;
    for (const Node& child : children) {
        height = std::max(height, child.height);
    }
    if (height >= max_height) {
        throw Error(
            previous().place,
            fmt::format("more than {} operators in a row; name a part with `let`", max_height));
    }
    return {kind, std::move(text), std::move(children), since(start), height + 1};
}

TokenStream::Nested::Nested(TokenStream& tokens) : tokens_(tokens) {
    if (tokens_.nesting_ >= max_nesting) {
        throw Error(tokens_.peek().place, fmt::format("nested more than {} deep", max_nesting));
    }
    ++tokens_.nesting_;
}

} // namespace uriel::frontend::angel
