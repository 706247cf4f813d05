#include "ide/fill/fill.hpp"

#include "ide/editing/rewriter.hpp"
#include "ide/format/format.hpp"
#include "report/results/holes.hpp"

#include <algorithm>
#include <map>
#include <ranges>
#include <set>

#include <fmt/format.h>

namespace uriel::ide::fill {
namespace {

using editing::Span;
using engine::Hole;
using engine::HoleKind;
using frontend::angel::Token;

constexpr std::size_t widest_line = 100;

/// Breaks a line that is too long before an `&` or after a `;`, as far out as there is one.
std::string wrapped(std::string_view line, std::size_t margin) {
    std::string text;
    for (std::size_t room = widest_line - std::min(margin, widest_line / 2); line.size() > room;) {
        std::optional<std::pair<int, std::size_t>> best;
        int depth = 0;
        bool is_quoted = false;
        for (std::size_t at = 1; at < room; ++at) {
            is_quoted = is_quoted != (line[at] == '"' && line[at - 1] != '\\');
            depth += std::string_view("([{").contains(line[at])   ? 1
                     : std::string_view(")]}").contains(line[at]) ? -1
                                                                  : 0;
            const bool parts = !is_quoted && line[at] == ' ' &&
                               (line.substr(at).starts_with(" & ") || line[at - 1] == ';');
            best = parts && (!best || depth <= best->first) ? std::pair(depth, at) : best;
        }
        if (!best) {
            break;
        }
        room -= text.empty() ? 2 : 0;
        text += fmt::format("{}\n{:{}}", line.substr(0, best->second), "", margin + 2);
        line.remove_prefix(best->second + 1);
    }
    return text += line;
}

class Writer {
public:
    Writer(const editing::Document& document, std::string_view written)
        : document_(document), tokens_(document.tokens()), rewriter_(document, written) {}

    void add(const Hole& hole) {
        const std::size_t first = editing::token_from(document_, hole.begin);
        if (hole.kind == HoleKind::Term) {
            edits_[hole.begin] = {hole.end, hole.filling};
        } else if (hole.kind == HoleKind::Derivation) {
            add_derivation(hole, first > 0 && tokens_[first - 1].is("tactic") ? first - 1 : first);
        } else {
            add_annotation(hole, first);
        }
    }

    std::string text() {
        for (const auto& [begin, edit] : edits_ | std::views::reverse) {
            rewriter_.replace({begin, remove_tokens_around_comments({begin, edit.end})},
                              edit.text + edit.tail);
        }
        return rewriter_.text();
    }

private:
    struct Edit {
        std::size_t end = 0;
        std::string text;
        std::string tail;
    };

    /// Where comments stand among the span's tokens, takes out all that follows the first of them
    /// but the comments. Gives the end of what is left to be replaced.
    std::size_t remove_tokens_around_comments(Span span) {
        const std::string_view text = document_.source().text();
        const std::size_t first = editing::token_from(document_, span.begin);
        std::size_t end = span.end;
        for (std::size_t next = editing::token_from(document_, span.end); next-- > first + 1;) {
            const std::size_t gap = tokens_[next - 1].place.end;
            if (text.find_first_not_of(" \t\n", gap) < tokens_[next].place.begin) {
                rewriter_.replace({tokens_[next].place.begin, end}, "");
                end = gap;
            }
        }
        return end;
    }

    [[nodiscard]] static std::size_t margin_of(const Token& token) {
        return static_cast<std::size_t>(token.place.column - 1);
    }

