#include "report/latex/typeset.hpp"

#include "frontend/angel/lexer.hpp"
#include "frontend/source/encoding.hpp"

#include <algorithm>
#include <cctype>
#include <map>
#include <set>
#include <span>

#include <fmt/core.h>

namespace uriel::report::latex {
namespace {

using frontend::angel::Token;
using frontend::angel::TokenKind;
using Table = std::map<std::string_view, std::string_view>;

/// TeX holds a paragraph in a memory of fixed size, and an input line in a smaller one.
constexpr std::size_t longest_paragraph = 6'000;
constexpr std::size_t longest_line = 90;

const Table& operators() {
    static const Table by_ascii = {{"&", R"(\land\allowbreak)"},
                                   {"or", R"(\lor\allowbreak)"},
                                   {"not", R"(\lnot)"},
                                   {"=>", R"(\Rightarrow\allowbreak)"},
                                   {"<=>", R"(\Leftrightarrow)"},
                                   {"<==", R"(\Leftarrow)"},
                                   {"/=", R"(\neq)"},
                                   {"<=", R"(\leq)"},
                                   {">=", R"(\geq)"},
                                   {"forall", R"(\forall)"},
                                   {"exists", R"(\exists)"},
                                   {"@", R"(\mathrel{\bullet})"},
                                   {"*", R"(\times)"},
                                   {"->", R"(\rightarrow)"},
                                   {"[]", R"(\mathrel{[\!]})"},
                                   {"mu", R"(\mu)"},
                                   {"++", R"(\mathbin{+\!\!+})"},
                                   {"|->", R"(\mapsto)"},
                                   {"not in", R"(\notin)"},
                                   {"∅", R"(\emptyset)"},
                                   {"..", R"(\mathrel{..})"},
                                   {"⊓", R"(\sqcap)"},
                                   {"⊔", R"(\sqcup)"},
                                   {"⟨", R"(\langle)"},
                                   {"⟩", R"(\rangle)"},
                                   {"{", R"(\{)"},
                                   {"}", R"(\})"},
                                   {"#", R"(\#)"},
                                   {"\\", R"(\backslash)"},
                                   {"|", R"(\mid)"},
                                   {"^", R"(\mathbin{\uparrow})"},
                                   {",", R"(,\penalty900)"},
                                   {";", R"(;\allowbreak\;)"},
                                   {"div", R"(\mathbin{\mathbf{div}})"},
                                   {"mod", R"(\mathbin{\mathbf{mod}})"},
                                   {"sum", R"(\Sigma)"},
                                   {"product", R"(\Pi)"},
                                   {"|[]|", R"(\combinator{[\!]})"},
                                   {"|]|", R"(\combinator{]\!|})"},
                                   {"|;|", R"(\combinator{;})"}};
    return by_ascii;
}

/// These are operators only after a term: elsewhere they are names.
const Table& infix_words() {
    static const Table by_ascii = {
        {"in", R"(\in)"}, {"union", R"(\cup)"}, {"inter", R"(\cap)"}, {"subset", R"(\subseteq)"}};
    return by_ascii;
}

const Table& characters() {
    static const Table by_character = {
        {"∧", "land"},       {"∨", "lor"},         {"¬", "lnot"},
        {"⇒", "Rightarrow"}, {"⇐", "Leftarrow"},   {"⇔", "Leftrightarrow"},
        {"≠", "neq"},        {"≤", "leq"},         {"≥", "geq"},
        {"∀", "forall"},     {"∃", "exists"},      {"•", "bullet"},
        {"×", "times"},      {"→", "rightarrow"},  {"□", "square"},
        {"∈", "in"},         {"∉", "notin"},       {"∪", "cup"},
        {"∩", "cap"},        {"⊆", "subseteq"},    {"∅", "emptyset"},
        {"↦", "mapsto"},     {"⧺", "mathbin{++}"}, {"⊑", "sqsubseteq"},
        {"⊓", "sqcap"},      {"⊔", "sqcup"},       {"⟨", "langle"},
        {"⟩", "rangle"},     {"…", "ldots"},       {"ℤ", "mathbb{Z}"},
        {"ℕ", "mathbb{N}"},  {"ℝ", "mathbb{R}"},   {"≔", "mathrel{:=}"},
        {"₀", "relax_0"},    {"α", "alpha"},       {"β", "beta"},
        {"γ", "gamma"},      {"δ", "delta"},       {"ε", "varepsilon"},
        {"ζ", "zeta"},       {"η", "eta"},         {"θ", "theta"},
        {"ι", "iota"},       {"κ", "kappa"},       {"λ", "lambda"},
        {"μ", "mu"},         {"ν", "nu"},          {"ξ", "xi"},
        {"π", "pi"},         {"ρ", "rho"},         {"σ", "sigma"},
        {"τ", "tau"},        {"υ", "upsilon"},     {"φ", "varphi"},
        {"χ", "chi"},        {"ψ", "psi"},         {"ω", "omega"},
        {"Γ", "Gamma"},      {"Δ", "Delta"},       {"Θ", "Theta"},
        {"Λ", "Lambda"},     {"Π", "Pi"},          {"Σ", "Sigma"},
        {"Φ", "Phi"},        {"Ψ", "Psi"},         {"Ω", "Omega"}};
    return by_character;
}

bool is_keyword(std::string_view word) {
    static const std::set<std::string_view> keywords = {
        "if",    "then",   "else",  "fi",  "do",      "od",        "while",   "var",
        "con",   "proc",   "val",   "res", "variant", "invariant", "is",      "skip",
        "abort", "fail",   "array", "of",  "law",     "tactic",    "applies", "succs",
        "fails", "proved", "asa",   "fby", "first",   "next",      "latest",  "hitherto"};
    return keywords.contains(word);
}

std::uint32_t code_of(std::string_view character) {
    std::uint32_t code = static_cast<unsigned char>(character[0]);
    code &= character.size() == 1 ? 0xFFU : 0xFFU >> (character.size() + 1);
    for (const char byte : character.substr(1)) {
        code = code << 6U | (static_cast<unsigned char>(byte) & 0x3FU);
    }
    return code;
}

std::string one_character(std::string_view character) {
    const std::uint32_t code = code_of(character);
    if (code == ' ' || code == '\n' || code == '\t') {
        return " ";
    }
    if (code > ' ' && code < 0x7F) {
        // Only the typewriter font has these where ASCII puts them.
        if (std::string_view(R"(\{}$&#^_~%<>|")").find(character) != std::string_view::npos) {
            return fmt::format(R"(\ascii{{{}}})", code);
        }
        if (code == '/' || code == ',') {
            return std::string(character) + R"(\allowbreak{})";
        }
        const bool joins = std::string_view("-`'!?").find(character) != std::string_view::npos;
        return std::string(character) + (joins ? "{}" : "");
    }
    if (const auto known = characters().find(character); known != characters().end()) {
        return fmt::format(R"(\ensuremath{{\{}}})", known->second);
    }
    // Latin-1's letters, but for eth and thorn, as the bytes that `inputenc` reads.
    const std::uint32_t small = code | 0x20U;
    if (code >= 0xC0 && code <= 0xFF && small != 0xF0 && small != 0xF7 && small != 0xFE) {
        return fmt::format(R"(\textnormal{{^^c3^^{:x}}})", code - 0x40);
    }
    return fmt::format(R"(\missing{{{:04X}}})", code);
}

std::string abridged(std::string_view raw) {
    std::string text = frontend::as_utf8(raw);
    if (text.size() > longest_paragraph) {
        std::size_t end = longest_paragraph;
        while (frontend::is_continuation(text[end])) {
            --end;
        }
        text = text.substr(0, end) + " …";
    }
    return text;
}

/// Joins pieces of TeX, breaking its lines where no break shows.
class Lines {
public:
    void add(std::string_view piece) {
        if (text_.size() - line_start_ > longest_line && piece != " ") {
            text_ += "%\n";
            line_start_ = text_.size();
        }
        text_ += piece;
    }

