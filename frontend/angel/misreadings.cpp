#include "frontend/angel/misreadings.hpp"

#include "engine/syntax/operators.hpp"
#include "engine/tactics/abbreviate.hpp"

#include <algorithm>
#include <initializer_list>
#include <optional>
#include <unordered_set>

#include <fmt/format.h>

namespace uriel::frontend::angel {
namespace {

using engine::syntax::Space;
using engine::tactics::abbreviated;
using Tokens = std::span<const Token>;

/// How many tokens are looked at on each side, so that the work stays linear.
constexpr std::size_t reach = 100;

bool is_any(const Token& token, std::initializer_list<std::string_view> spellings) {
    return std::ranges::any_of(spellings, [&](std::string_view each) { return token.is(each); });
}

bool is_relation(const Token& token) {
    return is_any(token, {"=", "/=", "<", "<=", ">", ">="});
}

bool is_arithmetic(const Token& token) {
    return is_any(token, {"+", "-", "*", "/", "div", "mod", "^", "⊓", "⊔"});
}

bool is_atom(const Token& token) {
    return token.kind == TokenKind::Number ||
           (token.kind == TokenKind::Word && !is_reserved(token.text));
}

/// 1 for an opening bracket, -1 for a closing one.
int nesting(const Token& token) {
    return static_cast<int>(is_any(token, {"(", "[", "{", "⟨"})) -
           static_cast<int>(is_any(token, {")", "]", "}", "⟩"}));
}

/// How many tokens make the arithmetic term that starts at `first`. With reverse iterators and a
/// `direction` of -1, it is the term that ends there.
template <class Iterator> std::size_t term_size(Iterator first, Iterator last, int direction) {
    std::size_t size = 0;
    int depth = 0;
    for (bool after_atom = false; first != last && size < reach; ++first, ++size) {
        const int change = direction * nesting(*first);
        const bool goes_on = change > 0 || is_arithmetic(*first) || first->is("#") ||
                             (is_atom(*first) && !after_atom);
        if (depth == 0 && !goes_on) {
            break;
        }
        depth += change;
        after_atom = is_atom(*first) || (direction > 0 && change < 0);
    }
    return size;
}

Tokens term_at_start(Tokens tokens) {
    return tokens.first(term_size(tokens.begin(), tokens.end(), 1));
}

Tokens term_at_end(Tokens tokens) {
    return tokens.last(term_size(tokens.rbegin(), tokens.rend(), -1));
}

bool is_numeral(Tokens term) {
    return term.size() == 1 && term[0].kind == TokenKind::Number;
}

bool holds(Tokens term, const std::string& spelling) {
    return std::ranges::any_of(term, [&](const Token& token) { return token.is(spelling); });
}

bool touch(const Token& left, const Token& right) {
    return left.place.end == right.place.begin;
}

/// `low REL base ^ exponent REL high`, which is a chain around a power or else two comparisons.
struct Caret {
    Tokens low;
    const Token& first;
    Tokens base;
    const Token& sign;
    Tokens exponent;
    const Token& second;
    Tokens high;

    [[nodiscard]] bool looks_like_a_power() const {
        const bool set_apart = !touch(first, base.front()) && !touch(exponent.back(), second);
        if (touch(base.back(), sign) && touch(sign, exponent.front()) && set_apart) {
            return true;
        }
        const auto is_trivial = [](const Token& token) {
            return token.kind == TokenKind::Number && (token.text == "0" || token.text == "1");
        };
        const bool turns = first.is("/=") || second.is("/=") ||
                           (first.text[0] != second.text[0] && !first.is("=") && !second.is("="));
        if (is_trivial(base.back()) || is_trivial(exponent.front())) {
            return false;
        }
        if (is_numeral(exponent)) {
            return !turns || is_numeral(high);
        }
        if (turns) {
            return false;
        }
        // As in `a ^ n <= b ^ n <= c`.
        const auto has_same_exponent = [&](Tokens term) {
            return term.size() > 2 && term[term.size() - 2].is("^") &&
                   term.back().text == exponent.back().text;
        };
        if (exponent.front().is("(") || has_same_exponent(low) || has_same_exponent(high)) {
            return true;
        }
        const bool equates = first.is("=") || second.is("=");
        if (is_numeral(base)) {
            const bool rises = first.text[0] == '<' || second.text[0] == '<';
            return is_numeral(low) || (rises && !is_numeral(high));
        }
        // `0 <= i ^ i < n` names one thing twice; `0 < b ^ e <= n` does not.
        const bool recurs = holds(exponent, base.back().text) || holds(high, base.back().text);
        return is_numeral(low) && !equates && !recurs;
    }
};

class Finder {
public:
    Finder(Tokens item, std::string_view text, const engine::syntax::Names& names)
        : item_(item), text_(text), names_(names) {
        for (std::size_t i = 1; i + 1 < item.size(); ++i) {
            const bool is_label = is_any(item[i - 1], {"step", "lemma", "axiom"});
            if (item[i].kind == TokenKind::Word && !is_label &&
                is_any(item[i + 1], {":", ",", "="})) {
                locals_.insert(item[i].text);
            }
        }
    }

