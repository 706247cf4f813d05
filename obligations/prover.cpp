#include "obligations/prover.hpp"

#include "logic/deep_stack.hpp"
#include "logic/limits.hpp"
#include "obligations/once.hpp"
#include "obligations/strategy/explanation.hpp"
#include "obligations/strategy/strategy.hpp"
#include "smt/process/stopwatch.hpp"

#include <algorithm>

namespace uriel::obligations {

namespace {

Obligation written_out(Obligation obligation) {
    std::reverse(obligation.context.begin(), obligation.context.end());
    std::reverse(obligation.facts.begin(), obligation.facts.end());
    for (const auto* at = obligation.background.get(); at != nullptr; at = at->before.get()) {
        obligation.context.insert(obligation.context.end(), at->context.rbegin(),
                                  at->context.rend());
        obligation.facts.insert(obligation.facts.end(), at->facts.rbegin(), at->facts.rend());
    }
    std::reverse(obligation.context.begin(), obligation.context.end());
    std::reverse(obligation.facts.begin(), obligation.facts.end());
    obligation.background = nullptr;
    return obligation;
}

} // namespace

class Prover::State {
public:
    explicit State(ProverOptions options) : dispatcher(std::move(options)) {}

    Verdict decide(Prover& prover, const Obligation& obligation, const Slice& slice, double share,
                   Depth depth) {
        const auto [problem, origins] = canonicalise(
            obligation, slice, [&](const FactPtr& fact) { return prover.standing(fact); });
        const smt::Deadline start = smt::Clock::now();
        const double seconds = dispatcher.options().timeout_seconds * share;
        const std::string key =
            dispatcher.options().store
                ? "depth " + std::to_string(static_cast<int>(depth)) + "\n" + problem.key()
                : "";
        std::optional<Finding> finding = recall(key, problem, seconds);
        const bool cached = finding.has_value();
        if (!cached) {
            const smt::Stopwatch stopwatch;
            Session session(dispatcher, seconds);
            finding = solve(problem, session, depth);
            if (!finding->had_fault && !(finding->out_of_time && stopwatch.was_stalled())) {
                dispatcher.remember(key, finding->to_record());
            }
        }
        Verdict verdict =
            explain(*finding, obligation, problem, origins, dispatcher.options().solvers);
        verdict.cached = cached;
        verdict.seconds = -smt::seconds_until(start);
        return verdict;
    }

    /// Values are a counterexample only if what was sliced away can hold too; if it cannot, that is
    /// a proof.
    Verdict with_the_rest(Prover& prover, Verdict verdict, const Obligation& obligation,
                          const Slice& slice, double share) {
        Obligation rest{.formula = logic::boolean(false),
                        .context = slice.other_context,
                        .facts = slice.other_axioms};
        std::copy_if(obligation.facts.begin(), obligation.facts.end(),
                     std::back_inserter(rest.facts),
                     [](const FactPtr& fact) { return fact->kind == FactKind::Definition; });
        const bool refuted = verdict.outcome == Outcome::Refuted;
        Verdict others =
            decide(prover, rest, Slice::whole(rest), share, refuted ? Depth::Full : Depth::Glance);
        if (others.outcome == Outcome::Proved) {
            return others;
        }
        if (refuted && others.outcome == Outcome::Unproved) {
            verdict.outcome = Outcome::Unproved;
            verdict.by.clear();
            verdict.counterexample.clear();
            verdict.notes = {"it is false unless the other constants' `where` clauses and axioms "
                             "contradict each other, and no values were found for those"};
        }
        verdict.cached = verdict.cached && others.cached;
        return verdict;
    }

