#include "frontend/angel/lexer.hpp"

#include <algorithm>
#include <array>
#include <span>

#include <fmt/format.h>

namespace uriel::frontend::angel {
namespace {

struct Spelling {
    std::string_view written;
    std::string_view meant;
    TokenKind kind = TokenKind::Symbol;
};

// A longer spelling stands before those that begin it.
constexpr auto ascii_symbols = std::to_array<Spelling>(
    {{"<==>", "<=>"},
     {"<==", "<=="},
     {"<=>", "<=>"},
     {"<=", "<="},
     {">=", ">="},
     {"=>", "=>"},
     {"/=", "/="},
     {"!=", "/="},
     {"==>", "=>"},
     {"==", "="},
     {"=<", "<="},
     {"&&", "&"},
     {"..", ".."},
     {"++", "++"},
     {"|->", "|->"},
     {"%", "a remainder is written `a mod b`, and is never negative", TokenKind::Invalid},
     {":=", ":="},
     {"->", "->"},
     {"[]", "[]"},
     {"/\\", "&"},
     {"\\/", "or"},
     {"|;|", "|;|"},
     {"|[]|", "|[]|"},
     {"|□|", "|[]|"},
     {"|]|", "|]|"},
     {"|]]|", "|]|"},
     {"|⟧|", "|]|"}});
constexpr std::string_view single_symbols = "()[]{},;:=<>+-*/^&|!@#\\.?";

constexpr std::string_view refinement_advice =
    "`⊑` is not written: a refinement is `step law NAME(...)`, and uriel calculates its result";

constexpr auto mathematical_symbols =
    std::to_array<Spelling>({{"∧", "&"},
                             {"∨", "or"},
                             {"¬", "not"},
                             {"⇒", "=>"},
                             {"⟹", "=>"},
                             {"⇐", "<=="},
                             {"⟸", "<=="},
                             {"⇔", "<=>"},
                             {"⟺", "<=>"},
                             {"≡", "<=>"},
                             {"≠", "/="},
                             {"≤", "<="},
                             {"⩽", "<="},
                             {"≥", ">="},
                             {"⩾", ">="},
                             {"∀", "forall"},
                             {"∃", "exists"},
                             {"•", "@"},
                             {"∙", "@"},
                             {"⦁", "@"},
                             {"×", "*"},
                             {"∗", "*"},
                             {"·", "*"},
                             {"⋅", "*"},
                             {"÷", "div"},
                             {"⊓", "⊓"},
                             {"⊔", "⊔"},
                             {"μ", "mu"},
                             {"µ", "mu"},
                             {"⟨", "⟨"},
                             {"⟩", "⟩"},
                             {"\u2329", "⟨"},
                             {"\u232A", "⟩"},
                             {"\u3008", "⟨"},
                             {"\u3009", "⟩"},
                             {"→", "->"},
                             {"⟶", "->"},
                             {"□", "[]"},
                             {"▯", "[]"},
                             {"⫿", "[]"},
                             {"≔", ":="},
                             {"≙", "="},
                             {"−", "-"},
                             {"–", "-"},
                             {"∣", "|"},
                             {"∖", "\\"},
                             {"∑", "sum"},
                             {"∏", "product"},
                             {"↑", "max"},
                             {"↓", "min"},
                             {"…", ".."},
                             {"∈", "in"},
                             {"∉", "not in"},
                             {"∪", "union"},
                             {"∩", "inter"},
                             {"⊆", "subset"},
                             {"∅", "∅"},
                             {"↦", "|->"},
                             {"⧺", "++"},
                             {"⊑", refinement_advice, TokenKind::Invalid},
                             {"ℤ", "Z", TokenKind::Word},
                             {"ℕ", "N", TokenKind::Word},
                             {"ℝ", "R", TokenKind::Word},
                             {"𝔹", "Bool", TokenKind::Word}});

constexpr auto combinators = std::to_array<std::string_view>(
    {"if", "fi", "do", "od", "var", "con", "pmain", "pbody", "pmainvariant", "pbodyvariant",
     "pbodymain", "pmainvariantbody", "val", "res", "val-res", "parcommand"});

/// Of the combinator that begins the text, with both its bars; 0 when none does.
std::size_t combinator_size(std::string_view text) {
    constexpr std::size_t longest = 20;
    const std::size_t close =
        text.starts_with('|') ? text.substr(0, longest).find('|', 1) : std::string_view::npos;
    const bool known =
        close != std::string_view::npos &&
        std::ranges::find(combinators, text.substr(1, close - 1)) != combinators.end();
    return known ? close + 1 : 0;
}

constexpr std::u32string_view superscripts = U"⁰¹²³⁴⁵⁶⁷⁸⁹";

bool is_digit(char32_t c) {
    return c >= '0' && c <= '9';
}

bool is_space(char32_t c) {
    return c == ' ' || (c >= '\t' && c <= '\r') || c == 0xA0 || (c >= 0x2000 && c <= 0x200D) ||
           c == 0x202F || c == 0x205F || c == 0x2060 || c == 0x3000 || c == 0xFEFF;
}

// The blocks from U+2000 to U+303F hold the punctuation and the mathematical signs.
constexpr auto after_a_term = std::to_array<std::string_view>(
    {"or",  "div", "mod", "then",      "else",      "fi",      "do",   "od",   "end",  "eq",
     "asa", "fby", "by",  "decreases", "invariant", "variant", "step", "code", "post", "spec"});

constexpr auto lucid_prefixes = std::to_array<std::string_view>(
    {"first", "next", "latest", "hitherto", "eventually", "firsttime"});

bool may_precede_a_minus(const Token& token) {
    return !token.is("end") && !token.is(";") && token.kind != TokenKind::String;
}

bool is_letter(char32_t c) {
    if (c < 0x80) {
        return c == '_' || ((c | 0x20U) >= 'a' && (c | 0x20U) <= 'z');
    }
    return (c >= 0xC0 && c < 0x2000 && c != U'×' && c != U'÷') || (c >= 0x3040 && c < 0xD800);
}

class Lexer {
public:
    Lexer(std::string_view text, const std::string* file) : text_(text), file_(file) {}

