#include "frontend/source/encoding.hpp"
#include "ide/format/structure.hpp"

namespace uriel::ide::format {
namespace {

constexpr std::size_t indent_step = 2;
/// The width of `[] `, and of `if ` and `do `.
constexpr std::size_t branch_step = 3;

std::size_t width_of(std::string_view text) {
    return text.size() - std::ranges::count_if(text, frontend::is_continuation);
}

struct Line {
    std::string code;
    std::string comment; ///< after the code
};

/// The comments that end neighbouring lines begin in one column.
std::string joined_lines(const std::vector<Line>& lines) {
    std::string text;
    std::size_t column = 0;
    for (std::size_t i = 0; i < lines.size(); ++i) {
        if (i == 0 || lines[i - 1].comment.empty()) {
            column = 0;
            for (std::size_t j = i; j < lines.size() && !lines[j].comment.empty(); ++j) {
                column = std::max(column, width_of(lines[j].code) + 1);
            }
        }
        const auto& [code, comment] = lines[i];
        text += code;
        text += comment.empty() ? "" : std::string(column - width_of(code), ' ') + comment;
        text += '\n';
    }
    return text;
}

class Layout {
public:
    Layout(const Lexemes& lexemes, const Structure& structure)
        : all_(lexemes), groups_(structure.groups), stances_(structure.stances) {}

    std::string text() && {
        for (std::size_t i = 0; i < all_.size(); ++i) {
            places_.push_back({.starts_line = starts_line(i)});
        }
        for (std::size_t i = 0; i < all_.size(); ++i) {
            write_comments(i);
            if (i + 1 < all_.size()) {
                write(i);
            }
        }
        return joined_lines(lines_);
    }

private:
    struct Place {
        bool starts_line = false;
        std::size_t column = 0;
        std::size_t margin = 0; ///< of its line
    };

    /// Whether each clause of the block has a line of its own. A short one may stay on one line.
    [[nodiscard]] bool is_spread(const Group& block) const {
        if (block.shape != Shape::Block || all_[block.opener].is("record")) {
            return block.shape == Shape::File;
        }
        return all_[block.opener].is_any({"development", "triple", "partial", "equivalence",
                                          "module", "exercise", "solution"}) ||
               (block.closer &&
                all_[*block.closer].token.place.line > all_[block.opener].token.place.line);
    }

    [[nodiscard]] bool starts_line(std::size_t i) const {
        const Group& group = groups_[stances_[i].group];
        const bool is_line = group.shape == Shape::Block || group.shape == Shape::Clause;
        if (i == 0 || all_[i].starts_line()) {
            return true;
        }
        if (stances_[i].part == Part::Closer) {
            return is_spread(group) && !all_[i - 1].is_prose;
        }
        return stances_[i].part == Part::Opener && ((is_line && is_spread(groups_[group.parent])) ||
                                                    (all_[i].is("proof") && is_spread(group)));
    }

    /// The column of the group's own words, such as `[]` and `end`.
    [[nodiscard]] std::size_t base(const Group& group) const {
        const Place& opener = places_[group.opener];
        const bool hangs = !group.content || places_[*group.content].starts_line;
        switch (group.shape) {
        case Shape::File: return 0;
        case Shape::Block: return opener.margin;
        case Shape::Combinator:
            return opener.starts_line ? opener.column : margin(groups_[group.parent]);
        case Shape::Bracket:
            return opener.starts_line || !hangs ? opener.column : margin_under(group);
        case Shape::Choice:
            return all_[group.opener].is("match") && hangs && !opener.starts_line
                       ? opener.margin + indent_step
                       : opener.column;
        default: return opener.column;
        }
    }

    /// Under the start of whatever a bracket that ends its line belongs to.
    [[nodiscard]] std::size_t margin_under(const Group& bracket) const {
        const Group& parent = groups_[bracket.parent];
        return parent.shape == Shape::Clause || parent.shape == Shape::Block
                   ? places_[bracket.opener].margin
                   : margin(parent);
    }

