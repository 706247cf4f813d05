#include "ide/format/structure.hpp"

#include <map>

namespace uriel::ide::format {
namespace {

/// Whether the two can be written as one sign.
bool is_joinable(const Lexeme& second) {
    return second.comments.empty() && !second.starts_line();
}

void join(Lexemes& all, std::size_t first, std::string sign) {
    if (is_joinable(all[first + 1])) {
        all[first].written = std::move(sign);
        all[first + 1].written.clear();
    }
}

void to_ascii(Lexemes& all, const Structure& structure, std::size_t i) {
    Lexeme& lexeme = all[i];
    const std::size_t opener = std::min(i, structure.partners[i]);
    if (lexeme.is_any({"⟨", "⟩"})) {
        const std::string_view pair = opens_eindhoven(all, structure, opener) ? "()" : "[]";
        lexeme.written = pair[i == opener ? 0 : 1];
        if (i == opener + 1) {
            join(all, opener, "[]");
        }
    } else if (lexeme.token.kind == TokenKind::String) {
        if (!lexeme.written.starts_with('"') && !lexeme.token.text.contains('"')) {
            lexeme.written = '"' + lexeme.token.text + '"';
        }
    } else {
        lexeme.written = lexeme.is("∅") ? "{}" : lexeme.token.text;
    }
}

void to_math(Lexemes& all, const Structure& structure, std::size_t i) {
    static const std::map<std::string_view, std::string_view> infixes = {
        {"&", "∧"},     {"or", "∨"},    {"=>", "⇒"},     {"<=>", "⇔"}, {"<==", "⇐"},
        {"/=", "≠"},    {"<=", "≤"},    {">=", "≥"},     {"@", "•"},   {"*", "×"},
        {":=", "≔"},    {"->", "→"},    {"[]", "□"},     {"in", "∈"},  {"++", "⧺"},
        {"union", "∪"}, {"inter", "∩"}, {"subset", "⊆"}, {"|->", "↦"}};
    static const std::map<std::string_view, std::string_view> prefixes = {
        {"not", "¬"}, {"forall", "∀"}, {"exists", "∃"}, {"mu", "μ"}};
    static const std::map<std::string_view, std::string_view> types = {
        {"Z", "ℤ"}, {"N", "ℕ"}, {"R", "ℝ"}};
    Lexeme& lexeme = all[i];
    const Role role = structure.stances[i].role;
    const bool may_be_type = i > 0 && all[i - 1].is_any({":", "of", "map", "to"});
    const auto& table = role == Role::Infix ? infixes : role == Role::Prefix ? prefixes : types;
    const auto sign = table.find(lexeme.token.text);
    if (opens_scope(all, structure, i)) {
        join(all, i, "⟦");
        join(all, structure.partners[i] - 1, "⟧");
    } else if (lexeme.is("not") && role == Role::Infix) {
        join(all, i, "∉");
    } else if (sign != table.end() && lexeme.is(sign->first) && !lexeme.written.empty() &&
               (role != Role::Operand || may_be_type) &&
               !(lexeme.is("in") && all[i - 1].is("not"))) {
        lexeme.written = sign->second;
    }
}

} // namespace

void respell(Lexemes& lexemes, const Structure& structure, Spelling spelling) {
    for (std::size_t i = 0; i + 1 < lexemes.size() && spelling != Spelling::AsWritten; ++i) {
        if (!lexemes[i].is_prose &&
            (spelling == Spelling::Ascii || structure.stances[i].part != Part::Label)) {
            (spelling == Spelling::Ascii ? to_ascii : to_math)(lexemes, structure, i);
        }
    }
}

} // namespace uriel::ide::format
