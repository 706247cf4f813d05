#include "obligations/prover.hpp"

#include "logic/deep_stack.hpp"
#include "logic/limits.hpp"
#include "logic/sets/notation.hpp"
#include "logic/text/printer.hpp"
#include "obligations/canonical/outline.hpp"
#include "obligations/certificates/certificate.hpp"
#include "obligations/kernel/rules.hpp"
#include "obligations/verdicts/decider.hpp"
#include "obligations/verdicts/explanation.hpp"
#include "smt/process/stopwatch.hpp"

#include <algorithm>
#include <atomic>
#include <utility>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::obligations {
namespace {

/// A slice of an obligation under canonical names, and what became of it.
struct Decided {
    Problem problem;
    Origins origins;
    Finding finding;
    Verdict verdict;
};

template <typename Item> void add_once(std::vector<Item>& items, const std::vector<Item>& more) {
    for (const Item& item : more) {
        if (std::ranges::find(items, item) == items.end()) {
            items.push_back(item);
        }
    }
}

/// Gathers the warnings of the proofs that a procedure asks for, which it would not pass on.
class ProcedureScope {
public:
    ProcedureScope() : outer_(std::exchange(innermost, this)) {}
    ProcedureScope(const ProcedureScope&) = delete;
    ProcedureScope& operator=(const ProcedureScope&) = delete;
    ~ProcedureScope() { innermost = outer_; }

    static inline thread_local ProcedureScope* innermost = nullptr;
    std::vector<std::string> warnings;

private:
    ProcedureScope* outer_;
};

bool has_lemma(const Slice& slice) {
    return std::ranges::any_of(slice.statements,
                               [](const FactPtr& fact) { return fact->kind == FactKind::Lemma; });
}

/// Adds the part's counterexample to the hint, under the canonical names of the whole.
void add_to_hint(const Decided& part, const Decided& whole, Finding& hint) {
    std::unordered_map<Term, std::string> names;
    for (std::size_t position = 0; position < whole.origins.names.size(); ++position) {
        names.emplace(whole.origins.names[position], whole.problem.names[position].name());
    }
    std::map<std::string, logic::Value> values = part.finding.exact;
    for (std::size_t position = 0; position < part.origins.names.size(); ++position) {
        const auto value = values.extract(part.problem.names[position].name());
        if (value && names.contains(part.origins.names[position])) {
            hint.exact.emplace(names.at(part.origins.names[position]), value.mapped());
        }
    }
    hint.exact.merge(values); // those of the piece's own variables
    for (const auto& [type, canonical] : part.origins.types) {
        if (part.finding.carriers.contains(canonical.name()) &&
            whole.origins.types.contains(type)) {
            hint.carriers.emplace(whole.origins.types.at(type).name(),
                                  part.finding.carriers.at(canonical.name()));
        }
    }
    hint.unspecified = hint.unspecified ? hint.unspecified : part.finding.unspecified;
}

void withdraw(Verdict& refutation, const char* reason) {
    refutation = {.conjunct = refutation.conjunct,
                  .notes = {reason},
                  .cached = refutation.cached,
                  .seconds = refutation.seconds};
}

} // namespace

class Prover::State {
public:
    State(Prover& prover, ProverOptions options, std::unique_ptr<Decider> decider)
        : dispatcher(std::move(options)), prover_(&prover), decider_(std::move(decider)) {}

    /// Through the cache. `key` gives what the finding depends on, besides the depth.
    Finding find(const Request& request, double share, const std::function<std::string()>& key_of,
                 bool& cached) {
        const double seconds = dispatcher.options().timeout_seconds * share;
        const std::string key =
            dispatcher.options().store
                ? "depth " + std::to_string(static_cast<int>(request.depth)) + "\n" + key_of()
                : "";
        std::optional<Finding> finding = recall(key, request, seconds);
        cached = finding.has_value();
        if (cached) {
            return *finding;
        }
        const smt::Stopwatch stopwatch;
        Session session(dispatcher, seconds);
        const Decision decision = decider_->decide(request, session);
        finding = finding_of(request, decision, session);
        if (ProcedureScope::innermost != nullptr) {
            add_once(ProcedureScope::innermost->warnings, finding->warnings);
        }
        if (const std::string& folder = dispatcher.options().certify_to;
            finding->outcome == Outcome::Proved && !folder.empty() &&
            !save_certificate(folder, request.identity(), *decision.theorem->trace())) {
            dispatcher.notice("could not write certificates to " + folder);
        }
        if (dispatcher.options().store && !finding->had_fault &&
            !(finding->out_of_time && stopwatch.was_stalled())) {
            dispatcher.remember(key, finding->to_record());
        }
        return *finding;
    }

