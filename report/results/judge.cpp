#include "report/results/judge.hpp"

#include "engine/laws/correctness.hpp"
#include "engine/proofs/layout.hpp"
#include "engine/semantics/watching/reached_states.hpp"
#include "logic/terms/traverse.hpp"
#include "logic/text/printer.hpp"
#include "obligations/graph/dependency_graph.hpp"
#include "report/results/tally.hpp"

#include <algorithm>
#include <map>
#include <unordered_map>

#include <fmt/core.h>

namespace uriel::report {
namespace {

using obligations::DependencyGraph;
using obligations::FactKind;
using obligations::FactPtr;
using obligations::ObligationPtr;

void add_once(std::vector<std::string>& list, const std::string& entry) {
    if (std::find(list.begin(), list.end(), entry) == list.end()) {
        list.push_back(entry);
    }
}

std::vector<DependencyGraph::Owed> owed_by_step(const engine::Item& item) {
    std::vector<DependencyGraph::Owed> steps;
    for (const engine::Step& step : item.steps) {
        steps.emplace_back();
        for (const engine::Owed& owed : step.owes) {
            steps.back().push_back(owed.obligation);
        }
    }
    return steps;
}

/// Whether the formula equates an integer with a term that divides integers by `/`.
bool equates_integer_with_quotient(logic::Term formula) {
    using logic::Op;
    const auto holds = [](logic::Term term, const auto& is_wanted) {
        bool found = false;
        logic::visit(term, [&](logic::Term part) {
            found = found || is_wanted(part);
            return !found && part.contains(Op::Divide);
        });
        return found;
    };
    const auto is_quotient = [](logic::Term term) {
        return term.is(Op::Divide) && term[0].is(Op::ToReal);
    };
    return holds(formula, [&](logic::Term term) {
        return term.is(Op::Eq) && (term[0].is(Op::ToReal) || term[1].is(Op::ToReal)) &&
               holds(term, is_quotient);
    });
}

Status status_of(engine::Progress progress, Outcome owed) {
    if (progress != engine::Progress::Taken) {
        return progress == engine::Progress::Failed ? Status::Failed : Status::Skipped;
    }
    return as_status(owed);
}

/// Reads one item's result off its graph.
class Judge {
public:
    Judge(const engine::Item& item, obligations::Prover& prover, std::string id)
        : item_(item), id_(std::move(id)),
          graph_(owed_by_step(item),
                 [&](const ObligationPtr& owed) { return prover.prove(owed); }) {
        name_obligations();
        name_facts();
    }

    [[nodiscard]] ItemResult result() const {
        // First, so that the steps' results can have the memory that it needs.
        const std::optional<std::string> gap = engine::gap_in(item_);
        ItemResult result{.id = id_,
                          .file = item_.file,
                          .kind = item_.kind,
                          .name = item_.name,
                          .line = item_.line,
                          .program = item_.program,
                          .incomplete = item_.incomplete.value_or(""),
                          .warnings = item_.warnings};
        result.steps.reserve(item_.steps.size());
        result.obligations.reserve(
            std::ranges::fold_left(item_.steps, 0UZ, [](std::size_t sum, const engine::Step& step) {
                return sum + step.owes.size();
            }));
        for (std::size_t step = 0; step < item_.steps.size(); ++step) {
            add_step(step, result);
        }
        result.status = conclusion(gap, result);
        for (const FactPtr& fact : graph_.facts()) {
            result.facts.push_back(fact_result(fact));
        }
        return result;
    }

private:
    /// The one place where an item becomes `Verified`.
    [[nodiscard]] Status conclusion(const std::optional<std::string>& gap,
                                    ItemResult& result) const {
        if (!item_.errors.empty()) {
            return Status::Failed;
        }
        const auto worst = std::ranges::min_element(result.steps, {}, &StepResult::status);
        if (worst != result.steps.end() && worst->status != Status::Verified) {
            return std::min(worst->status, Status::Unproved);
        }
        if (item_.incomplete) {
            return Status::Incomplete;
        }
        if (gap) {
            result.warnings.push_back("nothing shows the item to be correct: " + *gap);
            return Status::Unproved;
        }
        return Status::Verified;
    }

    [[nodiscard]] std::string step_id(std::size_t step) const {
        return fmt::format("{}/{}", id_, step + 1);
    }

    [[nodiscard]] std::string obligation_id(std::size_t step, std::size_t position) const {
        return fmt::format("{}/{}.{}", id_, step + 1, position + 1);
    }

    void name_obligations() {
        if (graph_.facts().empty()) {
            return;
        }
        for (std::size_t step = 0; step < item_.steps.size(); ++step) {
            const auto& owes = item_.steps[step].owes;
            for (std::size_t i = 0; i < owes.size(); ++i) {
                ids_.emplace(owes[i].obligation.get(), obligation_id(step, i));
            }
        }
    }

    /// A fact that the item itself proves, such as a Lucid invariant, is named within the item.
    void name_facts() {
        std::map<std::string, int> uses;
        for (const FactPtr& fact : graph_.facts()) {
            const bool is_local = !fact->owes.empty() && ids_.contains(fact->owes.front().get());
            const std::string id = fmt::format("{}:{}:{}", is_local ? id_ : item_.file,
                                               to_string(fact->kind), fact->name);
            const int use = ++uses[id];
            ids_.emplace(fact.get(), use == 1 ? id : fmt::format("{}#{}", id, use));
        }
    }

