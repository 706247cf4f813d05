// The terms and types of structured data. None of their words is reserved, so each is known by
// what follows it.
#include "frontend/angel/parser.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace uriel::frontend::angel {

/// `a[i]` indexes, so a sequence after a word is set apart from it.
bool Parser::at_data_literal(std::size_t ahead) const {
    if (at("[", ahead) && ahead > 0) {
        const std::size_t after = past_brackets(ahead);
        return peek(ahead - 1).place.end < peek(ahead).place.begin && !at(":=", after);
    }
    if (at("[]", ahead)) {
        return at("=", ahead + 1) || at("/=", ahead + 1) || at("++", ahead + 1);
    }
    return at("{", ahead) || at("∅", ahead) || at("⟨", ahead) ||
           peek(ahead).kind == TokenKind::String;
}

/// A name may follow a term too: it then begins a guard, or a Lucid equation.
bool Parser::at_data_infix() const {
    if (at("not")) {
        return at("in", 1) && !at_line_start() && (at_term(2) || at("[", 2) || at("[]", 2));
    }
    if (!at("in") && !at("not in") && !at("subset") && !at("is") && !at("union") && !at("inter")) {
        return false;
    }
    if (peek().kind == TokenKind::Symbol) {
        return true;
    }
    if (at("is")) {
        return at_name(1) && !at("and", 1);
    }
    if (at("(", 1) || at("[", 1)) {
        return !at_line_start() || peek().place.end < peek(1).place.begin;
    }
    return at("[]", 1) || (at_term(1) && !at("-", 1) && !at("and", 1));
}

/// At `match ... with pattern ->`.
bool Parser::at_match() const {
    constexpr std::size_t reach = 200;
    constexpr auto stops =
        std::to_array<std::string_view>({";", "->", ")", "]", ":=", "do", "match"});
    if (!at("match") || !(at_term(1) || at("[", 1))) {
        return false;
    }
    std::size_t ahead = past_brackets(1);
    for (std::size_t seen = 0; seen < reach && peek(ahead).kind != TokenKind::End; ++seen) {
        if (at("with", ahead)) {
            std::size_t after = ahead + (at("[]", ahead + 1) ? 2 : 1);
            const std::size_t pattern = after;
            after += peek(after).kind == TokenKind::Word || peek(after).kind == TokenKind::Number
                         ? 1
                         : 0;
            after = at("(", after) ? past_brackets(after) : after;
            if (after > pattern && (at("->", after) || at("=>", after))) {
                return true;
            }
        }
        if (std::ranges::any_of(stops, [&](std::string_view stop) { return at(stop, ahead); })) {
            return false;
        }
        ahead = past_brackets(ahead);
    }
    return false;
}

std::optional<Node> Parser::data_primary() {
    const Place start = peek().place;
    if (peek().kind == TokenKind::String) {
        return Node{Kind::String, take().text, {}, start};
    }
    if (at("[]") || at("∅")) {
        return Node{Kind::Literal, take().is("∅") ? "set" : "seq", {}, start};
    }
    if (at("[") || at("⟨")) {
        return literal("seq", start, take().is("[") ? "]" : "⟩");
    }
    if (at("(")) {
        return parenthesised();
    }
    if (at("{")) {
        return braces();
    }
    if (at("map") && at("{", 1)) {
        return map_literal();
    }
    return at_match() ? std::optional(match()) : std::nullopt;
}

/// From just inside the bracket.
Node Parser::literal(std::string sort, Place start, std::string_view close) {
    std::vector<Node> members = at(close) ? std::vector<Node>() : terms().children;
    expect(close);
    return node(Kind::Literal, start, std::move(sort), std::move(members));
}

Node Parser::braces() {
    const Place start = take().place;
    return at_declaration() ? comprehension(start, "set") : literal("set", start, "}");
}

Node Parser::map_literal() {
    const Place start = take().place;
    take();
    std::vector<Node> parts;
    while (parts.empty() ? !at("}") : accept(",")) {
        parts.push_back(term());
        expect("|->");
        parts.push_back(term());
    }
    expect("}");
    return node(Kind::Literal, start, "map", std::move(parts));
}

Node Parser::parenthesised() {
    const Place start = take().place;
    std::vector<Node> parts = nodes(term());
    const bool ascribes = accept(":");
    if (ascribes) {
        parts.push_back(type());
    }
    while (!ascribes && accept(",")) {
        parts.push_back(term());
    }
    expect(")");
    if (parts.size() == 1) {
        return std::move(parts[0]);
    }
    return node(ascribes ? Kind::Ascription : Kind::Literal, start, ascribes ? "" : "tuple",
                std::move(parts));
}

Node Parser::measure() {
    Node parts = terms();
    if (parts.children.size() == 1) {
        return std::move(parts.children[0]);
    }
    return node(Kind::Literal, parts.place, "tuple", std::move(parts.children));
}

// A pattern is read as a term, and checked when its type is known.
Node Parser::match() {
    const Place start = take().place;
    std::vector<Node> parts = nodes(term());
    expect("with");
    accept("[]");
    do {
        const Nested nested(*this);
        parts.push_back(primary());
        expect("->");
        parts.push_back(term());
    } while (accept("[]"));
    if (!accept("end")) {
        fail_missing("`[]` or the `end` of the `match`");
    }
    return node(Kind::Match, start, "", std::move(parts));
}

Node Parser::selected(Node base, Place start) {
    expect(".");
    const bool changes = accept("(");
    std::string field = peek().kind == TokenKind::Number ? take().text : name("a field").text;
    std::vector<Node> parts = nodes(std::move(base));
    if (changes) {
        expect(":=");
        parts.push_back(term());
        expect(")");
    }
    return node(Kind::Field, start, std::move(field), std::move(parts));
}

std::optional<Node> Parser::data_type() {
    const Place start = peek().place;
    if ((at("seq") || at("set") || at("bag")) && at("of", 1)) {
        std::string sort = take().text;
        take();
        return node(Kind::DataType, start, std::move(sort), nodes(type()));
    }
    if (accept("(")) {
        std::vector<Node> parts;
        do {
            parts.push_back(type());
        } while (accept(","));
        expect(")");
        return parts.size() == 1 ? std::move(parts[0])
                                 : node(Kind::DataType, start, "tuple", std::move(parts));
    }
    if (!at("map") || !(at_name(1) || at("(", 1))) {
        return std::nullopt;
    }
    // A type may be called `map`, and be followed by a keyword.
    const std::size_t before = position();
    Node key;
    try {
        take();
        key = type();
    } catch (const engine::syntax::Error&) {
        key = Node();
    }
    if (key.present() && at("to") && (at_name(1) || at("(", 1))) {
        take();
        return node(Kind::DataType, start, "map", nodes(std::move(key), type()));
    }
    rewind(before);
    return std::nullopt;
}

} // namespace uriel::frontend::angel
