#include "ide/revise/revise.hpp"

#include "driver/status.hpp"
#include "ide/editing/rewriter.hpp"
#include "ide/revise/follow.hpp"

#include <algorithm>

#include <fmt/core.h>

namespace uriel::ide::revise {
namespace {

using editing::Document;
using editing::Rewriter;
using editing::Span;
using editing::span_of;
using engine::Focus;

/// The parts of `step label: at 2 tactic`. Each runs up to the next, and the first two may be
/// empty.
struct Parts {
    Span label;
    Span focus;
    Span tactic;
};

Parts parts_of(const Document& document, const engine::WrittenStep& step) {
    const std::size_t label = editing::token_from(document, step.place.begin) + 1;
    const std::size_t focus = label + (step.label.empty() ? 0 : 2);
    const std::size_t tactic = focus + (step.focus.on == Focus::On::Leftmost    ? 0
                                        : step.focus.on == Focus::On::Procedure ? 3
                                                                                : 2);
    // A comment after a part is no piece of it.
    const auto span = [&](std::size_t first, std::size_t next) {
        const std::size_t begin = document.tokens()[first].place.begin;
        const std::size_t end = first == next ? begin : document.tokens()[next - 1].place.end;
        return Span{begin, document.text().find_first_not_of(" \t", end)};
    };
    const std::size_t begin = document.tokens()[tactic].place.begin;
    return {span(label, focus), span(focus, tactic), {begin, begin + step.text.size()}};
}

std::string text_of(const Focus& focus) {
    return focus.on == Focus::On::Program         ? "at program "
           : focus.on == Focus::On::Specification ? fmt::format("at {} ", focus.number)
                                                  : "";
}

Revised carry_out(const Document& document, std::string_view written,
                  const engine::Development& development, const Revision& revision,
                  const std::vector<Fate>& fates) {
    Rewriter rewriter(document, written);
    const auto set_aside = [&](Span span) {
        if (revision.stranded == Stranded::Removed) {
            rewriter.remove(span);
        } else if (revision.stranded == Stranded::CommentedOut) {
            rewriter.comment_out(span);
        }
    };
    std::vector<std::size_t> stranded;
    for (std::size_t i = fates.size() - 1; i > revision.step; --i) {
        const engine::WrittenStep& step = development.steps[i];
        if (fates[i].focus) {
            rewriter.replace(parts_of(document, step).focus, text_of(*fates[i].focus));
        }
        if (fates[i].is_stranded) {
            stranded.push_back(i);
            set_aside(span_of(step.place));
            const std::vector<Span> lets = editing::let_spans(document, step);
            for (std::size_t let = lets.size(); let-- > 0;) {
                if (fates[i].idle_lets[let]) {
                    set_aside(lets[let]);
                }
            }
        }
    }
    if (!revision.replacement) {
        rewriter.remove(span_of(development.steps[revision.step].place));
    }
    std::ranges::reverse(stranded);
    return {rewriter.text(), stranded};
}

std::string with_replacement(const Document& document, std::string_view written,
                             const engine::WrittenStep& step, const Replacement& replacement) {
    const Parts parts = parts_of(document, step);
    const std::vector<frontend::angel::Token> tokens =
        frontend::angel::tokenise(replacement.tactic);
    const bool ends_in_comment =
        tokens.size() > 1 && tokens[tokens.size() - 2].place.end < replacement.tactic.size();
    const bool ends_line = document.text().substr(parts.tactic.end).starts_with('\n');
    Rewriter rewriter(document, written);
    rewriter.replace(parts.tactic,
                     replacement.tactic + (ends_in_comment && !ends_line ? "\n" : ""));
    if (replacement.label != step.label) {
        rewriter.replace(parts.label, replacement.label.empty() ? "" : replacement.label + ": ");
    }
    return rewriter.text();
}

} // namespace

Revised revise(const Document& document, std::string_view written,
               const engine::Development& development, const Revision& revision,
               obligations::Prover& prover) {
    if (revision.step >= development.steps.size()) {
        throw driver::UsageError(
            fmt::format("{} has no step {}", development.name, revision.step + 1));
    }
    if (!revision.replacement) {
        return carry_out(document, written, development, revision,
                         after_removing(development, revision.step, prover));
    }
    const std::string text = with_replacement(document, written, development.steps[revision.step],
                                              *revision.replacement);
    const Document changed(document.source().path(), text, document.options());
    const std::vector<driver::Job> jobs = changed.jobs_with_parts();
    const auto job = std::ranges::find_if(jobs, [&](const driver::Job& each) {
        const auto* item = changed.item_of(each);
        return item != nullptr && item->place.begin == development.place.begin;
    });
    const auto revised =
        job == jobs.end() ? nullptr : changed.item_of(*job)->as<engine::Development>();
    if (!revised) {
        return {text};
    }
    if (revised->steps.size() != development.steps.size()) {
        throw driver::UsageError("a step holds one tactic; join several with `;`");
    }
    return carry_out(changed, text, *revised, revision,
                     after_replacing(development, *revised, revision.step, prover));
}

} // namespace uriel::ide::revise
