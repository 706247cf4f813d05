#include "engine/b/event_b/sequents.hpp"

#include "obligations/prover.hpp"
#include "obligations/sets/notes.hpp"

#include <algorithm>
#include <array>

namespace uriel::engine::b::event_b {
namespace {

using obligations::Outcome;
using obligations::Verdict;

/// These ask whether a formula is well defined, so their goals are not taken to be.
bool is_about_definedness(std::string_view name) {
    return std::ranges::any_of(std::array{"/WD", "/WWD", "/VWD"},
                               [name](const char* kind) { return name.ends_with(kind); });
}

// Rodin's claim is that the goal holds wherever it and all the hypotheses are well defined. The
// hypotheses' conditions are many, and seldom help a proof, so only the plain ones of
// those selected go in at first. A counterexample counts only once they all are in.
Verdict decide(obligations::Prover& prover, const ProofSequent& claim) {
    constexpr double second_share = 0.3;
    const auto ask = [&prover](const obligations::sets::Sequent& sequent, double share) {
        return obligations::sets::decide(prover, sequent,
                                         {.share = share, .dialect = logic::sets::Dialect::EventB});
    };
    const Context& context = *claim.context;
    obligations::sets::Sequent plain{context.hypotheses(), claim.selected, claim.goal};
    if (!is_about_definedness(claim.name)) {
        plain.local.append_range(conditions_of({claim.goal}, context));
    }
    logic::Terms postponed;
    for (const logic::Term condition : conditions_of(claim.selected, context)) {
        (condition.contains(logic::Op::Forall) ? postponed : plain.local).push_back(condition);
    }
    const Verdict first = ask(plain, 1);
    if (first.outcome == Outcome::Proved ||
        std::ranges::contains(first.notes, obligations::sets::notes::out_of_time)) {
        return first;
    }
    obligations::sets::Sequent whole{context.well_defined_hypotheses(), plain.local, claim.goal};
    whole.local.append_range(postponed);
    if (whole == plain) {
        return first;
    }
    Verdict second = ask(whole, first.outcome == Outcome::Refuted ? 1 : second_share);
    second.cached = second.cached && first.cached;
    if (first.outcome == Outcome::Refuted && second.outcome == Outcome::Unproved) {
        second.notes = {"it is false for some values, but none were found that keep all the "
                        "hypotheses well defined"};
    } else if (std::ranges::contains(second.notes, obligations::sets::notes::out_of_time)) {
        return first;
    }
    return second;
}

} // namespace

Task task_of(ProofSequent sequent, const std::string& file) {
    const auto claim = std::make_shared<const ProofSequent>(std::move(sequent));
    const auto derive = [claim, file](obligations::Prover& prover) {
        const obligations::Obligation obligation{
            .formula = claim->goal,
            .procedure =
                [claim](obligations::Prover& own) {
                    return claim->unsupported.empty() ? decide(own, *claim)
                                                      : Verdict{.notes = {claim->unsupported}};
                },
            .notation = [claim] { return claim->goal_text; },
            .oracle = ""};
        const Owed owed{.obligation = std::make_shared<const obligations::Obligation>(obligation),
                        .kind = claim->description,
                        .recorded = claim->recorded};
        Item item{.file = file,
                  .kind = "proof_obligation",
                  .name = claim->name,
                  .line = claim->line,
                  .steps = {{.label = claim->name, .line = claim->line, .owes = {owed}}},
                  .warnings = claim->warnings};
        if (claim->context && claim->context->is_contradictory(prover)) {
            item.warnings.emplace_back("the hypotheses that it inherits are contradictory, so any "
                                       "goal would be proved");
        }
        return item;
    };
    return {.name = claim->name, .line = claim->line, .derive = derive};
}

} // namespace uriel::engine::b::event_b