    std::vector<Misreading> find() && {
        for (std::size_t i = 0; i < item_.size(); ++i) {
            if (written(item_.subspan(i, 1)) == "^") {
                check_caret(i);
            }
            check_comment(i);
        }
        return std::move(found_);
    }

private:
    [[nodiscard]] std::string_view written(Tokens tokens) const {
        const std::size_t begin = tokens.front().place.begin;
        return text_.substr(begin, tokens.back().place.end - begin);
    }

    /// On one line, and not too long.
    [[nodiscard]] std::string quoted(Tokens tokens) const {
        std::string text;
        for (std::size_t i = 0; i < tokens.size(); ++i) {
            text += i > 0 && tokens[i - 1].place.end < tokens[i].place.begin ? " " : "";
            const bool shares_its_text =
                i > 0 && tokens[i - 1].place.begin == tokens[i].place.begin;
            text += shares_its_text ? "" : written(tokens.subspan(i, 1));
        }
        return abbreviated(text);
    }

    void check_caret(std::size_t at) {
        const Tokens base = term_at_end(item_.first(at));
        const Tokens exponent = term_at_start(item_.subspan(at + 1));
        const std::size_t begin = at - base.size();
        const std::size_t end = at + 1 + exponent.size();
        if (base.empty() || exponent.empty() || begin == 0 || end == item_.size() ||
            !is_relation(item_[begin - 1]) || !is_relation(item_[end])) {
            return;
        }
        const Tokens low = term_at_end(item_.first(begin - 1));
        const Tokens high = term_at_start(item_.subspan(end + 1));
        const Caret caret{low, item_[begin - 1], base, item_[at], exponent, item_[end], high};
        if (low.empty() || high.empty() || caret.looks_like_a_power()) {
            return;
        }
        found_.push_back(
            {item_[at].place.line,
             fmt::format("`^` is a power, so `{0} ^ {1}` is read as a chain of comparisons; for a "
                         "conjunction write `{0} & {1}`, and put a power in parentheses",
                         quoted({low.data(), low.size() + 1 + base.size()}),
                         quoted({exponent.data(), exponent.size() + 1 + high.size()}))});
    }

    [[nodiscard]] bool is_value(const std::string& name) const {
        const auto is_declared = [&](const std::string& each) {
            return locals_.contains(each) || names_.find(Space::Value, each) != nullptr;
        };
        return is_declared(name) ||
               (name.ends_with('0') && is_declared(name.substr(0, name.size() - 1)));
    }

    [[nodiscard]] bool is_function(const std::string& name) const {
        return names_.find(Space::Function, name) != nullptr || name == "old" ||
               engine::syntax::built_in_function(name);
    }

    /// Whether an infix operator could follow: not so after a type, a frame or a law's arguments.
    [[nodiscard]] bool ends_an_operand(std::size_t last) const {
        const Token& token = item_[last];
        if (nesting(token) >= 0) {
            return token.kind == TokenKind::Number ||
                   (token.kind == TokenKind::Word && is_value(token.text));
        }
        std::size_t open = last;
        for (int depth = -1; depth < 0 && open > 0 && last - open < reach;) {
            depth += nesting(item_[--open]);
        }
        if (open < 2) {
            return false;
        }
        const Token& head = item_[open - 1];
        if (token.is(")")) {
            return !is_any(item_[open - 2], {"law", "Tactic", "function", "predicate"}) &&
                   names_.find(Space::Tactic, head.text) == nullptr;
        }
        if (token.is("]")) {
            return is_value(head.text) || head.is("]");
        }
        return token.is("⟩") || is_any(head, {"#", "sum", "product", "max", "min"});
    }

