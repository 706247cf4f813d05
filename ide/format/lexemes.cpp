#include "ide/format/lexemes.hpp"

#include "frontend/source/encoding.hpp"

#include <numeric>

#include <fmt/core.h>

namespace uriel::ide::format {
namespace {

/// The lexer reads plain punctuation, which has as many characters as the text, but other bytes.
class TwinTexts {
public:
    explicit TwinTexts(std::string_view written)
        : written_(written), plain_(frontend::plain_punctuation(std::string(written))) {}

    [[nodiscard]] const std::string& plain() const { return plain_; }

    /// As it was written, from the end of the last piece up to this offset of the plain text.
    std::string_view take_to(std::size_t offset) {
        const std::size_t begin = in_written_;
        while (in_plain_ < offset) {
            step(plain_, in_plain_);
            step(written_, in_written_);
        }
        return written_.substr(begin, in_written_ - begin);
    }

    /// The comments and the last gap that stand before the offset.
    void read_gaps(std::size_t offset, Lexeme& lexeme) {
        while (in_plain_ < offset) {
            const std::string_view rest = std::string_view(plain_).substr(in_plain_);
            if (rest.starts_with("--") || rest.starts_with("//") || rest.starts_with("—")) {
                std::string text(take_to(std::min(plain_.find('\n', in_plain_), offset)));
                text.erase(text.find_last_not_of(" \t") + 1);
                lexeme.comments.push_back({std::exchange(lexeme.gap, {}), std::move(text)});
            } else if (const std::string_view blank = take_to(in_plain_ + 1); blank == "\n") {
                lexeme.gap = {lexeme.gap.line_ends + 1};
            } else {
                lexeme.gap.blanks += blank;
            }
        }
    }

private:
    static void step(std::string_view text, std::size_t& offset) {
        offset = std::min(offset + 1, text.size());
        while (offset < text.size() && frontend::is_continuation(text[offset])) {
            ++offset;
        }
    }

    std::string_view written_;
    std::string plain_;
    std::size_t in_written_ = 0;
    std::size_t in_plain_ = 0;
};

/// Prose runs up to an `end` that is the last word of its line, or that an item follows.
void mark_prose(Lexemes& all) {
    bool in_prose = false;
    for (std::size_t i = 0; i + 1 < all.size(); ++i) {
        const Lexeme& next = all[i + 1];
        const bool ends =
            all[i].is("end") && (next.starts_line() || next.is_any({"Tactic", "development"}) ||
                                 next.token.kind == TokenKind::End);
        in_prose = (in_prose && !ends) || (all[i].is("proof") && next.is("obligations")) ||
                   (all[i].is("program") && next.is("generated"));
        all[i].is_prose = in_prose;
    }
}

} // namespace

Lexemes lexemes_of(std::string_view written) {
    TwinTexts texts(written);
    Lexemes all;
    for (frontend::angel::Token& token : frontend::angel::tokenise(texts.plain())) {
        Lexeme& lexeme = all.emplace_back(std::move(token));
        texts.read_gaps(lexeme.token.place.begin, lexeme);
        lexeme.written = texts.take_to(lexeme.token.place.end);
    }
    mark_prose(all);
    for (Lexeme& lexeme : all) {
        if (lexeme.token.kind == TokenKind::Invalid && !lexeme.is_prose) {
            throw CannotFormat(lexeme.position(), lexeme.token.text);
        }
    }
    return all;
}

std::vector<std::size_t> partners_of(const Lexemes& lexemes) {
    const auto closer_of = [](const Lexeme& opener) -> std::string_view {
        return opener.is("(") ? ")" : opener.is("[") ? "]" : opener.is("{") ? "}" : "⟩";
    };
    std::vector<std::size_t> partners(lexemes.size());
    std::iota(partners.begin(), partners.end(), 0);
    std::vector<std::size_t> open;
    for (std::size_t i = 0; i < lexemes.size(); ++i) {
        const Lexeme& each = lexemes[i];
        if (!each.is_prose && each.is_any({"(", "[", "{", "⟨"})) {
            open.push_back(i);
        } else if (!each.is_prose && each.is_any({")", "]", "}", "⟩"})) {
            if (open.empty()) {
                throw CannotFormat(each.position(),
                                   fmt::format("this `{}` closes nothing", each.token.text));
            }
            if (!each.is(closer_of(lexemes[open.back()]))) {
                break;
            }
            std::swap(partners[i], partners[open.back()]);
            open.pop_back();
        }
    }
    if (!open.empty()) {
        const Lexeme& opener = lexemes[open.back()];
        throw CannotFormat(opener.position(), fmt::format("this `{}` has no `{}`",
                                                          opener.token.text, closer_of(opener)));
    }
    return partners;
}

} // namespace uriel::ide::format
