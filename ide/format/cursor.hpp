// Private to uriel: not installed.
#pragma once

#include "ide/format/lexemes.hpp"

#include <optional>

namespace uriel::ide::format {

/// A place among the lexemes, and what its neighbours alone tell of the word there.
class Cursor {
protected:
    /// Both must outlive it.
    Cursor(const Lexemes& lexemes, const std::vector<std::size_t>& partners)
        : all_(lexemes), partners_(partners) {}

    /// Beyond either end of the text, these give its `End`.
    [[nodiscard]] const Lexeme& lexeme(std::size_t position) const {
        return all_[std::min(position, all_.size() - 1)];
    }
    [[nodiscard]] const Lexeme& here() const { return all_[at_]; }
    [[nodiscard]] const Lexeme& ahead(std::size_t by = 1) const { return lexeme(at_ + by); }
    [[nodiscard]] const Lexeme& behind(std::size_t by = 1) const { return lexeme(at_ - by); }

    /// The first of these within the present brackets, but in no inner ones.
    [[nodiscard]] const Lexeme& first_ahead(std::initializer_list<std::string_view> wanted) const;
    /// Whether what follows the word looks like its operand: `tail (x)` and `next -1` do, but
    /// `tail(x)` and `next - 1` do not. `block` is the keyword of the block around it.
    [[nodiscard]] bool takes_operand(const Lexeme& block) const;
    /// At `match ... with pattern ->`.
    [[nodiscard]] bool at_match() const;
    /// Past `name:`, and past a step's `at`. None for a clause whose `=` or `:` is still to come.
    [[nodiscard]] std::optional<std::size_t> content_of_clause() const;

    const Lexemes& all_;
    std::size_t at_ = 0;

private:
    [[nodiscard]] std::size_t find_ahead(std::initializer_list<std::string_view> wanted) const;

    const std::vector<std::size_t>& partners_;
};

} // namespace uriel::ide::format
