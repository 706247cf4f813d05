#include "ide/extract/rewrite.hpp"

#include "engine/tactics/development.hpp"
#include "ide/editing/rewriter.hpp"

#include <ranges>
#include <set>

#include <fmt/core.h>

namespace uriel::ide::extract {
namespace {

using editing::Span;
using engine::syntax::Kind;
using engine::syntax::Node;

constexpr std::size_t line_width = 80;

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
    editing::Rewriter rewriter(document, written);
    const std::vector<Span> steps = editing::step_spans(development);
    std::set<std::string> needed =
        words_in(document, {steps[stretch.last - 1].end, development.place.end});
    const std::size_t place_of_step = lets == Lets::Kept ? stretch.last : stretch.first;
    for (std::size_t number = stretch.last; number >= stretch.first; --number) {
        if (number == place_of_step) {
            rewriter.replace(steps[number - 1], made.step);
        } else {
            rewriter.remove(steps[number - 1]);
        }
        if (lets == Lets::Kept || number == stretch.first) {
            continue;
        }
        const engine::WrittenStep& step = development.steps[number - 1];
        const std::vector<Span> spans = editing::let_spans(document, step);
        for (const auto& [let, whole] : std::views::zip(step.lets, spans) | std::views::reverse) {
            if (needed.contains(let.name.text)) {
                needed.merge(words_in(document, whole));
            } else {
                rewriter.remove(whole);
            }
        }
    }
    // A tactic is an item, so it goes above any module that the steps stand in.
    rewriter.insert_above(document.item_at(steps[0].begin)->place.begin, made.definition + "\n\n");
    return rewriter.text();
}

} // namespace uriel::ide::extract
