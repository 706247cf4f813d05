#include "ide/editing/rewriter.hpp"

#include "engine/tactics/development.hpp"

#include <algorithm>

namespace uriel::ide::editing {
namespace {

constexpr std::string_view blanks = " \t";

std::size_t line_start(std::string_view text, std::size_t offset) {
    return text.substr(0, offset).rfind('\n') + 1;
}

bool starts_its_line(std::string_view text, std::size_t offset) {
    return text.find_first_not_of(blanks, line_start(text, offset)) >= offset;
}

bool begins_a_comment(std::string_view text) {
    return text.starts_with("--") || text.starts_with("//");
}

} // namespace

Rewriter::Rewriter(const Document& document, std::string_view written)
    : document_(document), positions_(written), text_(written) {}

Span Rewriter::as_written(Span span) const {
    return {positions_.offset(document_.positions().point(span.begin)),
            positions_.offset(document_.positions().point(span.end))};
}

void Rewriter::replace(Span span, std::string_view by) {
    const auto [begin, end] = as_written(span);
    text_.replace(begin, end - begin, by);
}

void Rewriter::remove(Span span) {
    auto [begin, end] = as_written(span);
    end = std::min(text_.find_first_not_of(blanks, end), text_.size());
    if (text_[end] == '\n' && starts_its_line(text_, begin)) {
        begin = line_start(text_, begin);
        ++end;
    }
    text_.erase(begin, end - begin);
}

void Rewriter::comment_out(Span span) {
    const auto [begin, end] = as_written(span);
    const std::size_t next = std::min(text_.find_first_not_of(blanks, end), text_.size());
    const std::string_view rest = std::string_view(text_).substr(next);
    if (!rest.empty() && !rest.starts_with('\n') && !begins_a_comment(rest)) {
        text_.insert(end, "\n");
    }
    const std::size_t margin = starts_its_line(text_, begin) ? begin - line_start(text_, begin) : 0;
    for (std::size_t line = line_start(text_, end); line > begin;
         line = line_start(text_, line - 1)) {
        text_.insert(std::min(line + margin, text_.find_first_not_of(blanks, line)), "-- ");
    }
    text_.insert(begin, "-- ");
}

void Rewriter::insert_above(std::size_t offset, std::string_view lines) {
    offset = as_written({offset, offset}).begin;
    if (starts_its_line(text_, offset)) {
        offset = line_start(text_, offset);
        while (offset > 0) {
            const std::size_t previous = line_start(text_, offset - 1);
            const std::size_t first = text_.find_first_not_of(blanks, previous);
            if (!begins_a_comment(std::string_view(text_).substr(first))) {
                break;
            }
            offset = previous;
        }
    }
    text_.insert(offset, lines);
}

std::size_t token_from(const Document& document, std::size_t offset) {
    const auto& tokens = document.tokens();
    const auto found = std::ranges::partition_point(
        tokens, [&](const frontend::angel::Token& token) { return token.place.begin < offset; });
    return static_cast<std::size_t>(found - tokens.begin());
}

std::vector<Span> let_spans(const Document& document, const engine::WrittenStep& step) {
    const auto before = [&](std::size_t offset) {
        return document.tokens()[token_from(document, offset) - 1].place;
    };
    std::vector<Span> spans(step.lets.size());
    std::size_t next = step.place.begin;
    for (std::size_t i = spans.size(); i-- > 0;) {
        spans[i] = {before(step.lets[i].name.place.begin).begin, before(next).end};
        next = spans[i].begin;
    }
    return spans;
}

} // namespace uriel::ide::editing
