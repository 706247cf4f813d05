#include "report/derivation/derivation.hpp"

#include "engine/program/code.hpp"
#include "engine/program/printer.hpp"

#include <algorithm>
#include <deque>

#include <fmt/format.h>

namespace uriel::report {
namespace {

using engine::DerivedStep;
using engine::Program;

class Writer {
public:
    Writer(std::ostream& out, const DerivationLayout& layout) : out_(out), layout_(layout) {}

    void write(const engine::Development& development, const engine::Derived& derived) {
        line(0, "development " + development.name, Colour::Bold);
        out_ << '\n';
        numbered(development.specification, 0, 0);
        for (std::size_t i = 0; i < derived.steps.size(); ++i) {
            step(development.steps[i], derived.item.steps[i], derived.steps[i]);
        }
        const std::size_t skipped = derived.item.steps.size() - derived.steps.size();
        if (skipped > 0) {
            line(0, counted(skipped, "later step") + " skipped", Colour::Faint);
        }
        out_ << '\n';
        const auto& incomplete = derived.item.incomplete;
        line(0, incomplete ? "so far, not yet code: " + *incomplete : "code", Colour::Bold);
        out_ << '\n';
        line(4, to_lines(engine::collected(derived.program), layout_.spelling));
    }

private:
    void line(std::size_t indent, std::string_view text, std::optional<Colour> colour = {}) {
        while (!text.empty()) {
            const std::string shown = printable(text.substr(0, text.find('\n')));
            out_ << std::string(indent, ' ')
                 << (colour ? layout_.style.paint(shown, *colour) : shown) << '\n';
            text.remove_prefix(std::min(text.find('\n'), text.size() - 1) + 1);
        }
    }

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
        line(4, text + listing.text.substr(copied));
        const auto first = numbers_.begin() + static_cast<std::ptrdiff_t>(position);
        const auto gap = numbers_.erase(first, first + static_cast<std::ptrdiff_t>(replaced));
        if (!own.empty()) {
            numbers_.insert(gap, own.begin(), own.end());
        }
    }

    void step(const engine::WrittenStep& written, const engine::Step& step,
              const DerivedStep& derived) {
        out_ << '\n';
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
        line(0,
             fmt::format("{} {} {}{}", subject, failed ? "⋢" : "⊑", how,
                         step.label.empty() ? "" : "    -- " + step.label),
             failed ? Colour::Red : Colour::Blue);
        trace(derived.record);
        if (failed) {
            for (const std::string& reason : step.failure) {
                line(4, reason);
            }
            return;
        }
        if (!one_law) {
            laws(derived.uses);
        }
        numbered(derived.after, derived.open_before, derived.before.open_specifications());
        if (one_law) {
            owes(2, step.owes);
        }
    }

    void laws(const std::vector<engine::LawUse>& uses) {
        for (const engine::LawUse& use : uses) {
            line(2, "⊑ " + to_string(*use.law, use.arguments), Colour::Faint);
            if (layout_.every_law) {
                line(8, to_lines(use.after, layout_.spelling), Colour::Faint);
            }
            owes(4, use.owes);
        }
        line(2, "giving", Colour::Faint);
    }

    void owes(std::size_t indent, const std::vector<engine::Owed>& all) {
        for (const engine::Owed& owed : all) {
            line(indent, fmt::format("provided {}:", owed.kind), Colour::Faint);
            line(indent + 2, logic::to_string(owed.obligation->formula, layout_.spelling),
                 Colour::Yellow);
        }
    }

    void trace(const engine::tactics::Record& record) {
        constexpr std::size_t deepest = 20;
        for (const engine::tactics::TraceLine& each : record.trace) {
            line(2, "| " + std::string(2 * std::min(each.depth, deepest), ' ') + each.text,
                 Colour::Faint);
        }
        if (record.untraced > 0) {
            line(2, "| and " + counted(record.untraced, "more line"), Colour::Faint);
        }
    }

    std::ostream& out_;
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