    /// A loop of either form takes its annotations before its `do`.
    void add_annotation(const Hole& hole, std::size_t first) {
        const auto keyword = std::ranges::find_if(
            tokens_ | std::views::drop(first), [](const Token& token) { return token.is("do"); });
        const std::size_t margin = margin_of(tokens_[first]);
        const std::string clause = fmt::format("{} {}", report::to_string(hole.kind), hole.filling);
        if (keyword == tokens_.begin() + static_cast<std::ptrdiff_t>(first) ||
            keyword[-1].place.line < keyword->place.line) {
            Edit& edit =
                edits_.try_emplace(keyword->place.begin, keyword->place.begin).first->second;
            const std::size_t extra = tokens_[first].is("while") ? 2 : 0;
            edit.text += fmt::format("{:{}}{}\n{:{}}", "", extra, wrapped(clause, margin + extra),
                                     "", margin_of(*keyword));
            return;
        }
        Edit& edit = edits_.try_emplace(keyword[-1].place.end, keyword->place.begin).first->second;
        edit.text += fmt::format("\n{:{}}{}", "", margin + 2, wrapped(clause, margin + 2));
        edit.tail = fmt::format("\n{:{}}", "", margin);
    }

    /// As steps where it is a whole step, and else as one tactic.
    void add_derivation(const Hole& hole, std::size_t first) {
        const auto is_back = [&](std::size_t from, std::size_t by, std::string_view word) {
            return from >= by && tokens_[from - by].is(word);
        };
        const std::size_t focus = is_back(first, 2, "at") ? first - 2 : first;
        const std::size_t label = is_back(focus, 1, ":") ? focus - 2 : focus;
        const Token& next = tokens_[editing::token_from(document_, hole.end)];
        const bool ends_there =
            next.kind == frontend::angel::TokenKind::Word && !next.is("using") && !next.is("proof");
        if (hole.steps.empty() || !is_back(label, 1, "step") || !ends_there) {
            edits_[tokens_[first].place.begin] = {
                hole.end, wrapped('(' + hole.filling + ')', margin_of(tokens_[first]))};
            return;
        }
        const bool is_numbered = focus != first && !tokens_[focus + 1].is("program");
        const std::string at = is_numbered ? fmt::format("at {} ", tokens_[focus + 1].text) : "";
        const std::size_t margin = margin_of(tokens_[label - 1]);
        Edit& edit = edits_[tokens_[focus].place.begin] = {hole.end};
        for (const std::string& step : hole.steps) {
            const std::string line = wrapped("step " + at + step, margin);
            edit.text += edit.text.empty() ? line.substr(line.find(' ') + 1)
                                           : fmt::format("\n{:{}}{}", "", margin, line);
        }
    }

    const editing::Document& document_;
    const std::vector<Token>& tokens_;
    editing::Rewriter rewriter_;
    std::map<std::size_t, Edit> edits_; // by where each begins
};

/// Why the filling cannot be written; empty if it can.
std::string obstacle_to(const Hole& hole, std::span<const Hole> all, const std::string& path) {
    if (hole.filling.empty()) {
        return "nothing was found for it";
    }
    if (hole.file != path) {
        return "it stands in " + hole.file;
    }
    const bool varies = std::ranges::any_of(all, [&](const Hole& other) {
        return other.file == path && other.begin == hole.begin && other.kind == hole.kind &&
               other.filling != hole.filling;
    });
    return varies ? "it is filled in several ways, one for each use of its tactic" : "";
}

} // namespace

Filled filled(const editing::Document& document, std::string_view written,
              std::span<const Hole> holes) {
    const std::string& path = document.source().path();
    Filled result;
    Writer writer(document, written);
    std::set<std::tuple<std::string, std::uint32_t, HoleKind>> seen;
    for (const Hole& hole : holes) {
        if (!seen.emplace(hole.file, hole.begin, hole.kind).second) {
            continue;
        }
        if (const std::string obstacle = obstacle_to(hole, holes, path); !obstacle.empty()) {
            result.left.push_back(
                {hole.file,
                 {hole.line, hole.column},
                 fmt::format("{}, which stays: {}", report::describe(hole), obstacle)});
        } else {
            writer.add(hole);
            ++result.written;
        }
    }
    result.text = writer.text();
    try {
        const auto laid_out = [&](std::string_view text) {
            return format::formatted(path, text, format::Spelling::AsWritten, document.options());
        };
        if (result.written > 0 && laid_out(written) == written) {
            result.text = laid_out(result.text);
        }
    } catch (const format::CannotFormat&) {
        return result;
    }
    return result;
}

} // namespace uriel::ide::fill
