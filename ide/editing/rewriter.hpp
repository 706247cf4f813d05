// Private to uriel: not installed.
#pragma once

#include "ide/editing/document.hpp"

#include <string>
#include <string_view>
#include <vector>

namespace uriel::engine {
struct WrittenStep;
}

namespace uriel::ide::editing {

/// Edits the text that the user wrote, at places of the document that was read from it. That has
/// plain punctuation: the same characters in number, but not the same bytes. Make the edits from
/// the end of the text to its start.
class Rewriter {
public:
    /// Both must outlive it.
    Rewriter(const Document& document, std::string_view written);

    void replace(Span span, std::string_view by);
    /// With its lines, when nothing else stands on them.
    void remove(Span span);
    void comment_out(Span span);
    /// Above what stands at the offset, and above the comment that heads it.
    void insert_above(std::size_t offset, std::string_view lines);

    [[nodiscard]] const std::string& text() const { return text_; }

private:
    [[nodiscard]] Span as_written(Span span) const;

    const Document& document_;
    Positions positions_;
    std::string text_;
};

/// The position in `Document::tokens` of the first that begins at the offset or after it.
std::size_t token_from(const Document& document, std::size_t offset);

/// Of each `let` that stands just before the step, from its keyword to its last token.
std::vector<Span> let_spans(const Document& document, const engine::WrittenStep& step);

} // namespace uriel::ide::editing