    std::vector<Token> run() {
        for (skip_blanks(); offset_ < text_.size(); skip_blanks()) {
            begin_token();
            token();
        }
        begin_token();
        emit(TokenKind::End, "");
        return std::move(tokens_);
    }

private:
    [[nodiscard]] std::string_view rest() const { return text_.substr(offset_); }

    [[nodiscard]] std::size_t width() const {
        std::size_t bytes = 1;
        while (offset_ + bytes < text_.size() && (text_[offset_ + bytes] & 0xC0) == 0x80) {
            ++bytes;
        }
        return bytes;
    }

    [[nodiscard]] char32_t current() const {
        if (offset_ >= text_.size()) {
            return 0;
        }
        const std::size_t bytes = std::min<std::size_t>(width(), 4);
        char32_t code = static_cast<unsigned char>(text_[offset_]);
        code &= bytes == 1 ? 0xFFU : 0xFFU >> (bytes + 1);
        for (std::size_t i = 1; i < bytes; ++i) {
            code = code << 6U | (static_cast<unsigned char>(text_[offset_ + i]) & 0x3FU);
        }
        return code;
    }

    void advance() {
        const bool line_ends = text_[offset_] == '\n';
        line_ += line_ends ? 1 : 0;
        column_ = line_ends ? 1 : column_ + 1;
        offset_ += width();
    }

    void advance_to(std::size_t offset) {
        while (offset_ < std::min(offset, text_.size())) {
            advance();
        }
    }

    bool accept(std::string_view written) {
        if (!rest().starts_with(written)) {
            return false;
        }
        advance_to(offset_ + written.size());
        return true;
    }

