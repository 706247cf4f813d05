#include "ide/editing/progress.hpp"

#include "engine/proofs/layout.hpp"

#include <fmt/core.h>

namespace uriel::ide::editing {

using engine::Progress;
using report::Status;

ItemProgress::ItemProgress(const engine::Item& item)
    : result_{.file = item.file,
              .kind = item.kind,
              .name = item.name,
              .line = item.line,
              .program = item.program,
              .incomplete = item.incomplete.value_or(""),
              .warnings = item.warnings} {
    for (const engine::Step& step : item.steps) {
        const std::string id = std::to_string(result_.steps.size());
        result_.steps.push_back({.id = id,
                                 .label = step.label,
                                 .line = step.line,
                                 .source = step.source,
                                 .status = step.progress == Progress::Taken    ? Status::Unproved
                                           : step.progress == Progress::Failed ? Status::Failed
                                                                               : Status::Skipped,
                                 .failure = step.failure,
                                 .refines = step.refines ? std::to_string(*step.refines) : "",
                                 .tactic = step.tactic,
                                 .before = step.before,
                                 .after = step.after});
        for (const engine::Owed& owed : step.owes) {
            const std::size_t position = result_.obligations.size();
            undecided_.emplace(owed.obligation.get(), position);
            result_.obligations.push_back(
                {.id = fmt::format("{}.{}", id, position),
                 .step = id,
                 .law = owed.law,
                 .kind = owed.kind,
                 .formula = engine::proofs::formula_text(step, *owed.obligation),
                 .line = owed.line,
                 .source = owed.source});
        }
    }
}

std::optional<std::size_t> ItemProgress::record(const obligations::ObligationPtr& obligation,
                                                const obligations::Verdict& verdict) {
    const auto found = undecided_.find(obligation.get());
    if (found == undecided_.end() ||
        (verdict.outcome == report::Outcome::Proved && !verdict.leans_on.empty())) {
        return std::nullopt;
    }
    const std::size_t position = found->second;
    undecided_.erase(found);
    report::ObligationResult& owed = result_.obligations[position];
    owed.status = verdict.outcome;
    owed.by = verdict.by;
    owed.conjunct = verdict.conjunct;
    owed.counterexample = verdict.counterexample;
    owed.notes = verdict.notes;
    return position;
}

} // namespace uriel::ide::editing
