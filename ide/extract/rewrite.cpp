#include "ide/extract/rewrite.hpp"

#include "engine/tactics/development.hpp"

#include <algorithm>
#include <set>

#include <fmt/core.h>

namespace uriel::ide::extract {
namespace {

using editing::Span;
using engine::syntax::Kind;
using engine::syntax::Node;

constexpr std::size_t line_width = 80;
constexpr std::string_view blanks = " \t";

bool is_split(const Node& tactic) {
    return tactic.is(Kind::Structural, ";");
}

std::string laid_out(const Node& tactic, std::size_t indent, bool on_one_line_if_short = true);

/// As a part of a sequence or of a `|;|`.
std::string operand(const Node& tactic, std::size_t indent) {
    const bool loose =
        is_split(tactic) || tactic.is(Kind::Choice) || tactic.kind >= Kind::Recursion;
    return loose ? "(" + laid_out(tactic, indent + 1) + ")" : laid_out(tactic, indent);
}

std::string laid_out(const Node& tactic, std::size_t indent, bool on_one_line_if_short) {
    std::string line = to_string(tactic);
    if ((on_one_line_if_short && indent + line.size() <= line_width) ||
        !(tactic.is(Kind::Sequence) || tactic.is(Kind::Structural))) {
        return line;
    }
    const std::string next = "\n" + std::string(indent, ' ');
    std::string text;
    for (const Node& part : tactic.children) {
        if (tactic.is(Kind::Sequence) || is_split(tactic)) {
            text += text.empty() ? "" : is_split(tactic) ? next + "|;|" + next : ";" + next;
            text += operand(part, indent);
        } else {
            text += text.empty() ? "|" + tactic.text + "|" : next + "|[]|";
            text += next + "  " + laid_out(part, indent + 2);
        }
    }
    const bool is_closed = tactic.is(Kind::Structural) && !is_split(tactic);
    return is_closed ? text + next + line.substr(line.rfind(' ') + 1) : text;
}

std::size_t line_start(std::string_view text, std::size_t offset) {
    return text.substr(0, offset).rfind('\n') + 1;
}

bool starts_its_line(std::string_view text, std::size_t offset) {
    return text.find_first_not_of(blanks, line_start(text, offset)) >= offset;
}

/// With its lines, when nothing else stands on them.
Span widened(std::string_view text, Span span) {
    const std::size_t next = text.find_first_not_of(blanks, span.end);
    if (next < text.size() && text[next] == '\n' && starts_its_line(text, span.begin)) {
        return {line_start(text, span.begin), next + 1};
    }
    return {span.begin, std::min(next, text.size())};
}

std::size_t above_its_comment(std::string_view text, std::size_t offset) {
    if (!starts_its_line(text, offset)) {
        return offset;
    }
    offset = line_start(text, offset);
    while (offset > 0) {
        const std::size_t previous = line_start(text, offset - 1);
        const std::size_t first = text.find_first_not_of(blanks, previous);
        if (!text.substr(first).starts_with("--") && !text.substr(first).starts_with("//")) {
            break;
        }
        offset = previous;
    }
    return offset;
}

Span token_before(const editing::Document& document, std::size_t offset) {
    const auto next = std::ranges::partition_point(
        document.tokens(), [&](const auto& token) { return token.place.begin < offset; });
    return editing::span_of(std::prev(next)->place);
}

std::set<std::string> words_in(const editing::Document& document, Span span) {
    std::set<std::string> words;
    for (const frontend::angel::Token& token : document.tokens()) {
        if (span.holds(token.place.begin)) {
            words.insert(token.text);
        }
    }
    return words;
}

} // namespace

std::string definition_text(const std::string& name, const Generalised& general) {
    return fmt::format("Tactic {}\n  {}\nend",
                       to_string(Node{Kind::Apply, name, general.parameters}),
                       laid_out(general.body, 2, !general.body.is(Kind::Sequence)));
}

std::string rewritten(const editing::Document& document, std::string_view written,
                      const engine::Development& development, const Stretch& stretch,
                      const Extraction& made, Lets lets) {
    // The document's text has plain punctuation: the same characters in number, but not the bytes.
    const editing::Positions positions(written);
    const auto in_written = [&](std::size_t offset) {
        return positions.offset(document.positions().point(offset));
    };
    std::string text(written);
    const auto replace = [&](Span bytes, const std::string& by) {
        const Span exact{in_written(bytes.begin), in_written(bytes.end)};
        const Span old = by.empty() ? widened(text, exact) : exact;
        text.replace(old.begin, old.end - old.begin, by);
    };
    const std::vector<Span> steps = editing::step_spans(development);
    std::set<std::string> needed =
        words_in(document, {steps[stretch.last - 1].end, development.place.end});
    const std::size_t place_of_step = lets == Lets::Kept ? stretch.last : stretch.first;
    for (std::size_t number = stretch.last; number >= stretch.first; --number) {
        replace(steps[number - 1], number == place_of_step ? made.step : "");
        const std::vector<engine::Let>& above = development.steps[number - 1].lets;
        std::size_t next = steps[number - 1].begin;
        for (auto let = above.rbegin();
             lets == Lets::Expanded && number > stretch.first && let != above.rend(); ++let) {
            const Span whole{token_before(document, let->name.place.begin).begin,
                             token_before(document, next).end};
            next = whole.begin;
            if (needed.contains(let->name.text)) {
                needed.merge(words_in(document, whole));
            } else {
                replace(whole, "");
            }
        }
    }
    return text.insert(above_its_comment(text, in_written(development.place.begin)),
                       made.definition + "\n\n");
}

} // namespace uriel::ide::extract