    /// Word processors make a long dash of `--`, but also of a minus. Two names in a row are prose,
    /// unless a keyword of the next clause could be among them.
    [[nodiscard]] bool dash_starts_comment() const {
        if (tokens_.empty() ||
            (tokens_.back().place.line < line_ && !may_precede_a_minus(tokens_.back()))) {
            return true;
        }
        constexpr std::size_t longest = 200;
        std::string_view line = rest().substr(width(), longest);
        line = line.substr(0, std::min(line.find('\n'), line.find("—")));
        const std::vector<Token> after = Lexer(line, file_).run();
        const auto is_word = [](const Token& token) {
            return token.kind == TokenKind::Word &&
                   std::ranges::find(after_a_term, token.text) == after_a_term.end();
        };
        return std::ranges::adjacent_find(after, [&](const Token& a, const Token& b) {
                   return is_word(a) && !is_reserved(a.text) &&
                          std::ranges::find(lucid_prefixes, a.text) == lucid_prefixes.end() &&
                          is_word(b);
               }) != after.end();
    }

    void skip_blanks() {
        while (offset_ < text_.size()) {
            if (rest().starts_with("--") || (rest().starts_with("//") && !in_prose_) ||
                (current() == U'—' && dash_starts_comment())) {
                advance_to(text_.find('\n', offset_));
            } else if (is_space(current())) {
                advance();
            } else {
                return;
            }
        }
    }

    void begin_token() { start_ = {line_, column_, static_cast<std::uint32_t>(offset_), 0, file_}; }

    void emit(TokenKind kind, std::string_view text) {
        start_.end = static_cast<std::uint32_t>(offset_);
        tokens_.push_back({kind, std::string(text), start_});
    }

    bool symbol(std::span<const Spelling> table) {
        for (const Spelling& spelling : table) {
            if (spelling.written[0] == text_[offset_] && accept(spelling.written)) {
                emit(spelling.kind, spelling.meant);
                return true;
            }
        }
        return false;
    }

    void token() {
        const char32_t c = current();
        if (c >= 0x80 && (symbol(mathematical_symbols) || double_bracket() || exponent())) {
            return;
        }
        if (is_letter(c)) {
            word();
        } else if (is_digit(c)) {
            number();
        } else if (c == '"' || c == U'“') {
            string();
        } else if (!symbol(ascii_symbols) && !combinator() && !double_bar()) {
            single(c);
        }
    }

    /// In `t ||var| u |]|` the first bar is a choice, and the second begins a combinator.
    bool double_bar() {
        if (!rest().starts_with("||")) {
            return false;
        }
        const std::string_view second = rest().substr(1);
        const std::size_t opener = combinator_size(second);
        const std::string_view after = second.substr(opener);
        if (opener > 0 && (!after.starts_with('|') || combinator_size(after) > 0)) {
            return false;
        }
        accept("||");
        emit(TokenKind::Symbol, "or");
        return true;
    }

    void single(char32_t c) {
        const std::string_view written = rest().substr(0, width());
        advance();
        if (c < 0x80 && single_symbols.find(written) != std::string_view::npos) {
            emit(TokenKind::Symbol, written);
            return;
        }
        if (c == U'—') {
            emit(TokenKind::Invalid,
                 "this long dash is ambiguous: write `-` for a minus, or `--` for a comment");
            return;
        }
        const auto code = static_cast<std::uint32_t>(c);
        emit(TokenKind::Invalid,
             c < ' ' || (c >= 0x7F && c < 0xA1)
                 ? fmt::format("stray control character U+{:04X}", code)
                 : fmt::format("stray character `{}` (U+{:04X})", written, code));
    }

    bool double_bracket() {
        const bool opens = current() == U'⟦';
        if (!accept("⟦") && !accept("⟧")) {
            return false;
        }
        emit(TokenKind::Symbol, opens ? "[" : "]");
        emit(TokenKind::Symbol, opens ? "[" : "]");
        return true;
    }