    Decided canonical(const Sliced& sliced) {
        auto [problem, origins] = canonicalise(
            sliced.obligation, sliced.slice,
            [this](const FactPtr& fact) { return prover_->standing(fact); }, true);
        return {std::move(problem), std::move(origins)};
    }

    void decide(Decided& decided, const Obligation& obligation, double share, Depth depth,
                const Finding* hint = nullptr) {
        const smt::Deadline start = smt::Clock::now();
        const Problem& problem = decided.problem;
        bool cached = false;
        decided.finding = find(
            {problem.sequent(), &problem, depth, true, hint}, share, [&] { return problem.key(); },
            cached);
        decided.verdict = explain(decided.finding, obligation, problem, decided.origins,
                                  dispatcher.options().solvers);
        decided.verdict.cached = cached;
        decided.verdict.seconds = -smt::seconds_until(start);
    }

    Decided decide(const Sliced& sliced, double share, Depth depth) {
        Decided decided = canonical(sliced);
        decide(decided, sliced.obligation, share, depth);
        return decided;
    }

    /// A long chain of definitions is not looked into where the types of the nearest will do.
    std::optional<Verdict> in_outline(const Obligation& obligation, double share) {
        const std::optional<Outline> outline = outline_of(obligation, slicer);
        if (!outline || !std::ranges::all_of(outline->definitions, [this](const FactPtr& fact) {
                return prover_->standing(fact) == Outcome::Proved;
            })) {
            return std::nullopt;
        }
        Verdict verdict =
            decide(slicer.relevant(outline->obligation, Lemmas::Without), share, Depth::First)
                .verdict;
        // Those definitions are proved. The verdict names what their proofs lean on in turn, or
        // else each link of a chain would list all those before it.
        for (const FactPtr& definition : outline->definitions) {
            for (const ObligationPtr& owed : definition->owes) {
                const Verdict earlier = prover_->prove(owed);
                add_once(verdict.leans_on, earlier.leans_on);
                add_once(verdict.oracles, earlier.oracles);
            }
        }
        return verdict.outcome == Outcome::Proved ? std::optional(verdict) : std::nullopt;
    }

    Verdict of_formula(const Obligation& obligation, double share) {
        if (std::optional<Verdict> verdict = in_outline(obligation, share)) {
            return *verdict;
        }
        const Sliced sliced = slicer.relevant(obligation, Lemmas::With);
        // What needs no lemma should not wait for the lemmas to be proved, nor depend on them in
        // the cache.
        Verdict plain;
        if (has_lemma(sliced.slice)) {
            plain =
                decide(slicer.relevant(obligation, Lemmas::Without), share, Depth::First).verdict;
            if (plain.outcome == Outcome::Proved) {
                return plain;
            }
        }
        Decided decided = decide(sliced, share, Depth::Full);
        if (decided.verdict.outcome == Outcome::Proved) {
            return decided.verdict;
        }
        if (share >= 1) {
            advise(decided, sliced);
        }
        if (lacks_certificate(decided.verdict) &&
            !plain.notes.empty()) { // the other may be damaged
            decided.verdict.notes.front() = plain.notes.front();
        }
        return with_the_rest(std::move(decided), sliced.slice, unsliced(obligation), share);
    }

    /// Were there a contradiction, the last declaration that it needs would reach the others. So
    /// each is looked at once, with only what it reaches.
    bool is_contradictory(const Obligation& assumptions) {
        const std::shared_ptr<const Preamble>& before = assumptions.background;
        if (before && contradictory_.get(before, [this, last = before.get()] {
                return is_contradictory(
                    {.context = last->context, .facts = last->facts, .background = last->before});
            })) {
            return true;
        }
        Terms own = assumptions.context;
        own.push_back(assumptions.formula);
        for (const FactPtr& fact : assumptions.facts) {
            own.push_back(fact->kind == FactKind::Axiom ? fact->statement : logic::boolean(true));
        }
        std::erase(own, logic::boolean(true));
        const Obligation absurd{.formula =
                                    logic::implies(logic::conjunction(own), logic::boolean(false)),
                                .facts = assumptions.facts,
                                .background = before};
        return !own.empty() &&
               decide(slicer.relevant(absurd, Lemmas::Without), 1, Depth::Glance).verdict.outcome ==
                   Outcome::Proved;
    }