    void add_step(std::size_t index, ItemResult& result) const {
        const engine::Step& step = item_.steps[index];
        StepResult taken{
            .id = step_id(index),
            .label = step.label,
            .line = step.line,
            .source = step.source,
            .status = status_of(step.progress, graph_.step_outcome(index)),
            .failure = step.failure,
            .refines = step.refines ? step_id(*step.refines) : "",
            .tactic = step.tactic,
            .before = step.before,
            .after = step.after,
            .proof = engine::proofs::proof_text(step),
            .lets = engine::proofs::lets_text(step, index > 0 ? &item_.steps[index - 1] : nullptr)};
        std::vector<std::string> facts;
        for (std::size_t i = 0; i < step.owes.size(); ++i) {
            ObligationResult owed = obligation_result(step, step.owes[i]);
            owed.id = obligation_id(index, i);
            owed.step = taken.id;
            for (const std::string& warning : graph_.verdict(step.owes[i].obligation).warnings) {
                add_once(result.warnings,
                         fmt::format("obligation {} of {}: {}", i + 1, describe(taken), warning));
            }
            if (owed.status == Outcome::Refuted && is_angel(result) &&
                equates_integer_with_quotient(step.owes[i].obligation->formula)) {
                add_once(result.warnings,
                         "an integer is equated with a quotient by `/`, which is a "
                         "real: the whole quotient is written `div`");
            }
            taken.depends_on.push_back(owed.id);
            for (const std::string& fact : owed.depends_on) {
                add_once(facts, fact);
            }
            result.obligations.push_back(std::move(owed));
        }
        taken.depends_on.insert(taken.depends_on.end(), facts.begin(), facts.end());
        result.steps.push_back(std::move(taken));
    }

    [[nodiscard]] ObligationResult obligation_result(const engine::Step& step,
                                                     const engine::Owed& owed) const {
        const obligations::Verdict& verdict = graph_.verdict(owed.obligation);
        ObligationResult result{.law = owed.law,
                                .kind = owed.kind,
                                .formula = engine::proofs::formula_text(step, *owed.obligation),
                                .status = graph_.outcome(owed.obligation),
                                .by = verdict.by,
                                .cached = verdict.cached,
                                .seconds = verdict.seconds,
                                .conjunct = verdict.conjunct,
                                .counterexample = verdict.counterexample,
                                .notes = verdict.notes,
                                .oracles = verdict.oracles,
                                .line = owed.line,
                                .source = owed.source,
                                .recorded = owed.recorded};
        for (const FactPtr& fact : verdict.leans_on) {
            add_once(result.depends_on, ids_.at(fact.get()));
            if (const Outcome standing = graph_.outcome(fact); standing != Outcome::Proved) {
                add_once(result.notes, fmt::format("it leans on {} {}, which is {}",
                                                   engine::proofs::is_proof_line(fact->name)
                                                       ? "the proof's"
                                                       : to_string(fact->kind),
                                                   fact->name, to_string(standing)));
            }
        }
        return result;
    }

    [[nodiscard]] FactResult fact_result(const FactPtr& fact) const {
        const bool is_stated = fact->kind == FactKind::Lemma || fact->kind == FactKind::Axiom;
        FactResult result{.id = ids_.at(fact.get()),
                          .kind = std::string(to_string(fact->kind)),
                          .name = fact->name,
                          .statement = is_stated ? logic::to_string(fact->statement) : "",
                          .status = graph_.outcome(fact),
                          .trusted = fact->owes.empty() && fact->kind != FactKind::Definition};
        for (const ObligationPtr& owed : fact->owes) {
            if (const auto own = ids_.find(owed.get()); own != ids_.end()) {
                add_once(result.depends_on, own->second);
                continue;
            }
            for (const std::string& oracle : graph_.verdict(owed).oracles) {
                add_once(result.oracles, oracle);
            }
            for (const FactPtr& needed : graph_.verdict(owed).leans_on) {
                add_once(result.depends_on, ids_.at(needed.get()));
            }
        }
        return result;
    }

    const engine::Item& item_;
    std::string id_;
    DependencyGraph graph_;
    std::unordered_map<const void*, std::string> ids_; // of facts, and of the item's obligations
};

} // namespace

ItemResult judge(const engine::Item& item, obligations::Prover& prover, std::string id) {
    const std::optional<engine::Item> refuted = engine::semantics::refuted_in_a_run(item, prover);
    ItemResult result = Judge(refuted ? *refuted : item, prover,
                              id.empty() ? item.file + ":" + item.name : std::move(id))
                            .result();
    result.holes = item.holes;
    const auto broken =
        std::ranges::find(result.obligations, Outcome::Refuted, &ObligationResult::status);
    if (broken != result.obligations.end() && item.mend) {
        broken->notes.append_range(item.mend(prover));
    }
    if (result.status > Status::Refuted) {
        for (const engine::VacuityCheck& check : item.vacuity) {
            if (prover.is_contradictory(check.assumptions)) {
                add_once(result.warnings, check.warning);
            }
        }
    }
    return result;
}

} // namespace uriel::report
