#include "frontend/smtlib/expressions.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace uriel::frontend::smtlib {
namespace {

constexpr std::string_view digits = "0123456789";

bool consists_of(std::string_view text, std::string_view letters) {
    return !text.empty() && text.find_first_not_of(letters) == std::string_view::npos;
}

/// Beyond the standard, `'` and `#` are allowed within a symbol, as TIP and Why3 write them.
bool continues_word(char letter) {
    return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z') ||
           digits.contains(letter) || std::string_view("~!@$%^&*_-+=<>.?/'#:").contains(letter);
}

[[noreturn]] void expected(const Expression& found, std::string_view what) {
    throw Malformed(found, found.is_list()
                               ? fmt::format("expected {}", what)
                               : fmt::format("expected {}, not `{}`", what, found.text));
}

} // namespace

const std::string& Expression::symbol(std::string_view what) const {
    if (!is_symbol()) {
        expected(*this, what);
    }
    return text;
}

const std::vector<Expression>& Expression::list(std::string_view what, std::size_t least,
                                                std::size_t most) const {
    if (!is_list() || items.size() < least || items.size() > most) {
        expected(*this, what);
    }
    return items;
}

std::size_t Expression::small_number(std::string_view what) const {
    constexpr std::size_t most_digits = 6;
    if (kind != Kind::Numeral || text.size() > most_digits) {
        expected(*this, fmt::format("{}, below a million", what));
    }
    return std::stoul(text);
}

bool ExpressionReader::is_at_end() {
    while (at_ < text_.size() && std::string_view(" \t\n\r\f\v;").contains(text_[at_])) {
        at_ = text_[at_] == ';' ? std::min(text_.find('\n', at_), text_.size()) : at_ + 1;
    }
    return at_ == text_.size();
}

std::optional<Expression> ExpressionReader::next() {
    return is_at_end() ? std::nullopt : std::optional(read(0));
}

Expression ExpressionReader::read(std::size_t depth) {
    const char first = text_[at_];
    if (first == ')') {
        throw Malformed(at_, "this `)` closes nothing");
    }
    if (first != '(') {
        return first == '|' || first == '"' ? quoted(first) : word();
    }
    if (depth == deepest_nesting) {
        throw Malformed(at_, fmt::format("brackets are nested more than {} deep", deepest_nesting));
    }
    Expression list{.offset = at_++};
    while (!is_at_end() && text_[at_] != ')') {
        list.items.push_back(read(depth + 1));
    }
    if (at_ == text_.size()) {
        throw Malformed(list, "this `(` is never closed");
    }
    ++at_;
    return list;
}

Expression ExpressionReader::quoted(char mark) {
    Expression atom{.kind = mark == '|' ? Expression::Kind::Symbol : Expression::Kind::String,
                    .offset = at_,
                    .is_quoted = true};
    std::size_t end = text_.find(mark, at_ + 1);
    while (mark == '"' && end != std::string_view::npos && text_.substr(end, 2) == "\"\"") {
        end = text_.find(mark, end + 2);
    }
    if (end == std::string_view::npos) {
        throw Malformed(atom, fmt::format("this `{}` is never closed", mark));
    }
    atom.text = text_.substr(at_ + 1, end - at_ - 1);
    if (mark == '|' && atom.text.contains('\\')) {
        throw Malformed(atom, "a symbol cannot hold a backslash");
    }
    at_ = end + 1;
    return atom;
}

Expression ExpressionReader::word() {
    using enum Expression::Kind;
    const std::size_t start = at_;
    while (at_ < text_.size() && continues_word(text_[at_])) {
        ++at_;
    }
    if (at_ == start) {
        throw Malformed(at_, "this character can stand only between bars, in a string or in a "
                             "comment");
    }
    const std::string_view text = text_.substr(start, at_ - start);
    Expression atom{
        .kind = text[0] == ':' ? Keyword : Symbol, .text = std::string(text), .offset = start};
    if (digits.contains(text[0])) {
        const std::size_t point = text.find('.');
        atom.kind = point == std::string_view::npos ? Numeral : Decimal;
        if (!consists_of(text.substr(0, point), digits) ||
            (atom.kind == Decimal && !consists_of(text.substr(point + 1), digits))) {
            throw Malformed(atom, fmt::format("`{}` is no number", text));
        }
    } else if (text[0] == '#') {
        atom.kind = Bits;
        if (!(text.starts_with("#b") && consists_of(text.substr(2), "01")) &&
            !(text.starts_with("#x") && consists_of(text.substr(2), "0123456789abcdefABCDEF"))) {
            throw Malformed(atom, fmt::format("`{}` is no binary or hexadecimal number", text));
        }
    }
    return atom;
}

} // namespace uriel::frontend::smtlib