    std::string take() { return std::move(text_); }

private:
    std::string text_;
    std::size_t line_start_ = 0;
};

std::string name(const std::string& word) {
    const std::size_t stem = word.find_last_not_of("0123456789") + 1;
    const bool single = stem == 1 && std::isalpha(static_cast<unsigned char>(word[0])) != 0;
    const std::string letters = word.substr(0, stem);
    return (single ? letters : R"(\name{)" + roman(letters) + "}") +
           (stem < word.size() ? "_{" + word.substr(stem) + "}" : "");
}

class Formula {
public:
    explicit Formula(std::string text)
        : text_(std::move(text)), tokens_(frontend::angel::tokenise(text_)) {}

    std::string typeset() {
        Lines lines;
        for (; at(0).kind != TokenKind::End; ++next_) {
            lines.add(token());
            lines.add(" ");
        }
        return lines.take();
    }

private:
    [[nodiscard]] const Token& at(std::size_t ahead) const {
        return tokens_[std::min(next_ + ahead, tokens_.size() - 1)];
    }

    [[nodiscard]] bool follows(std::string_view spelling) const {
        return next_ > 0 && tokens_[next_ - 1].is(spelling);
    }

    [[nodiscard]] bool follows_a_term() const {
        if (next_ == 0) {
            return false;
        }
        const Token& last = tokens_[next_ - 1];
        if (last.kind == TokenKind::Word) {
            return last.is("skip") || last.is("abort") || last.is("next") || last.is("first") ||
                   (!is_keyword(last.text) && !operators().contains(last.text) && !after_infix_);
        }
        return last.kind != TokenKind::Symbol || last.is(")") || last.is("]") || last.is("}") ||
               last.is("[]") || last.is("⟩") || last.is("∅");
    }

