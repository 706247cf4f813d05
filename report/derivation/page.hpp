// Private to uriel: not installed.
#pragma once

#include "report/derivation/derivation.hpp"

#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace uriel::report {

/// Where `uriel show` writes. Formulas keep the names that the step's `let`s give them.
class Page {
public:
    Page(std::ostream& out, const DerivationLayout& layout) : out_(out), layout_(layout) {}

    void blank_line() { out_ << '\n'; }
    void line(std::size_t indent, std::string_view text, std::optional<Colour> colour = {});
    /// Of formulas and programs, which are broken to fit.
    void display(std::size_t indent, std::string_view text, std::optional<Colour> colour = {});

    /// But for the lines of a written proof, which `proof` shows.
    void owes(std::size_t indent, std::span<const engine::Owed> all, const engine::Step& step);
    void proof(std::size_t indent, const engine::Step& step);

    [[nodiscard]] std::string text_of(logic::Term term, const engine::Step& step) const;
    [[nodiscard]] engine::Program folded(const engine::Program& program,
                                         const engine::Step& step) const;

private:
    std::ostream& out_;
    const DerivationLayout& layout_;
};

} // namespace uriel::report