    Dispatcher dispatcher;
    Slicer slicer;
    Once<Obligation, Verdict> verdicts;
    Once<Fact, Outcome> standings;

private:
    /// Adds to the notes of what the search gave up on, and nothing else.
    void advise(Decided& decided, const Sliced& sliced) {
        constexpr double usual_share = 0.2;
        constexpr double fewest_seconds = 0.5;
        const Finding& finding = decided.finding;
        if (finding.outcome != Outcome::Unproved || !finding.notes.empty() || finding.had_fault ||
            !finding.limit.empty() || !decided.verdict.leans_on.empty()) {
            return;
        }
        const OpenPiece open =
            open_piece(finding, sliced.obligation, sliced.slice, decided.problem, decided.origins);
        const Request request{.sequent = open.problem.sequent(),
                              .problem = &open.problem,
                              .depth = Depth::Advice,
                              .statement_names = open.statement_names};
        // The notes are text, so the spelling of bound variables counts.
        const auto key = [&] {
            return fmt::format("{}\n{}\n{}\n{}", open.problem.key(), sliced.obligation.text(),
                               logic::to_string(logic::conjunction(open.problem.context)),
                               fmt::join(open.statement_names, " "));
        };
        const double share =
            std::max(usual_share, fewest_seconds / dispatcher.options().timeout_seconds);
        try {
            bool cached = false;
            add_advice(find(request, share, key, cached).notes, decided.verdict);
        } catch (const logic::LimitExceeded&) {
            return;
        }
    }

    /// If what was sliced away cannot hold, that is a proof. If it can, its values and the slice's
    /// are a counterexample only once the gate has passed them together, since the two parts may
    /// have chosen the unspecified values differently.
    Verdict with_the_rest(Decided part, const Slice& slice, const Sliced& whole, double share) {
        const Sliced rest{{.formula = logic::boolean(false), .facts = whole.obligation.facts},
                          rest_of(whole.slice, slice)};
        if (rest.slice.context.empty() && rest.slice.statements.empty()) {
            return part.verdict;
        }
        const bool refuted = part.verdict.outcome == Outcome::Refuted;
        const Decided others = decide(rest, share, refuted ? Depth::Full : Depth::Glance);
        if (others.verdict.outcome == Outcome::Proved) {
            return others.verdict;
        }
        part.verdict.cached = part.verdict.cached && others.verdict.cached;
        if (refuted && others.verdict.outcome == Outcome::Unproved) {
            withdraw(part.verdict,
                     "it is false unless the other constants' `where` clauses and axioms "
                     "contradict each other, and no values were found for those");
        }
        if (part.verdict.outcome != Outcome::Refuted) {
            return lacks_certificate(part.verdict)
                       ? proved_as_a_whole(whole, share).value_or(part.verdict)
                       : part.verdict;
        }
        Decided all = canonical(whole);
        Finding hint{.piece = part.finding.piece};
        add_to_hint(part, all, hint);
        add_to_hint(others, all, hint);
        decide(all, whole.obligation, share, Depth::Full, &hint);
        Verdict verdict = std::move(all.verdict);
        verdict.cached = verdict.cached && part.verdict.cached;
        verdict.seconds += part.verdict.seconds + others.verdict.seconds;
        if (verdict.outcome == Outcome::Refuted) {
            verdict.by = verdict.by == "evaluator" ? part.verdict.by : verdict.by;
            hide_names(others, part, verdict);
        } else if (verdict.outcome == Outcome::Unproved) {
            verdict.notes.insert(verdict.notes.begin(),
                                 "it is false for some choice of the unspecified values, but none "
                                 "was found that the `where` clauses and axioms allow");
        }
        return verdict;
    }

    /// The search may have come to a proof of the whole by way of a counterexample to the slice.
    std::optional<Verdict> proved_as_a_whole(const Sliced& whole, double share) {
        const Verdict verdict = decide(whole, share, Depth::Full).verdict;
        return lacks_certificate(verdict) ? std::nullopt : std::optional(verdict);
    }

    /// What only the rest speaks of has nothing to do with the claim.
    static void hide_names(const Decided& rest, const Decided& part, Verdict& verdict) {
        const auto is_hidden = [&](const std::string& name) {
            const std::string plain = name.starts_with("const ") ? name.substr(6) : name;
            return rest.verdict.values.contains(plain) && !part.verdict.values.contains(name);
        };
        std::erase_if(verdict.counterexample,
                      [&](const NamedValue& each) { return is_hidden(each.name); });
        std::erase_if(verdict.values, [&](const auto& each) { return is_hidden(each.first); });
    }

