#include "ide/format/keywords.hpp"
#include "ide/format/structure.hpp"

#include <set>

namespace uriel::ide::format {
namespace {

/// Whether the two would be read otherwise with no space between them, as `- -1` would.
bool would_merge(const std::string& left, const std::string& right) {
    const auto count = [](const std::string& text) {
        return frontend::angel::tokenise(text).size() - 1;
    };
    return count(left + right) != count(left) + count(right);
}

class Spacer {
public:
    Spacer(const Lexemes& lexemes, const Structure& structure)
        : all_(lexemes), structure_(structure) {
        for (std::size_t i = 0; i + 1 < all_.size(); ++i) {
            if (is_relation(all_[i]) && (all_[i].gap.is_empty() || all_[i + 1].gap.is_empty())) {
                cramped_lines_.insert(all_[i].token.place.line);
            }
        }
    }

    [[nodiscard]] bool is_glued(std::size_t i) const {
        if (all_[i].written.empty()) {
            return true;
        }
        const std::size_t last = i - (all_[i - 1].written.empty() && i > 1 ? 2 : 1);
        return wants_glue(i) && !would_merge(all_[last].written, all_[i].written);
    }

private:
    [[nodiscard]] Role role(std::size_t i) const { return structure_.stances[i].role; }
    [[nodiscard]] bool is_bracket(std::size_t i) const { return structure_.partners[i] != i; }

    /// Of `[[ ... ]]`, and of the hints of a link.
    [[nodiscard]] bool is_padded(std::size_t bracket) const {
        const std::size_t opener = std::min(bracket, structure_.partners[bracket]);
        return opener > 0 && (opens_scope(all_, structure_, opener - 1) ||
                              (all_[opener].is("{") && structure_.stances[opener - 1].is_link &&
                               !all_[opener + 1].is("}")));
    }

    [[nodiscard]] bool ends_label(std::size_t colon) const {
        const Group& group = structure_.groups[structure_.stances[colon].group];
        const bool is_clause = group.shape == Shape::Clause || group.shape == Shape::Annotation;
        return is_clause && (all_[group.opener].is_any({"lemma", "axiom"})
                                 ? group.content == colon + 1
                                 : colon == group.opener + 2 && group.content > colon);
    }

    /// `x^2` keeps its look. `u>0^v>0` must not take that look, since it would lose its warning.
    [[nodiscard]] bool is_tight_power(std::size_t sign) const {
        const bool is_raised = all_[sign + 1].written.empty();
        return all_[sign].is("^") &&
               (is_raised || (all_[sign].gap.is_empty() && all_[sign + 1].gap.is_empty() &&
                              !cramped_lines_.contains(all_[sign].token.place.line)));
    }

    /// In `val-res`, and in a law's name.
    [[nodiscard]] bool is_hyphen(std::size_t sign) const {
        if (!all_[sign].is("-") || sign == 0 || !all_[sign + 1].is_word()) {
            return false;
        }
        if (all_[sign - 1].is("val") && all_[sign + 1].is("res") && all_[sign + 2].is_word()) {
            return all_[sign].gap.is_empty();
        }
        std::size_t first = sign - 1;
        for (int words = 0;
             words < 3 && first > 0 && all_[first].is_word() && !all_[first].is("law"); ++words) {
            first -= first > 1 && all_[first - 1].is("-") ? 2 : 1;
        }
        return first + 1 < sign && all_[first].is("law") && role(first) == Role::Prefix;
    }

    /// Whether the bracket holds the arguments, the index or the range of what stands before it.
    [[nodiscard]] bool is_applied(std::size_t i) const {
        const Lexeme& head = all_[i - 1];
        if (all_[i].is("{")) {
            return head.is("#") ||
                   (role(i - 1) == Role::Operand &&
                    head.is_any({"sum", "product", "max", "min", "bag", "seq", "map", "set"}));
        }
        if (role(i - 1) != Role::Operand || all_[i].is("⟨") || opens_scope(all_, structure_, i)) {
            return false;
        }
        // A word that follows an operand may be a keyword that is not known here.
        const bool is_name = head.is_word() && (i < 2 || role(i - 2) != Role::Operand);
        return (is_name && !head.is_any({"end", "fi", "od"})) || all_[i].gap.is_empty();
    }

    [[nodiscard]] bool wants_glue(std::size_t i) const {
        const Lexeme& left = all_[i - 1];
        const Lexeme& right = all_[i];
        if (is_bracket(i - 1) && structure_.partners[i - 1] >= i) {
            return !is_padded(i - 1);
        }
        if (is_bracket(i) && structure_.partners[i] < i) {
            return !is_padded(i);
        }
        if (right.is_any({",", ";", ".", ".."}) || left.is_any({".", ".."}) || is_hyphen(i) ||
            is_hyphen(i - 1) || is_tight_power(i) || is_tight_power(i - 1)) {
            return true;
        }
        if (right.is(":")) {
            return ends_label(i) || (left.is(":") && right.gap.is_empty());
        }
        if (left.is(":") && right.is("in")) {
            return role(i) == Role::Infix;
        }
        if (role(i - 1) == Role::Prefix && (left.is_any({"-", "!", "#"}) || left.written == "¬")) {
            return i < 2 || !left.is("#") || !opens_eindhoven(all_, structure_, i - 2);
        }
        return is_bracket(i) && is_applied(i);
    }

    const Lexemes& all_;
    const Structure& structure_;
    std::set<int> cramped_lines_; // where a relation lacks a space
};

} // namespace

void decide_spaces(const Lexemes& lexemes, Structure& structure) {
    const Spacer spacer(lexemes, structure);
    for (std::size_t i = 1; i + 1 < lexemes.size(); ++i) {
        structure.stances[i].is_glued = !lexemes[i].is_prose && spacer.is_glued(i);
    }
}

} // namespace uriel::ide::format
