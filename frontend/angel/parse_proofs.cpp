// The grammar of written proofs, of assertions, and of what `let` declares.
#include "frontend/angel/parser.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace uriel::frontend::angel {
namespace {

using engine::syntax::Error;

constexpr auto proof_words = std::to_array<std::string_view>({"have", "obtain", "calc", "cases"});
constexpr auto relational_links =
    std::to_array<std::string_view>({"=", "<=", "<", ">=", ">", "subset"});
constexpr auto logical_links = std::to_array<std::string_view>({"<=>", "=>", "<==", "="});

bool is_one_of(const Token& token, std::span<const std::string_view> spellings) {
    return std::ranges::any_of(spellings, [&](std::string_view each) { return token.is(each); });
}

} // namespace

bool Parser::at_proof_line(std::size_t ahead) const {
    return is_one_of(peek(ahead), proof_words);
}

/// Unlike `at("using")`, false of a tactic of that name at the end of a step.
bool Parser::at_written_proof() const {
    const bool cites = at("forall", 1) || (at_name(1) && peek(1).place.line == peek().place.line &&
                                           !at("step", 1) && !at("let", 1) && !at("end", 1));
    return (at("using") && cites) || (at("proof") && at_proof_line(1));
}

Node Parser::written_proof() {
    if (!at("using") && !at("proof")) {
        return {};
    }
    const Place start = peek().place;
    std::vector<Node> parts = nodes(cited());
    if (accept("proof")) {
        proof_lines(parts);
        if (!accept("end")) {
            fail("`have`, `obtain`, `calc`, `cases` or the `end` of the proof");
        }
    }
    return node(Kind::Proof, start, "", std::move(parts));
}

void Parser::proof_lines(std::vector<Node>& lines) {
    const Nested nested(*this);
    while (at_proof_line()) {
        const Token& keyword = take();
        if (keyword.is("have")) {
            std::string label = clause_name();
            Node claim = term();
            lines.push_back(node(Kind::Have, keyword.place, std::move(label),
                                 nodes(std::move(claim), cited())));
        } else if (keyword.is("obtain")) {
            Node bound = declarations();
            expect("|");
            Node claim = node(Kind::Binder, keyword.place, "exists",
                              nodes(std::move(bound), Node(), term()));
            lines.push_back(
                node(Kind::Obtain, keyword.place, "", nodes(std::move(claim), cited())));
        } else {
            lines.push_back(keyword.is("calc") ? calculation(keyword.place) : cases(keyword.place));
        }
        accept(";");
    }
}

std::string Parser::clause_name() {
    if (!at_name() || !at(":", 1)) {
        return "";
    }
    std::string label = take().text;
    take();
    return label;
}

Node Parser::cited() {
    return accept("using") ? hints() : Node{.kind = Kind::Hints};
}

Node Parser::hints() {
    const Place start = peek().place;
    std::vector<Node> all;
    do {
        if (peek().kind == TokenKind::String) {
            const Token& remark = take();
            all.push_back({Kind::String, remark.text, {}, remark.place});
        } else if (at_term() && !at("end")) {
            all.push_back(term());
        } else {
            fail_missing("a lemma's name");
        }
    } while (accept(","));
    return node(Kind::Hints, start, "", std::move(all));
}

Node Parser::cases(Place start) {
    std::vector<Node> all;
    do {
        const Place condition_start = peek().place;
        std::vector<Node> parts = nodes(term());
        expect("->");
        proof_lines(parts);
        all.push_back(node(Kind::Case, condition_start, "", std::move(parts)));
    } while (accept("[]"));
    if (!accept("end")) {
        fail("`have`, `obtain`, `calc`, `cases`, `[]` or the `end` of the cases");
    }
    return node(Kind::Cases, start, "", std::move(all));
}

Node Parser::chain_of_links(Place start, bool is_logical) {
    const Setting setting(in_calculation_, true);
    const auto operand = [&] { return is_logical ? disjunction() : relation_operand(); };
    const auto at_link = [&] {
        return is_one_of(peek(), is_logical ? std::span<const std::string_view>(logical_links)
                                            : relational_links);
    };
    std::vector<Node> parts = nodes(operand());
    while (at_link()) {
        const Token& sign = take();
        Node reasons{.kind = Kind::Hints};
        if (accept("{")) {
            reasons = at("}") ? std::move(reasons) : hints();
            expect("}");
        }
        parts.push_back(
            node(Kind::Link, sign.place, sign.text, nodes(std::move(reasons), operand())));
    }
    const bool is_cut_short = (peek().kind == TokenKind::Symbol && !at("[]") && !at(";")) ||
                              at("or") || at("and") || at_data_infix();
    if (parts.size() == 1 || is_cut_short) {
        fail("a link: `=`, `<=`, `<`, `>=`, `>` or `subset` between terms, or `<=>`, `=>` or `<==` "
             "between formulas");
    }
    return node(Kind::Calculation, start, "", std::move(parts));
}

// In `a = b <=> c = d` only `<=>` is a link, which shows when the first reading comes to it.
Node Parser::calculation(Place start) {
    const std::size_t first = position();
    try {
        return chain_of_links(start, false);
    } catch (const Error& of_terms) {
        rewind(first);
        try {
            return chain_of_links(start, true);
        } catch (const Error& of_formulas) {
            throw of_formulas.place().begin > of_terms.place().begin ? of_formulas : of_terms;
        }
    }
}

Node Parser::annotated_code(std::span<const std::string_view> keywords) {
    const Setting setting(takes_assertions_, true);
    return program_before(keywords);
}

/// The word may also be a variable, or a procedure.
bool Parser::at_assertion() const {
    if (!at_keyword_among(std::to_array<std::string_view>({"assert"})) || !at_term(1)) {
        return false;
    }
    return takes_assertions_ ||
           (!at("(", 1) && peek(1).place.line == peek().place.line && !at("step", 1) &&
            !at("end", 1) && !at("post", 1) && !at("variant", 1) && !at("invariant", 1) &&
            !at("and", 1) && !at("let", 1));
}

Node Parser::assertion() {
    const Place start = take().place;
    if (!takes_assertions_) {
        throw Error(start, "`assert` stands in the code of a triple; in a development, say it in a "
                           "mid-condition, or by `have` in a step's proof");
    }
    Node claim = term();
    return node(Kind::Assertion, start, "", nodes(std::move(claim), written_proof()));
}

Node Parser::let_heading() {
    Node heading = name();
    if (accept("(")) {
        heading.children.push_back(declarations());
        expect(")");
    }
    expect("=");
    return heading;
}

} // namespace uriel::frontend::angel