    std::optional<Finding> recall(const std::string& key, const Request& request, double seconds) {
        const std::optional<std::string> record = dispatcher.recall(key);
        std::optional<Finding> finding = record ? Finding::from_record(*record) : std::nullopt;
        const std::size_t statements =
            request.sequent.theory ? request.sequent.theory->statements.size() : 0;
        // What is left of a procedure's time differs a little from run to run.
        const double clearly_more = request.problem != nullptr ? 1.001 : 1.25;
        if (!finding ||
            (finding->outcome == Outcome::Unproved &&
             seconds > finding->seconds_allowed * clearly_more) ||
            std::ranges::any_of(finding->statements,
                                [&](std::size_t position) { return position >= statements; })) {
            return std::nullopt;
        }
        return finding;
    }

    Prover* prover_;
    std::unique_ptr<Decider> decider_;
    Once<Preamble, bool> contradictory_;
};

Prover::Prover(ProverOptions options, std::unique_ptr<Decider> decider)
    : state_(std::make_unique<State>(*this, std::move(options), std::move(decider))) {}

Prover::~Prover() = default;

Dispatcher& dispatcher_of(Prover& prover) {
    return prover.state_->dispatcher;
}

Verdict Prover::prove(const ObligationPtr& obligation) {
    return state_->verdicts.get(obligation,
                                [this, wanted = obligation.get()] { return attempt(*wanted); });
}

Verdict Prover::attempt(const Obligation& obligation, double share) {
    if (is_cancelled()) {
        return {.notes = {"the run was interrupted"}};
    }
    try {
        if (!obligation.procedure) {
            return state_->of_formula(obligation, share);
        }
        const smt::Deadline start = smt::Clock::now();
        ProcedureScope scope;
        Verdict verdict = obligation.procedure(*this);
        add_once(verdict.warnings, scope.warnings);
        verdict.seconds = -smt::seconds_until(start);
        if (verdict.outcome == Outcome::Proved && !obligation.oracle.empty()) {
            const kernel::Theorem believed =
                kernel::Rules::oracle({.goal = obligation.formula}, obligation.oracle);
            verdict.oracles.insert(verdict.oracles.end(), believed.oracles().begin(),
                                   believed.oracles().end());
        }
        return verdict;
    } catch (const logic::LimitExceeded& limit) {
        return {.notes = {limit.what()}};
    }
}

Verdict Prover::glance(const Obligation& obligation) {
    try {
        const Verdict verdict =
            state_->decide(state_->slicer.relevant(obligation, Lemmas::With), 0.2, Depth::Glance)
                .verdict;
        return verdict.outcome == Outcome::Proved ? verdict : Verdict{.cached = verdict.cached};
    } catch (const logic::LimitExceeded&) {
        return {};
    }
}

Verdict Prover::decide(const Request& request, double share) {
    // The record holds text, so the spelling of bound variables counts.
    const auto key = [&] {
        return request.identity() + (request.seeks_counterexample ? " " : " proof of ") +
               logic::sets::to_b(request.sequent.goal) +
               (request.dialect == logic::sets::Dialect::B ? "" : " in Event-B");
    };
    try {
        bool cached = false;
        Finding finding = state_->find(request, share, key, cached);
        return {.outcome = finding.outcome,
                .by = std::move(finding.by),
                .conjunct = std::move(finding.conjunct),
                .counterexample = std::move(finding.values),
                .notes = std::move(finding.notes),
                .cached = cached,
                .values = std::move(finding.exact),
                .oracles = std::move(finding.oracles),
                .warnings = std::move(finding.warnings)};
    } catch (const logic::LimitExceeded& limit) {
        return {.notes = {limit.what()}};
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
        const auto is_refuted = [this](const ObligationPtr& owed) {
            return prove(owed).outcome == Outcome::Refuted;
        };
        if (std::ranges::any_of(wanted->owes, is_refuted)) {
            return Outcome::Refuted;
        }
        return std::ranges::all_of(wanted->owes,
                                   [this](const ObligationPtr& owed) { return discharges(owed); })
                   ? Outcome::Proved
                   : Outcome::Unproved;
    });
}

bool Prover::discharges(const ObligationPtr& obligation) {
    const Verdict verdict = prove(obligation);
    return verdict.outcome == Outcome::Proved &&
           std::all_of(verdict.leans_on.begin(), verdict.leans_on.end(),
                       [&](const FactPtr& fact) { return standing(fact) == Outcome::Proved; });
}

bool Prover::is_contradictory(const Obligation& assumptions) {
    try {
        return state_->is_contradictory(assumptions);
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
