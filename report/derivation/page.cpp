#include "report/derivation/page.hpp"

#include "engine/program/abbreviations.hpp"
#include "engine/proofs/layout.hpp"
#include "report/text/line_breaking.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace uriel::report {

void Page::line(std::size_t indent, std::string_view text, std::optional<Colour> colour) {
    while (!text.empty()) {
        const std::string shown = printable(text.substr(0, text.find('\n')));
        out_ << std::string(indent, ' ') << (colour ? layout_.style.paint(shown, *colour) : shown)
             << '\n';
        text.remove_prefix(std::min(text.find('\n'), text.size() - 1) + 1);
    }
}

void Page::display(std::size_t indent, std::string_view text, std::optional<Colour> colour) {
    line(indent, broken(text, page_width - indent), colour);
}

void Page::owes(std::size_t indent, std::span<const engine::Owed> all, const engine::Step& step) {
    for (const engine::Owed& owed : all) {
        if (owed.line == 0) {
            const obligations::Obligation& obligation = *owed.obligation;
            line(indent, fmt::format("provided {}:", owed.kind), Colour::Faint);
            display(indent + 2,
                    obligation.notation ? obligation.text() : text_of(obligation.formula, step),
                    Colour::Yellow);
        }
    }
}

void Page::proof(std::size_t indent, const engine::Step& step) {
    display(indent, engine::proofs::proof_text(step, layout_.spelling));
}

std::string Page::text_of(logic::Term term, const engine::Step& step) const {
    return logic::to_string(step.lets ? step.lets->folded(term, layout_.spelling) : term,
                            layout_.spelling);
}

engine::Program Page::folded(const engine::Program& program, const engine::Step& step) const {
    return step.lets ? step.lets->folded(program, layout_.spelling) : program;
}

} // namespace uriel::report
