#include "engine/laws/law.hpp"
#include "frontend/angel/parser.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace uriel::frontend::angel {
namespace {

using engine::syntax::Error;

constexpr auto typed_spellings = std::to_array<std::string_view>(
    {"PRED", "PREDS", "EXP", "EXPS", "IDS", "DECS", "PROG", "PARAMS"});

bool opens_combinator(const Token& token) {
    return token.kind == TokenKind::Symbol && token.text.size() > 3 && token.text[0] == '|' &&
           !token.is("|[]|") && !token.is("|fi|") && !token.is("|od|");
}

/// `!fails(t)` would also pass for a negated application.
bool holds_a_cut(std::span<const Token> tokens) {
    const auto is_for_tactics = [](const Token& head, const Token& next) {
        return next.is("(") && (head.is("fails") || head.is("succs") || head.is("proved") ||
                                std::ranges::count(typed_spellings, head.text) > 0);
    };
    return std::ranges::any_of(tokens, [](const Token& token) { return token.is("!"); }) &&
           std::ranges::adjacent_find(tokens, is_for_tactics) != tokens.end();
}

bool takes_one_argument(const std::string& name) {
    const auto* law = engine::find_law(name);
    return law != nullptr && law->parameters.size() == 1;
}

} // namespace

Node Parser::joined(Kind kind, std::string_view separator, Node (Parser::*part)()) {
    const Place start = peek().place;
    std::vector<Node> parts;
    do {
        parts.push_back((this->*part)());
    } while (accept(separator) && !(kind == Kind::Sequence && at_tactic_end()));
    if (parts.size() == 1) {
        return std::move(parts[0]);
    }
    return node(kind, start, kind == Kind::Structural ? ";" : "", std::move(parts));
}

// The thesis often ends a sequence with `;`.
bool Parser::at_tactic_end() const {
    return at("end") || at(")") || at("|]|") || at("|[]|") || at("|fi|") || at("|od|") ||
           at("step") || (at("let") && at_name(1) && (at("=", 2) || at("(", 2))) ||
           at_written_proof() || (at("proof") && at("obligations", 1)) ||
           (at("program") && at("generated", 1));
}

Node Parser::tactic() {
    return joined(Kind::Choice, "|", &Parser::split_tactic);
}

Node Parser::split_tactic() {
    return joined(Kind::Structural, "|;|", &Parser::tactic_sequence);
}

Node Parser::tactic_sequence() {
    return joined(Kind::Sequence, ";", &Parser::basic_tactic);
}

Node Parser::basic_tactic() {
    const Nested nested(*this);
    const Place start = peek().place;
    if (at("!") || at("succs") || at("fails") || at("proved")) {
        std::string prefix = take().text;
        return node(Kind::Prefixed, start, std::move(prefix), nodes(basic_tactic()));
    }
    if (at("law") || at("tactic")) {
        return invocation(take().is("law") ? Kind::Law : Kind::Tactic);
    }
    if (at("mu") || at("con") || at("appliesto") || at("applies")) {
        return binding_tactic();
    }
    if (opens_combinator(peek())) {
        return structural();
    }
    if (accept("(")) {
        Node inner = tactic();
        expect(")");
        return inner;
    }
    if (at("?")) {
        return {Kind::Name, "?", {}, take().place};
    }
    if (!at_name() || at("step") || at("end")) {
        fail_missing("a tactic");
    }
    if (at("(", 1) || at("head'") || at("tail")) {
        return at("head'") || at("tail") ? list_of_tactics() : invocation(Kind::Tactic);
    }
    return name();
}

Node Parser::list_of_tactics() {
    const Setting setting(in_arguments_, true);
    return prefixed();
}

/// One of Morgan's names may be written in words, with spaces or hyphens between them.
std::string Parser::law_name() {
    std::string called = name("a law's name").text;
    if (called == "leading" && accept("assignment")) {
        return "leading assignment"; // a tactic here, as the error will say
    }
    std::string longer = called;
    std::size_t end = position();
    constexpr int most_words = 4;
    for (int words = 1; words < most_words; ++words) {
        accept("-");
        if (peek().kind != TokenKind::Word || at_line_start()) {
            break;
        }
        longer += " " + take().text;
        if (engine::find_law(longer) != nullptr) {
            called = longer;
            end = position();
        }
    }
    rewind(end);
    return called;
}

Node Parser::invocation(Kind kind) {
    const Place start = peek().place;
    std::string called = kind == Kind::Law ? law_name() : name("a tactic's name").text;
    std::vector<Node> given;
    if (at("(")) {
        given = arguments(kind == Kind::Law && takes_one_argument(called));
    }
    return node(kind, start, std::move(called), std::move(given));
}

Node Parser::binding_tactic() {
    const Token& keyword = take();
    if (keyword.is("mu")) {
        std::string variable = name("a name for the recursion").text;
        expect("@");
        return node(Kind::Recursion, keyword.place, std::move(variable), nodes(tactic()));
    }
    if (keyword.is("con")) {
        Node variables = names();
        expect("@");
        return node(Kind::Angelic, keyword.place, "", nodes(std::move(variables), tactic()));
    }
    if (keyword.is("applies")) {
        expect("to");
    }
    Node pattern = program();
    expect("do");
    return node(Kind::AppliesTo, keyword.place, "", nodes(std::move(pattern), tactic()));
}