    std::string token() {
        const Token& token = at(0);
        if (token.kind == TokenKind::Invalid || token.kind == TokenKind::String) {
            const auto begin = token.place.begin;
            return R"(\text{)" + roman(text_.substr(begin, token.place.end - begin)) + "}";
        }
        const bool in_infix_place = follows_a_term();
        const auto infix = infix_words().find(token.text);
        after_infix_ = infix != infix_words().end() &&
                       (in_infix_place || text_ == "subset" || token.kind == TokenKind::Symbol ||
                        (follows(":") && at(1).kind != TokenKind::End));
        if (after_infix_) {
            return std::string(infix->second);
        }
        if (token.is("[]") && !in_infix_place && next_ > 0 && !follows("fi") && !follows("od")) {
            return R"([\,])";
        }
        if (const std::string pair = compound(); !pair.empty()) {
            ++next_;
            return pair;
        }
        if (const auto known = operators().find(token.text); known != operators().end()) {
            return std::string(known->second);
        }
        if (token.kind == TokenKind::Word) {
            return word(token.text);
        }
        const bool combines = token.text.starts_with('|');
        return combines
                   ? R"(\combinator{\textbf{)" + token.text.substr(1, token.text.size() - 2) + "}}"
                   : token.text;
    }

    /// Two tokens that are set as one sign.
    [[nodiscard]] std::string compound() const {
        if (at(0).is("[") && at(1).is("[") && is_keyword(at(2).text)) {
            return R"(|\![\,)";
        }
        const auto begin = at(0).place.begin;
        if (at(0).is("]") && at(1).is("]") && (begin == 0 || text_[begin - 1] == ' ')) {
            return R"(\,]\!|)";
        }
        const bool atom = at(1).kind == TokenKind::Number ||
                          (at(1).kind == TokenKind::Word && !is_keyword(at(1).text));
        if (at(0).is("^") && atom && !at(2).is("(") && !at(2).is("[") && !at(2).is("{") &&
            !at(2).is("^")) {
            const std::string& exponent = at(1).text;
            return "^{" + (at(1).kind == TokenKind::Number ? exponent : name(exponent)) + "}";
        }
        return "";
    }

    /// These words may be names too, but not before another operand, nor alone on a line.
    [[nodiscard]] bool begins_a_line_of_proof(const std::string& text) const {
        static const std::set<std::string_view> words = {
            "proof", "have", "obtain", "calc", "cases", "end", "let", "using", "assert", "ghost"};
        const bool is_apart = at(0).place.end < at(1).place.begin;
        const bool before_operand =
            at(1).kind != TokenKind::Symbol || at(1).is("(") || at(1).is("#");
        return words.contains(text) &&
               (at(1).kind == TokenKind::End ? next_ == 0 : is_apart && before_operand);
    }

    [[nodiscard]] std::string word(const std::string& text) const {
        static const std::set<std::string_view> built_in = {"true", "false", "min",  "max",   "abs",
                                                            "bag",  "Bool",  "Char", "String"};
        const bool is_sort = (text == "seq" || text == "set") && (at(1).is("of") || at(1).is("{"));
        if (is_sort || (text == "map" && (follows(":") || at(1).is("{")))) {
            return R"(\keyword{)" + text + "}";
        }
        if (at(0).place.column == 1 &&
            (text == "initially" || (text == "procedure" && at(1).kind == TokenKind::Word))) {
            return R"(\keyword{)" + text + "}";
        }
        if ((text == "Z" || text == "N" || text == "R") &&
            (follows(":") || follows("of") || follows("map") || follows("to"))) {
            return R"(\mathbb{)" + text + "}";
        }
        if (begins_a_line_of_proof(text)) {
            return R"(\keyword{)" + text + "}";
        }
        if (follows("law") || follows("tactic") || built_in.contains(text)) {
            return R"(\textsf{)" + roman(text) + "}";
        }
        return is_keyword(text) ? R"(\keyword{)" + text + "}" : name(text);
    }

    std::string text_;
    std::vector<Token> tokens_;
    std::size_t next_ = 0;
    bool after_infix_ = false;
};

} // namespace

std::string roman(std::string_view raw) {
    const std::string text = abridged(raw);
    Lines lines;
    for (std::size_t begin = 0, end = 0; begin < text.size(); begin = end) {
        for (end = begin + 1; end < text.size() && frontend::is_continuation(text[end]);) {
            ++end;
        }
        lines.add(one_character(std::string_view(text).substr(begin, end - begin)));
    }
    return lines.take();
}

std::string typewriter(std::string_view text) {
    return R"(\texttt{)" + roman(text) + "}";
}

std::string mathematics(std::string_view text) {
    return "$ " + Formula(abridged(text)).typeset() + "$";
}

} // namespace uriel::report::latex