    /// The column of a line that continues the group.
    [[nodiscard]] std::size_t margin(const Group& group) const {
        const bool is_begun = group.content && *group.content < written_;
        if (is_begun && !(all_[group.opener].is("match") && group.shape == Shape::Choice)) {
            return places_[*group.content].column;
        }
        const Group& parent = groups_[group.parent];
        switch (group.shape) {
        case Shape::File: return 0;
        case Shape::Conditional: return margin(parent);
        case Shape::Choice: return base(group) + branch_step;
        case Shape::Body:
        case Shape::Tail: {
            const bool ends_heading =
                parent.shape == Shape::Clause &&
                all_[parent.opener].is_any({"lemma", "axiom", "function", "predicate"});
            return indent_step + (ends_heading || stances_[group.opener].part == Part::Divider
                                      ? base(parent)
                                      : margin(parent));
        }
        default: return base(group) + indent_step;
        }
    }

    [[nodiscard]] std::size_t margin_of_opener(const Group& group) const {
        const Group& parent = groups_[group.parent];
        const bool is_proof = group.shape == Shape::Block && all_[group.opener].is("proof");
        if (is_proof && parent.shape == Shape::Clause &&
            all_[parent.opener].is_any({"lemma", "assert"})) {
            return base(parent);
        }
        const bool heads_while = group.shape == Shape::Annotation &&
                                 parent.shape == Shape::Choice && all_[parent.opener].is("while");
        return heads_while ||
                       ((is_proof || group.shape == Shape::Annex) && parent.shape == Shape::Clause)
                   ? base(parent) + indent_step
                   : margin(parent);
    }

    [[nodiscard]] std::size_t margin_of(std::size_t i) const {
        const Group& group = groups_[stances_[i].group];
        if (stances_[i].is_link) { // it ends just left of the terms
            const std::size_t width = width_of(all_[i].written) + 1;
            return std::max(margin(group), width + base(group)) - width;
        }
        switch (stances_[i].part) {
        case Part::Opener: return margin_of_opener(group);
        case Part::Divider: return base(group) + (all_[group.opener].is("cases") ? branch_step : 0);
        case Part::Closer: return base(group);
        case Part::Label:
        case Part::Content: break;
        }
        return margin(group);
    }

    void start_line(const Gap& gap, std::string margin_text) {
        if (gap.line_ends > 1 && !lines_.empty()) {
            lines_.emplace_back();
        }
        column_ = line_margin_ = width_of(margin_text);
        lines_.push_back({std::move(margin_text)});
    }

    void write_comments(std::size_t i) {
        for (const auto& [gap, comment] : all_[i].comments) {
            if (gap.line_ends > 0 || lines_.empty()) {
                // One that precedes an `end` is about what that ends.
                const std::size_t column = stances_[i].part == Part::Closer
                                               ? margin(groups_[stances_[i].group])
                                               : margin_of(i);
                start_line(gap, std::string(column, ' ') + comment);
            } else if (gap.is_empty() && comment.starts_with("--") &&
                       stances_[i - 1].role == Role::Operand) {
                lines_.back().code += comment; // `x--1` has a warning, which a space would silence
            } else {
                lines_.back().comment = comment;
            }
        }
    }

    void write(std::size_t i) {
        const Lexeme& lexeme = all_[i];
        const bool is_verbatim =
            lexeme.is_prose && i > 0 && all_[i - 1].is_prose &&
            !(lexeme.starts_line() && all_[i + 1].is_any({"obligations", "generated"}));
        if (places_[i].starts_line) {
            start_line(lexeme.gap,
                       is_verbatim ? lexeme.gap.blanks : std::string(margin_of(i), ' '));
        } else {
            append(is_verbatim ? lexeme.gap.blanks : stances_[i].is_glued ? "" : " ");
        }
        places_[i].column = column_;
        places_[i].margin = line_margin_;
        append(lexeme.written);
        written_ = i + 1;
    }

    void append(const std::string& piece) {
        lines_.back().code += piece;
        column_ += width_of(piece);
    }

    const Lexemes& all_;
    const std::vector<Group>& groups_;
    const std::vector<Stance>& stances_;
    std::vector<Place> places_;
    std::vector<Line> lines_;
    std::size_t written_ = 0; // how many lexemes have their places
    std::size_t column_ = 0;
    std::size_t line_margin_ = 0;
};

} // namespace

std::string laid_out(const Lexemes& lexemes, const Structure& structure) {
    return Layout(lexemes, structure).text();
}

} // namespace uriel::ide::format