Node Parser::structural() {
    const Token& keyword = take();
    std::string which = keyword.text.substr(1, keyword.text.size() - 2);
    const bool guarded_commands = which == "if" || which == "do";
    std::vector<Node> parts = nodes(tactic());
    if (which == "pbodymain" || which == "pmainvariantbody") {
        expect("|[]|");
        parts.push_back(tactic());
    }
    while (guarded_commands && accept("|[]|")) {
        parts.push_back(tactic());
    }
    const std::string_view close = !guarded_commands ? "|]|" : which == "if" ? "|fi|" : "|od|";
    if (!accept(close)) {
        fail_missing("`" + std::string(close) + "`");
    }
    return node(Kind::Structural, keyword.place, std::move(which), std::move(parts));
}

std::vector<Node> Parser::arguments(bool single) {
    const Setting setting(in_arguments_, true);
    expect("(");
    return elements(")", single);
}

std::vector<Node> Parser::elements(std::string_view close, bool single) {
    const Nested nested(*this);
    std::vector<Node> all;
    if (accept(close)) {
        return all;
    }
    const std::size_t start = position();
    std::optional<Error> furthest;
    if (single && !at_tactic_keyword() && !at_typed_spelling() && comma_ahead()) {
        for (const Reading reading : {Reading::Program, Reading::Declarations}) {
            std::optional<Node> whole = attempt(reading, true, furthest);
            if (whole && !whole->is(Kind::Coercion) && accept(close)) {
                return nodes(std::move(*whole));
            }
            rewind(start);
        }
    }
    try {
        do {
            all.push_back(argument());
        } while (accept(","));
        expect(close);
    } catch (const Error& error) {
        throw furthest && furthest->place().begin > error.place().begin ? *furthest : error;
    }
    return all;
}

bool Parser::at_typed_spelling() const {
    return at("(", 1) && std::ranges::find(typed_spellings, peek().text) != typed_spellings.end();
}

/// Before the bracket that is open closes, and inside no other.
bool Parser::comma_ahead() const {
    std::size_t ahead = 0;
    while (!at_argument_end(ahead) && peek(ahead).kind != TokenKind::End) {
        ahead = past_brackets(ahead);
    }
    return at(",", ahead);
}

bool Parser::at_tactic_keyword() const {
    return (at("law") || at("tactic")) && at_name(1);
}

bool Parser::at_argument_end(std::size_t ahead) const {
    return at(",", ahead) || at(")", ahead) || at("]", ahead) || at("⟩", ahead);
}

// Only one reading of an argument parses arguments in its turn, so nesting cannot multiply work.
Node Parser::argument() {
    if (at_typed_spelling()) {
        const Token& spelling = take();
        return node(Kind::Typed, spelling.place, spelling.text, arguments(true));
    }
    const bool listed =
        at("[") && !(at("[", 1) && at_name(2) && at_name(3) && !at("law", 2) && !at("tactic", 2));
    // As in `([] : seq of Z)`.
    const bool ascribes = at("(") && ((at("[]", 1) && at(":", 2)) || (at("}", 2) && at(":", 3)) ||
                                      (at("{", 2) && at("}", 3) && at(":", 4)));
    if ((at("[]") && at_argument_end(1)) ||
        ((listed || (at("⟨") && !at_eindhoven(1)) || (at("(") && !ascribes)) &&
         at_argument_end(past_brackets()))) {
        return bracketed_argument();
    }
    const std::size_t start = position();
    std::optional<Error> furthest;
    for (const Reading reading :
         {Reading::Term, Reading::Program, Reading::Declarations, Reading::Tactic}) {
        // A reading that fails costs an exception, so the commonest one is foreseen.
        const bool cannot_be = reading == Reading::Term && at_name() && at(":=", 1);
        if (reading == Reading::Tactic || (!at_tactic_keyword() && !cannot_be)) {
            std::optional<Node> found = attempt(reading, false, furthest);
            if (found && (reading == Reading::Tactic || !holds_a_cut(taken_since(start)))) {
                return std::move(*found);
            }
            rewind(start);
        }
    }
    throw Error(*furthest);
}

Node Parser::bracketed_argument() {
    const Token& open = take();
    std::vector<Node> inside;
    if (!open.is("[]")) {
        inside = elements(open.is("(") ? ")" : open.is("[") ? "]" : "⟩", open.is("("));
    }
    if (open.is("(") && inside.size() == 1) {
        return std::move(inside[0]);
    }
    return node(Kind::List, open.place, open.is("(") ? "(" : "[", std::move(inside));
}

Node Parser::read(Reading reading, bool commas) {
    switch (reading) {
    case Reading::Term: return term();
    case Reading::Program: return sequence(commas);
    case Reading::Declarations:
        if (!commas && !at_mode() && !at(":", 1)) {
            fail("an argument");
        }
        return declarations(commas);
    case Reading::Tactic: break;
    }
    return tactic();
}

std::optional<Node> Parser::attempt(Reading reading, bool commas, std::optional<Error>& furthest) {
    const std::size_t start = position();
    try {
        Node found = read(reading, commas);
        if (!at_argument_end()) {
            fail_missing("`,` or `)`");
        }
        return found;
    } catch (const Error& error) {
        if (!furthest || error.place().begin > furthest->place().begin) {
            furthest = error;
        }
    }
    rewind(start);
    return std::nullopt;
}

} // namespace uriel::frontend::angel