    /// The term with which a comment begins, if it is about the item's names and is not prose.
    [[nodiscard]] std::optional<std::string> leading_term(std::string_view comment) const {
        const std::vector<Token> tokens = tokenise(comment);
        const Tokens term = term_at_start(tokens);
        if (term.empty() || term.size() == tokens.size() || is_arithmetic(term.back()) ||
            nesting(term.back()) > 0 || (is_arithmetic(term[0]) && !term[0].is("-"))) {
            return std::nullopt;
        }
        for (std::size_t i = 0; i < term.size() && !tokens[i].is("{"); ++i) {
            const bool is_applied = tokens[i + 1].is("(") && is_function(term[i].text);
            if (term[i].kind == TokenKind::Word && is_atom(term[i]) && !is_applied &&
                !is_value(term[i].text) && !tokens[i + 1].is("{")) {
                return std::nullopt;
            }
        }
        const Token& next = tokens[term.size()];
        const bool is_prose =
            is_atom(next) && !is_any(next, {"and", "end", "post", "code", "step", "by", "decreases",
                                            "invariant", "variant", "fby", "asa", "eq"});
        if (is_prose || next.kind == TokenKind::Invalid ||
            is_any(next, {":", ":=", ".", "..", "if", "not"}) ||
            (term.size() > 1 && term[0].is("-") && term[1].is("-"))) {
            return std::nullopt;
        }
        if (next.is(",") && !leading_term(comment.substr(next.place.end))) {
            return std::nullopt;
        }
        const std::size_t begin = term.front().place.begin;
        return std::string(comment.substr(begin, term.back().place.end - begin));
    }

    /// Whether the operand that ends there is the right side of a comparison or an assignment.
    [[nodiscard]] bool completes_a_clause(std::size_t last) const {
        const std::size_t begin = last + 1 - term_at_end(item_.first(last + 1)).size();
        return begin > 0 && (is_relation(item_[begin - 1]) || item_[begin - 1].is(":="));
    }

    void check_comment(std::size_t before) {
        constexpr std::size_t longest = 200;
        const Token& token = item_[before];
        const std::size_t start = text_.find_first_not_of(" \t", token.place.end);
        const std::string_view mark = text_.substr(std::min(start, text_.size()), 2);
        const bool shares_its_text =
            before + 1 < item_.size() && item_[before + 1].place.begin == token.place.begin;
        if ((mark != "--" && mark != "//") || shares_its_text || !ends_an_operand(before)) {
            return;
        }
        std::string_view comment = text_.substr(start + 2, longest);
        comment = comment.substr(0, comment.find('\n'));
        const bool touches = start == token.place.end;
        const auto warn = [&](const std::string& advice) {
            found_.push_back({token.place.line,
                              fmt::format("`{}` starts a comment, so the rest of the line is not "
                                          "read; {}",
                                          mark, advice)});
        };
        const std::optional<std::string> term = leading_term(comment);
        const bool is_remark = states_a_fact(comment) && completes_a_clause(before);
        if (mark == "--" && touches && (comment.empty() || comment.starts_with(';'))) {
            warn("to take 1 away write `- 1`");
        } else if (term && mark == "--" && (touches || (!comment.starts_with(' ') && !is_remark))) {
            warn(fmt::format("to subtract a negative write `- -{}`", *term));
        } else if (term && mark == "//" && !is_remark) {
            warn(fmt::format("for a whole quotient write `div {}`", *term));
        }
    }

    /// As `x > 0` does, in `x := 1 // x > 0`.
    static bool states_a_fact(std::string_view comment) {
        const std::vector<Token> tokens = tokenise(comment);
        const std::size_t next = term_at_start(tokens).size(); // past the end, in an open bracket
        return next < tokens.size() && is_relation(tokens[next]);
    }

    Tokens item_;
    std::string_view text_;
    const engine::syntax::Names& names_;
    std::unordered_set<std::string> locals_;
    std::vector<Misreading> found_;
};

} // namespace

std::vector<Misreading> misreadings(std::span<const Token> item, std::string_view text,
                                    const engine::syntax::Names& names) {
    // Most items hold none of these signs. A comment may also follow the last token.
    const std::size_t begin = item.front().place.begin;
    const std::size_t end = text.find_first_not_of(" \t", item.back().place.end);
    const std::string_view written = text.substr(begin, std::min(end, text.size()) + 2 - begin);
    const auto is_absent = [&](std::string_view sign) {
        return written.find(sign) == std::string_view::npos;
    };
    if (is_absent("^") && is_absent("--") && is_absent("//")) {
        return {};
    }
    return Finder(item, text, names).find();
}

} // namespace uriel::frontend::angel
