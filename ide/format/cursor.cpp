#include "ide/format/cursor.hpp"

#include "ide/format/keywords.hpp"

namespace uriel::ide::format {

std::size_t Cursor::find_ahead(std::initializer_list<std::string_view> wanted) const {
    constexpr std::size_t reach = 2'000; // so that the whole takes linear time
    std::size_t i = at_ + 1;
    for (std::size_t seen = 0; i + 1 < all_.size() && partners_[i] >= i && seen < reach; ++seen) {
        if (all_[i].is_any(wanted)) {
            return i;
        }
        i = partners_[i] + 1;
    }
    return all_.size() - 1;
}

const Lexeme& Cursor::first_ahead(std::initializer_list<std::string_view> wanted) const {
    return all_[find_ahead(wanted)];
}

bool Cursor::takes_operand(const Lexeme& block) const {
    const Lexeme& next = ahead();
    if (next.is_word()) {
        const bool follows_terms =
            is_clause_of(block, next) || is_item_keyword(next) || is_declaration_keyword(next) ||
            is_infix_word(next) || is_annex_word(next) ||
            next.is_any({"end", "or", "div", "mod", "then", "else", "fi", "do", "od"});
        return !follows_terms ||
               (!next.starts_line() &&
                (here().is_any({"law", "tactic", "proc"}) || ahead(2).is_any({":", "=", ","})));
    }
    if (next.is_any({"(", "[", "{", "-"}) || (next.is("[]") && here().is_any({"head'", "tail"}))) {
        return !next.gap.is_empty() && (!next.is("-") || ahead(2).gap.is_empty());
    }
    return next.token.kind == TokenKind::Number || next.token.kind == TokenKind::String ||
           next.is_any({"⟨", "#", "!", "?", "∅", "not", "forall", "exists", "sum", "product"});
}

bool Cursor::at_match() const {
    if (!here().is("match")) {
        return false;
    }
    const std::size_t with = find_ahead({"with", "->", ";", ",", "match", "end"});
    const std::size_t next = with + (lexeme(with + 1).is("[]") ? 3 : 2);
    return all_[with].is("with") &&
           lexeme(lexeme(next).is("(") ? partners_[next] + 1 : next).is("->");
}

std::optional<std::size_t> Cursor::content_of_clause() const {
    if (here().is_any({"let", "function", "predicate", "type", "lemma", "axiom"})) {
        return std::nullopt;
    }
    std::size_t next = at_ + 1;
    if (here().is_any({"step", "have", "invariant", "claim", "assume", "eventually", "assert"}) &&
        lexeme(next + 1).is(":")) {
        next += 2;
    }
    if (here().is("step") && lexeme(next).is("at") && !lexeme(next + 1).is("(")) {
        next += lexeme(next + 1).is("proc") ? 3 : 2;
    }
    return std::min(next, all_.size() - 1);
}

} // namespace uriel::ide::format
