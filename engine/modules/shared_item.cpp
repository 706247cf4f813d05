// This file is trusted.
#include "engine/modules/shared_item.hpp"

#include "engine/laws/correctness.hpp"
#include "obligations/graph/dependency_graph.hpp"
#include "obligations/prover.hpp"

#include <algorithm>
#include <mutex>

namespace uriel::engine {
namespace {

using obligations::DependencyGraph;
using obligations::FactPtr;
using obligations::ObligationPtr;
using obligations::Outcome;
using obligations::Verdict;

void add_oracles(Verdict& to, const DependencyGraph& graph, const DependencyGraph::Owed& owed) {
    for (const ObligationPtr& each : owed) {
        for (const std::string& oracle : graph.verdict(each).oracles) {
            if (!std::ranges::contains(to.oracles, oracle)) {
                to.oracles.push_back(oracle);
            }
        }
    }
}

/// Judges the item's own graph, and passes on only what was believed without a proof. A caller's
/// graph thus ends at its callees; else each link of a chain would list all those before it.
Verdict summary_of(const Item& item, std::span<const FactPtr> subsets,
                   obligations::Prover& prover) {
    DependencyGraph::Owed owed;
    for (const Step& step : item.steps) {
        std::ranges::transform(step.owes, std::back_inserter(owed), &Owed::obligation);
    }
    for (const FactPtr& subset : subsets) {
        owed.append_range(subset->owes);
    }
    const DependencyGraph graph({owed},
                                [&](const ObligationPtr& each) { return prover.prove(each); });
    Verdict verdict{.outcome = graph.step_outcome(0), .by = "derivation"};
    const auto is_taken = [](const Step& step) { return step.progress == Progress::Taken; };
    if (!item.errors.empty() || !std::ranges::all_of(item.steps, is_taken) ||
        (!item.incomplete && gap_in(item))) {
        verdict.outcome =
            verdict.outcome == Outcome::Refuted ? Outcome::Refuted : Outcome::Unproved;
    }
    add_oracles(verdict, graph, owed);
    for (const FactPtr& fact : graph.facts()) {
        add_oracles(verdict, graph, fact->owes);
        if (fact->kind == obligations::FactKind::Axiom) {
            verdict.leans_on.push_back(fact);
        }
    }
    return verdict;
}

} // namespace

/// A derivation is right whichever prover helped to find it, so one that is kept does no harm.
class SharedItem::Memo {
public:
    explicit Memo(Build build) : build_(std::move(build)) {}

    std::shared_ptr<const Built> get(obligations::Prover& prover) {
        const std::scoped_lock guard(lock_);
        if (kept_) {
            return kept_;
        }
        auto built = std::make_shared<const Built>(build_(prover));
        kept_ = prover.is_cancelled() ? nullptr : built; // a step may have failed only for that
        return built;
    }

private:
    Build build_;
    std::mutex lock_;
    std::shared_ptr<const Built> kept_;
};

SharedItem::SharedItem(obligations::FactKind kind, std::string name, std::string file, Build build,
                       std::vector<FactPtr> subsets)
    : memo_(std::make_shared<Memo>(std::move(build))), file_(std::move(file)) {
    obligations::Obligation summary;
    summary.oracle.clear();
    summary.notation = [name] { return name + " is correct"; };
    summary.procedure = [memo = memo_, rests_on = std::move(subsets)](obligations::Prover& prover) {
        return summary_of(memo->get(prover)->item, rests_on, prover);
    };
    fact_ = std::make_shared<const obligations::Fact>(obligations::Fact{
        .kind = kind,
        .name = std::move(name),
        .owes = {std::make_shared<const obligations::Obligation>(std::move(summary))}});
}

std::shared_ptr<const Built> SharedItem::built(obligations::Prover& prover) const {
    return memo_->get(prover);
}

} // namespace uriel::engine
