#pragma once

#include "frontend/angel/lexer.hpp"

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace uriel::frontend::angel {

using engine::syntax::Kind;
using engine::syntax::Node;
using engine::syntax::Place;

/// How deep brackets and prefix operators may nest, and how long a run of infix ones may be.
inline constexpr int max_nesting = 1'000;
inline constexpr std::uint32_t max_height = 20'000;

/// A cursor over tokens. What does not fit is thrown as `engine::syntax::Error`.
class TokenStream {
public:
    explicit TokenStream(std::string_view text, const std::string* file = nullptr);

    [[nodiscard]] const Token& peek(std::size_t ahead = 0) const;
    [[nodiscard]] const Token& previous() const;
    [[nodiscard]] bool at(std::string_view spelling, std::size_t ahead = 0) const {
        return peek(ahead).is(spelling);
    }
    [[nodiscard]] bool at_end() const { return peek().kind == TokenKind::End; }
    /// Whether a word stands there that may be a name.
    [[nodiscard]] bool at_name(std::size_t ahead = 0) const;
    [[nodiscard]] bool at_line_start() const;
    /// How far ahead the token after this one is; for an opening bracket, that after its partner.
    [[nodiscard]] std::size_t past_brackets(std::size_t ahead = 0) const;

    const Token& take();
    bool accept(std::string_view spelling);
    const Token& expect(std::string_view spelling);
    /// A `Name`. `what` completes "expected ...".
    Node name(std::string_view what = "a name");
    /// "expected `what`, found ...", at the next token.
    [[noreturn]] void fail(std::string_view what) const;
    /// Likewise, but at the end of the last token when the next one is on another line.
    [[noreturn]] void fail_missing(std::string_view what) const;

    [[nodiscard]] std::size_t position() const { return next_; }
    void rewind(std::size_t position) { next_ = position; }
    /// The tokens taken since that position.
    [[nodiscard]] std::span<const Token> taken_since(std::size_t position) const {
        return std::span(tokens_).subspan(position, next_ - position);
    }
    /// From there to the end of the last token taken.
    [[nodiscard]] Place since(Place start) const;
    /// A node that reaches from `start` to the last token taken.
    [[nodiscard]] Node node(Kind kind, Place start, std::string text,
                            std::vector<Node> children) const;

    /// Held by each rule that recurses, so that deep nesting is an error and not a crash.
    class Nested {
    public:
        explicit Nested(TokenStream& tokens);
        Nested(const Nested&) = delete;
        Nested& operator=(const Nested&) = delete;
        ~Nested() { --tokens_.nesting_; }

    private:
        TokenStream& tokens_;
    };

private:
    std::vector<Token> tokens_;
    std::vector<std::size_t> partners_;
    std::size_t next_ = 0;
    int nesting_ = 0;
};

/// Moves nodes into a vector, which a braced list would copy.
template <class... Nodes> std::vector<Node> nodes(Nodes... parts) {
    std::vector<Node> all;
    all.reserve(sizeof...(parts));
    (all.push_back(std::move(parts)), ...);
    return all;
}

} // namespace uriel::frontend::angel
