#include "engine/semantics/triples/conditions.hpp"

#include "engine/semantics/testing/judge.hpp"
#include "logic/terms/build.hpp"

#include <array>
#include <atomic>

namespace uriel::engine::semantics {

namespace {

using logic::Term;
using obligations::Obligation;
using obligations::Outcome;
using obligations::Verdict;

/// A longer path is first tried by its end alone: most of what a statement owes follows from the
/// types and the nearest guards.
constexpr std::size_t short_path = 16;
constexpr std::array<std::size_t, 3> ends_tried{0, 4, short_path};

class Decision {
public:
    Decision(Condition condition, std::shared_ptr<Execution> execution)
        : condition_(std::move(condition)), execution_(std::move(execution)),
          kept_(condition_.hypotheses.size()) {}

    [[nodiscard]] Obligation whole() const {
        return execution_->versions.obligation(formula(condition_.hypotheses.size()));
    }

    /// The stronger claim that was proved, if any.
    [[nodiscard]] std::string text() const {
        return logic::to_string_with_distinct_names(
            execution_->folded(execution_->versions.obligation(formula(kept_)).formula));
    }

    Verdict decide(obligations::Prover& prover) {
        const std::size_t length = condition_.hypotheses.size();
        if (length > short_path) {
            for (const std::size_t kept : ends_tried) {
                const Obligation local = execution_->versions.obligation(formula(kept));
                Verdict verdict = standing_only(prover, prover.glance(local));
                if (verdict.outcome == Outcome::Proved) {
                    kept_ = kept;
                    return verdict;
                }
            }
        }
        kept_ = length;
        Verdict verdict = prover.attempt(whole());
        if (verdict.outcome != Outcome::Proved && !condition_.gap.empty()) {
            verdict = execution_->blame.judge(condition_.checkpoint, formula(length),
                                              execution_->versions, prover);
            verdict.notes.push_back(condition_.gap);
        }
        return verdict;
    }

private:
    /// With that many of the last hypotheses, and if there are any, the precondition.
    [[nodiscard]] Term formula(std::size_t kept) const {
        const std::size_t dropped = condition_.hypotheses.size() - kept;
        logic::Terms hypotheses = condition_.hypotheses.from(dropped);
        if (dropped > 0 && kept > 0 && !execution_->precondition.is(logic::Op::True)) {
            hypotheses.insert(hypotheses.begin(), execution_->precondition);
        }
        return logic::implies(logic::conjunction(hypotheses), condition_.goal);
    }

    Condition condition_;
    std::shared_ptr<Execution> execution_;
    std::atomic<std::size_t> kept_;
};

} // namespace

Obligation obligation_of(Condition condition, const std::shared_ptr<Execution>& execution) {
    const bool is_long = !execution->are_formulas_whole && condition.hypotheses.size() > short_path;
    const bool has_gap = !condition.gap.empty();
    const auto decision = std::make_shared<Decision>(std::move(condition), execution);
    // The formula of a long path is not built, so it stands as a constant of which nothing is
    // known.
    Obligation owed =
        is_long ? Obligation{logic::constant("#path", logic::Type::boolean())} : decision->whole();
    if (is_long || has_gap) {
        owed.oracle.clear();
        owed.procedure = [decision](obligations::Prover& prover) {
            return decision->decide(prover);
        };
    }
    if (is_long) {
        owed.notation = [decision] { return decision->text(); };
    }
    return owed;
}

std::shared_ptr<const std::function<Verdict(obligations::Prover&)>>
refuter_of(Condition condition, const std::shared_ptr<Execution>& execution) {
    return std::make_shared<const std::function<Verdict(obligations::Prover&)>>(
        [claim = std::move(condition), execution](obligations::Prover& prover) {
            const Term formula =
                logic::implies(logic::conjunction(claim.hypotheses.from(0)), claim.goal);
            return execution->blame.judge(claim.checkpoint, formula, execution->versions, prover,
                                          Watched::Annotations);
        });
}

} // namespace uriel::engine::semantics