    Dispatcher dispatcher;
    Once<Obligation, Verdict> verdicts;
    Once<Fact, Outcome> standings;

private:
    std::optional<Finding> recall(const std::string& key, const Problem& problem, double seconds) {
        const std::optional<std::string> record = dispatcher.recall(key);
        std::optional<Finding> finding = record ? Finding::from_record(*record) : std::nullopt;
        if (!finding ||
            (finding->outcome == Outcome::Unproved && seconds > finding->seconds_allowed * 1.001) ||
            std::any_of(
                finding->statements.begin(), finding->statements.end(),
                [&](std::size_t position) { return position >= problem.statements.size(); })) {
            return std::nullopt;
        }
        return finding;
    }
};

Prover::Prover(ProverOptions options) : state_(std::make_unique<State>(std::move(options))) {}

Prover::~Prover() = default;

Verdict Prover::prove(const ObligationPtr& obligation) {
    return state_->verdicts.get(obligation,
                                [this, wanted = obligation.get()] { return attempt(*wanted); });
}

Verdict Prover::attempt(const Obligation& obligation, double share) {
    if (is_cancelled()) {
        return {.notes = {"the run was interrupted"}};
    }
    try {
        if (obligation.procedure) {
            const smt::Deadline start = smt::Clock::now();
            Verdict verdict = obligation.procedure(*this);
            verdict.seconds = -smt::seconds_until(start);
            return verdict;
        }
        if (obligation.background) {
            return attempt(written_out(obligation), share);
        }
        // What needs no lemma should not wait for the lemmas to be proved, nor depend on them in
        // the cache.
        const auto is_lemma = [](const FactPtr& fact) { return fact->kind == FactKind::Lemma; };
        if (std::any_of(obligation.facts.begin(), obligation.facts.end(), is_lemma)) {
            Verdict plain = state_->decide(
                *this, obligation, Slice::of(obligation, Lemmas::Without), share, Depth::First);
            if (plain.outcome == Outcome::Proved) {
                return plain;
            }
        }
        const Slice slice = Slice::of(obligation, Lemmas::With);
        Verdict verdict = state_->decide(*this, obligation, slice, share, Depth::Full);
        if (verdict.outcome == Outcome::Proved ||
            (slice.other_context.empty() && slice.other_axioms.empty())) {
            return verdict;
        }
        return state_->with_the_rest(*this, std::move(verdict), obligation, slice, share);
    } catch (const logic::LimitExceeded& limit) {
        return {.notes = {limit.what()}};
    }
}

Verdict Prover::glance(const Obligation& obligation) {
    if (obligation.background) {
        return glance(written_out(obligation));
    }
    try {
        const Verdict verdict = state_->decide(
            *this, obligation, Slice::of(obligation, Lemmas::With), 0.2, Depth::Glance);
        return verdict.outcome == Outcome::Proved ? verdict : Verdict{.cached = verdict.cached};
    } catch (const logic::LimitExceeded&) {
        return {};
    }
}

void Prover::prove_all(std::span<const ObligationPtr> obligations,
                       const std::function<void(std::size_t, const Verdict&)>& decided) {
    std::atomic<std::size_t> next = 0;
    std::mutex lock;
    const auto work = [&] {
        for (std::size_t position = next++; position < obligations.size(); position = next++) {
            const Verdict verdict = prove(obligations[position]);
            if (decided) {
                const std::scoped_lock guard(lock);
                decided(position, verdict);
            }
        }
    };
    logic::with_deep_stack(work, std::clamp<std::size_t>(obligations.size(), 1,
                                                         std::max<std::size_t>(options().jobs, 1)));
}

FirstOrderAnswer Prover::decide(const FirstOrderQuery& query) {
    return state_->dispatcher.decide(query);
}

Outcome Prover::standing(const FactPtr& fact) {
    return state_->standings.get(fact, [this, wanted = fact.get()] {
        Outcome outcome = Outcome::Proved;
        for (const ObligationPtr& owed : wanted->owes) {
            if (prove(owed).outcome == Outcome::Refuted) {
                return Outcome::Refuted;
            }
            outcome = discharges(owed) ? outcome : Outcome::Unproved;
        }
        return outcome;
    });
}

bool Prover::discharges(const ObligationPtr& obligation) {
    const Verdict verdict = prove(obligation);
    return verdict.outcome == Outcome::Proved &&
           std::all_of(verdict.leans_on.begin(), verdict.leans_on.end(),
                       [&](const FactPtr& fact) { return standing(fact) == Outcome::Proved; });
}

bool Prover::is_contradictory(const Obligation& assumptions) {
    if (assumptions.background) {
        return is_contradictory(written_out(assumptions));
    }
    try {
        const Obligation absurd{.formula =
                                    logic::implies(assumptions.formula, logic::boolean(false)),
                                .context = assumptions.context,
                                .facts = assumptions.facts};
        return state_->decide(*this, absurd, Slice::whole(absurd), 1, Depth::Glance).outcome ==
               Outcome::Proved;
    } catch (const logic::LimitExceeded&) {
        return false;
    }
}

void Prover::cancel() {
    state_->dispatcher.pool().cancel();
}

bool Prover::is_cancelled() const {
    return state_->dispatcher.pool().is_cancelled();
}

std::vector<std::string> Prover::notices() const {
    return state_->dispatcher.notices();
}

std::size_t Prover::solver_queries() const {
    return state_->dispatcher.pool().queries();
}

const ProverOptions& Prover::options() const {
    return state_->dispatcher.options();
}

} // namespace uriel::obligations
