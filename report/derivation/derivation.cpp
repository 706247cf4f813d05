#include "report/derivation/derivation.hpp"

#include "engine/program/abbreviations.hpp"
#include "engine/program/code.hpp"
#include "engine/program/ghosts.hpp"
#include "engine/program/printer.hpp"
#include "engine/proofs/layout.hpp"
#include "report/derivation/page.hpp"

#include <algorithm>
#include <deque>

#include <fmt/format.h>

namespace uriel::report {
namespace {

using engine::DerivedStep;
using engine::Program;

class Writer {
public:
    Writer(std::ostream& out, const DerivationLayout& layout)
        : page_(out, layout), layout_(layout) {}

    void write(const engine::Development& development, const engine::Derived& derived) {
        if (layout_.has_title) {
            page_.line(0, "development " + development.name, Colour::Bold);
            page_.blank_line();
        }
        const engine::Step start{.lets = development.names.abbreviations()};
        page_.display(2, engine::proofs::lets_text(start, nullptr, layout_.spelling));
        numbered(page_.folded(development.specification, start), 0, 0);
        for (std::size_t i = 0; i < derived.steps.size(); ++i) {
            page_.blank_line();
            page_.display(2, engine::proofs::lets_text(derived.item.steps[i],
                                                       i > 0 ? &derived.item.steps[i - 1] : &start,
                                                       layout_.spelling));
            step(development.steps[i], derived.item.steps[i], derived.steps[i]);
        }
        const std::size_t skipped = derived.item.steps.size() - derived.steps.size();
        if (skipped > 0) {
            page_.line(0, counted(skipped, "later step") + " skipped", Colour::Faint);
        }
        page_.blank_line();
        const auto& incomplete = derived.item.incomplete;
        page_.line(0, incomplete ? "so far, not yet code: " + *incomplete : "code", Colour::Bold);
        page_.blank_line();
        page_.display(4, to_lines(engine::collected(erased(derived.program, development.scope)),
                                  layout_.spelling));
    }

private:
    /// Prints a program that takes the place of `replaced` open specifications from `position` on,
    /// and gives each of its own a number, by which the step that refines it is introduced.
    void numbered(const Program& program, std::size_t position, std::size_t replaced) {
        const engine::Listing listing = to_listing(program, layout_.spelling);
        std::string text;
        std::size_t copied = 0;
        std::vector<std::size_t> own;
        for (const auto& span : listing.specifications) {
            own.push_back(++last_number_);
            const std::size_t line_end =
                std::max(copied, std::min(listing.text.find('\n', span.end), listing.text.size()));
            text += listing.text.substr(copied, line_end - copied) +
                    fmt::format("    ({})", own.back());
            copied = line_end;
        }
        page_.display(4, text + listing.text.substr(copied));
        const auto first = numbers_.begin() + static_cast<std::ptrdiff_t>(position);
        const auto gap = numbers_.erase(first, first + static_cast<std::ptrdiff_t>(replaced));
        if (!own.empty()) {
            numbers_.insert(gap, own.begin(), own.end());
        }
    }

    void step(const engine::WrittenStep& written, const engine::Step& step,
              const DerivedStep& derived) {
        const std::string subject = derived.before.is(engine::Form::Specification)
                                        ? fmt::format("({})", numbers_[derived.open_before])
                                    : written.focus.on == engine::Focus::On::Procedure
                                        ? "proc " + written.focus.name
                                        : "program";
        const bool one_law =
            written.tactic.is(engine::syntax::Kind::Law) && derived.uses.size() == 1;
        const bool failed = step.progress == engine::Progress::Failed;
        std::string how = to_string(written.tactic);
        how = written.tactic.is(engine::syntax::Kind::Law)
                  ? how.substr(std::string_view("law ").size())
                  : how;
        page_.display(0,
                      fmt::format("{} {} {}{}", subject, failed ? "⋢" : "⊑", how,
                                  step.label.empty() ? "" : "    -- " + step.label),
                      failed ? Colour::Red : Colour::Blue);
        trace(derived.record);
        if (failed) {
            for (const std::string& reason : step.failure) {
                page_.line(4, reason);
            }
            return;
        }
        if (!one_law) {
            laws(derived.uses, step);
        }
        numbered(page_.folded(derived.after, step), derived.open_before,
                 derived.before.open_specifications());
        if (one_law) {
            page_.owes(2, step.owes, step);
        }
        page_.proof(2, step);
    }

    void laws(const std::vector<engine::LawUse>& uses, const engine::Step& step) {
        for (const engine::LawUse& use : uses) {
            engine::LawArguments arguments = use.arguments;
            for (engine::LawArgument& argument : arguments) {
                if (auto* term = std::get_if<logic::Term>(&argument);
                    term != nullptr && step.lets) {
                    *term = step.lets->folded(*term);
                }
            }
            page_.display(2, "⊑ " + to_string(*use.law, arguments), Colour::Faint);
            if (layout_.every_law) {
                page_.display(8, to_lines(page_.folded(use.after, step), layout_.spelling),
                              Colour::Faint);
            }
            page_.owes(4, use.owes, step);
        }
        page_.line(2, "giving", Colour::Faint);
    }

    void trace(const engine::tactics::Record& record) {
        constexpr std::size_t deepest = 20;
        for (const engine::tactics::TraceLine& each : record.trace) {
            page_.line(2, "| " + std::string(2 * std::min(each.depth, deepest), ' ') + each.text,
                       Colour::Faint);
        }
        if (record.untraced > 0) {
            page_.line(2, "| and " + counted(record.untraced, "more line"), Colour::Faint);
        }
    }

    Page page_;
    const DerivationLayout& layout_;
    std::deque<std::size_t> numbers_; // of the open specifications, from left to right
    std::size_t last_number_ = 0;
};

} // namespace

void write_derivation(std::ostream& out, const engine::Development& development,
                      const engine::Derived& derived, const DerivationLayout& layout) {
    Writer(out, layout).write(development, derived);
}

} // namespace uriel::report