    bool exponent() {
        std::string digits;
        for (; superscripts.find(current()) != std::u32string_view::npos; advance()) {
            digits += static_cast<char>('0' + superscripts.find(current()));
        }
        if (!digits.empty()) {
            emit(TokenKind::Symbol, "^");
            emit(TokenKind::Number, digits);
        }
        return !digits.empty();
    }

    bool combinator() {
        const std::string_view written = rest().substr(0, combinator_size(rest()));
        if (written.empty()) {
            return false;
        }
        accept(written);
        emit(TokenKind::Symbol, written);
        return true;
    }

    /// At the dot of `lib.name`, below `import "..." as lib`. The whole is one word.
    [[nodiscard]] bool continues_alias(const std::string& name) const {
        if (!rest().starts_with('.') || !std::ranges::contains(aliases_, name) ||
            tokens_.back().is(".")) {
            return false;
        }
        return is_letter(Lexer(rest().substr(1), file_).current());
    }

    void word() {
        std::string name;
        for (;; advance()) {
            const char32_t c = current();
            if (c >= U'₀' && c <= U'₉') {
                name += static_cast<char>('0' + (c - U'₀'));
            } else if (c == '\'' || c == U'’' || c == U'′') {
                name += '\'';
            } else if (is_letter(c) || is_digit(c) || continues_alias(name)) {
                name += rest().substr(0, width());
            } else {
                break;
            }
        }
        const auto follows = [&](std::string_view first) {
            return !tokens_.empty() && tokens_.back().is(first);
        };
        in_prose_ = (in_prose_ && name != "end") || (name == "obligations" && follows("proof")) ||
                    (name == "generated" && follows("program"));
        const std::size_t count = tokens_.size();
        if (count >= 3 && follows("as") && tokens_[count - 2].kind == TokenKind::String &&
            tokens_[count - 3].is("import")) {
            aliases_.push_back(name);
        }
        emit(TokenKind::Word, name);
    }

    void digits() {
        while (is_digit(current())) {
            advance();
        }
    }

    void number() {
        digits();
        const bool selects = !tokens_.empty() && tokens_.back().is("."); // as in `p.1.2`
        if (!selects && rest().size() > 1 && rest()[0] == '.' && is_digit(rest()[1])) {
            advance();
            digits();
        }
        emit(TokenKind::Number, text_.substr(start_.begin, offset_ - start_.begin));
    }

    void string() {
        const bool straight = current() == '"';
        advance();
        const std::size_t begin = offset_;
        const std::size_t stop = rest().find_first_of("\"\n");
        const bool closes_straight =
            straight && stop != std::string_view::npos && rest()[stop] == '"';
        while (offset_ < text_.size() && current() != '\n') {
            const std::string_view content = text_.substr(begin, offset_ - begin);
            if (accept("\"") || (!closes_straight && accept("”"))) {
                emit(TokenKind::String, content);
                return;
            }
            if (!accept(R"(\")") && !accept(R"(\\)")) {
                advance();
            }
        }
        emit(TokenKind::Invalid, "this string has no closing quote on its line");
    }

    std::string_view text_;
    const std::string* file_;
    std::size_t offset_ = 0;
    int line_ = 1;
    int column_ = 1;
    bool in_prose_ = false; // a tactic's documentation, where `//` must not hide the `end`
    engine::syntax::Place start_;
    std::vector<Token> tokens_;
    std::vector<std::string> aliases_;
};

} // namespace

bool is_reserved(std::string_view word) {
    constexpr auto reserved =
        std::to_array<std::string_view>({"not", "or", "div", "mod", "forall", "exists", "if",
                                         "then", "else", "fi", "do", "od", "true", "false"});
    return std::ranges::find(reserved, word) != reserved.end();
}

std::vector<Token> tokenise(std::string_view text, const std::string* file) {
    return Lexer(text, file).run();
}

} // namespace uriel::frontend::angel
