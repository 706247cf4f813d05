#include "report/derivation/claims.hpp"

#include "engine/program/ghosts.hpp"
#include "engine/program/printer.hpp"
#include "engine/proofs/layout.hpp"
#include "logic/terms/substitute.hpp"
#include "report/derivation/page.hpp"

#include <fmt/format.h>

namespace uriel::report {

void write_triple(std::ostream& out, const engine::semantics::Contract& triple,
                  const engine::Item& item, const DerivationLayout& layout) {
    Page page(out, layout);
    const engine::Step& last = item.steps.front(); // all its own have the same `let`s
    if (layout.has_title) {
        page.line(0, (triple.is_partial ? "partial triple " : "triple ") + item.name, Colour::Bold);
        page.blank_line();
    }
    page.display(2, engine::proofs::lets_text(last, nullptr, layout.spelling));
    page.display(4, "{" + page.text_of(triple.specification.pre(), last) + "}");
    page.display(4, to_lines(page.folded(triple.code, last), layout.spelling));
    page.display(4, "{" + page.text_of(triple.specification.post(), last) + "}");
    for (const engine::Step& step : item.steps) {
        page.blank_line();
        page.display(0, fmt::format("line {}: {}", step.line, step.source), Colour::Blue);
        page.owes(2, step.owes, step);
        page.proof(2, step);
    }
    if (const engine::Program code = erased(triple.code, triple.scope); code != triple.code) {
        page.blank_line();
        page.line(0, "code", Colour::Bold);
        page.blank_line();
        page.display(4, to_lines(page.folded(code, last), layout.spelling));
    }
}

void write_lemma(std::ostream& out, const engine::Item& item, const DerivationLayout& layout) {
    Page page(out, layout);
    const engine::Step& step = item.steps.front();
    const obligations::Obligation& claim = *step.owes.back().obligation;
    page.line(0, "lemma " + item.name, Colour::Bold);
    page.blank_line();
    page.display(4, page.text_of(claim.formula, step));
    if (claim.induction) {
        const logic::Term measure =
            logic::instantiate(*claim.induction, logic::open(claim.formula).variables);
        page.display(2, "by induction on " + page.text_of(measure, step));
    }
    page.proof(2, step);
}

} // namespace uriel::report
