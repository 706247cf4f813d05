#include "obligations/sets/sequent.hpp"

#include "logic/limits.hpp"
#include "logic/sets/notation.hpp"
#include "obligations/prover.hpp"
#include "obligations/sets/counterexamples/refutation.hpp"
#include "obligations/sets/premises/sorts.hpp"
#include "obligations/sets/strategy/open_case.hpp"

#include <algorithm>
#include <list>
#include <map>
#include <mutex>

namespace uriel::obligations::sets {

class SharedHypotheses {
public:
    /// The hypotheses with types for the carrier sets that were written as sets of integers.
    struct Sorted {
        Sorts sorts;
        Terms hypotheses;
    };

    explicit SharedHypotheses(Terms hypotheses) : given_(std::move(hypotheses)) {}

    [[nodiscard]] const Terms& given() const { return given_; }
    /// `with_sorts` only if there are some.
    [[nodiscard]] const Premises& premises(bool with_sorts, Premises::Functions functions) const {
        const Terms& hypotheses = with_sorts ? sorted()->hypotheses : given_;
        const std::scoped_lock guard(lock_);
        const std::pair key(with_sorts, functions);
        if (!premises_.contains(key)) {
            Premises made(functions);
            made.assume(hypotheses);
            premises_.emplace(key, std::move(made));
        }
        return premises_.at(key);
    }
    [[nodiscard]] const std::optional<Sorted>& sorted() const {
        const std::scoped_lock guard(lock_);
        if (!sought_sorts_) {
            Sorts sorts;
            if (std::optional<Terms> hypotheses = sorts.introduce(given_)) {
                sorted_ = {std::move(sorts), std::move(*hypotheses)};
            }
            sought_sorts_ = true;
        }
        return sorted_;
    }

private:
    Terms given_;
    mutable std::mutex lock_;
    mutable std::map<std::pair<bool, Premises::Functions>, Premises> premises_;
    mutable std::optional<Sorted> sorted_;
    mutable bool sought_sorts_ = false;
};

namespace {

constexpr std::size_t most_cases_taken_singly = 16;
constexpr std::int64_t quick_search_steps = 60'000;
constexpr std::int64_t long_search_steps = 600'000;

using Functions = Premises::Functions;

Premises premises_of(const Sequent& sequent, Functions functions = Functions::Replaced) {
    Premises premises =
        sequent.shared ? sequent.shared->premises(false, functions) : Premises(functions);
    premises.assume(sequent.local);
    return premises;
}

/// The premises and the goal as they are best proved. The goal has the same cases as the sequent's.
std::pair<Premises, Term> for_proof(const Sequent& sequent, Functions functions) {
    if (sequent.shared && sequent.shared->sorted()) {
        const SharedHypotheses::Sorted& shared = *sequent.shared->sorted();
        Terms own = sequent.local;
        own.push_back(sequent.goal);
        std::optional<Terms> sorted = shared.sorts.apply(own);
        if (sorted && cases_of(sorted->back()).size() == cases_of(sequent.goal).size()) {
            const Term goal = sorted->back();
            sorted->pop_back();
            Premises premises = sequent.shared->premises(true, functions);
            premises.assume(*sorted);
            return {std::move(premises), goal};
        }
    }
    return {premises_of(sequent, functions), sequent.goal};
}

/// A counterexample may rest on a reading that Atelier B's files leave open.
std::vector<std::string> readings_behind(Term goal) {
    bool has_identity = false;
    logic::visit(goal, [&has_identity](Term part) {
        has_identity = has_identity || is(part, SetOp::Closure) || is(part, SetOp::Iterate);
        return !has_identity;
    });
    if (!has_identity) {
        return {};
    }
    return {"`closure(r)` and `iterate(r, 0)` are read as holding the identity on the type of `r`"};
}

std::size_t hash_of(const Sequent& sequent) {
    std::size_t hash = sequent.goal.hash();
    for (const Term hypothesis : sequent.hypotheses()) {
        hash = hash * 1'000'003 + hypothesis.hash();
    }
    return hash;
}

/// Takes turns between proof and refutation, each time with more effort, over all the cases of a
/// goal, so that a hard case does not keep a false one from being found.
class Decision {
public:
    Decision(Session& session, const Sequent& sequent) : session_(session), sequent_(sequent) {
        const auto [premises, goal] = for_proof(sequent, Functions::Replaced);
        const std::vector<Case> written = cases_of(sequent.goal);
        const std::vector<Case> cases = goal == sequent.goal ? written : cases_of(goal);
        if (cases.size() > most_cases_taken_singly &&
            OpenCase({{}, goal}, premises).attempt(first_round(), session)) {
            return;
        }
        for (std::size_t i = 0; i < cases.size(); ++i) {
            open_.push_back({i, written[i], OpenCase(cases[i], premises)});
        }
        has_cases_ = open_.size() > 1;
        defined_ = premises.definitions().size();
    }

    bool is_proved_in(std::span<const Round> rounds) {
        for (const Round& round : rounds) {
            open_.remove_if([&](Part& part) { return part.proof.attempt(round, session_); });
        }
        return open_.empty();
    }

    /// Whether it took more than one look.
    [[nodiscard]] bool was_hard() const { return was_hard_; }

    Verdict run(bool seek_counterexample) {
        std::optional<Verdict> verdict;
        const auto search = [&](std::int64_t steps, bool asking) {
            verdict = seek_counterexample ? refutation(steps, asking) : std::nullopt;
            return verdict.has_value();
        };
        was_hard_ = !is_exhausted(true) && !is_proved_in({&first_round(), 1});
        if (was_hard_ && !search(quick_search_steps, false) && !is_exhausted(false)) {
            for (Part& part : open_) {
                part.proof.split();
            }
            if (!is_proved_in(short_rounds().first(2)) && !is_proved_with_functions_named() &&
                !is_proved_in(short_rounds().subspan(2)) && !search(long_search_steps, false) &&
                !is_proved_in(long_rounds().first(2)) && !search(quick_search_steps, true)) {
                is_proved_in(long_rounds().subspan(2));
            }
        }
        if (!verdict) {
            verdict = open_.empty() ? Verdict{.outcome = Outcome::Proved, .by = session_.proved_by}
                                    : undecided();
        }
        verdict->cached = session_.is_cached();
        return *verdict;
    }

private:
    struct Part {
        std::size_t position;
        Case written;
        OpenCase proof;
    };

    /// A gluing invariant defines a function that has a type of its own, which may be all that the
    /// goal needs of it.
    bool is_proved_with_functions_named() {
        const auto [premises, goal] = for_proof(sequent_, Functions::Named);
        if (premises.definitions().size() == defined_) {
            return false;
        }
        const std::vector<Case> cases = cases_of(goal);
        for (auto part = open_.begin(); part != open_.end() && session_.seconds_left() > 0;) {
            OpenCase named(cases.at(part->position), premises);
            named.split();
            const bool is_proved =
                std::ranges::any_of(rounds_for_named_functions(), [&](const Round& round) {
                    return named.attempt(round, session_);
                });
            part = is_proved ? open_.erase(part) : std::next(part);
        }
        return open_.empty();
    }

    bool is_exhausted(bool early) {
        open_.remove_if([&](Part& part) { return part.proof.exhaust(early, session_); });
        return open_.empty();
    }

    /// With `asking`, the solvers are asked about the formulas that the evaluator cannot decide.
    std::optional<Verdict> refutation(std::int64_t steps, bool asking) {
        SearchOptions options{.steps = steps,
                              .must_stop = [this] { return session_.seconds_left() <= 0; }};
        if (asking) {
            options.is_valid = [this](Term formula) {
                const Sequent claim{.goal = formula};
                Session aside(session_.prover, session_.seconds_left());
                return Decision(aside, claim).is_proved_in({&first_round(), 1});
            };
        }
        for (const Part& open : open_) {
            if (options.must_stop()) {
                break;
            }
            options.hints = open.proof.hints();
            Terms hypotheses = sequent_.hypotheses();
            std::ranges::copy(open.written.assumptions, std::back_inserter(hypotheses));
            Premises premises = premises_of(sequent_);
            premises.assume(open.written.assumptions);
            if (auto values = refute(std::move(premises), hypotheses, open.written.goal, options)) {
                return Verdict{.outcome = Outcome::Refuted,
                               .by = "evaluator",
                               .conjunct = conjunct(open),
                               .counterexample = std::move(*values),
                               .notes = readings_behind(open.written.goal)};
            }
        }
        return std::nullopt;
    }

    [[nodiscard]] Verdict undecided() const {
        return {.conjunct = conjunct(open_.front()),
                .notes = {session_.seconds_left() <= 0
                              ? "the time ran out; a longer --timeout may help"
                              : "neither a proof nor a counterexample was found; an assertion in "
                                "the model or a rule (--rules) may help"}};
    }

    [[nodiscard]] std::string conjunct(const Part& open) const {
        return has_cases_ ? b::to_b(open.written.goal) : "";
    }

    Session& session_;
    const Sequent& sequent_;
    std::list<Part> open_;
    bool was_hard_ = false;
    bool has_cases_ = false;
    std::size_t defined_ = 0; // how many names were replaced
};

} // namespace

std::shared_ptr<const SharedHypotheses> share(logic::Terms hypotheses) {
    return std::make_shared<const SharedHypotheses>(std::move(hypotheses));
}

logic::Terms Sequent::hypotheses() const {
    Terms all = shared ? shared->given() : Terms();
    all.insert(all.end(), local.begin(), local.end());
    return all;
}

Verdict decide(Prover& prover, const Sequent& sequent, const Attempt& attempt) {
    const double seconds = prover.options().timeout_seconds * attempt.share;
    const std::size_t key = prover.options().store
                                ? hash_of(sequent) + std::hash<double>()(attempt.share) +
                                      (attempt.seek_counterexample ? 1 : 0)
                                : 0;
    try {
        // A search that found no counterexample before would find none now.
        const std::optional<Course> earlier = recall_course(prover, key, seconds);
        if (earlier) {
            Session again(prover, seconds, earlier);
            Verdict verdict = Decision(again, sequent).run(false);
            if (verdict.outcome == Outcome::Proved || (verdict.cached && !earlier->proved)) {
                return verdict;
            }
        }
        Session session(prover, seconds);
        Decision decision(session, sequent);
        Verdict verdict = decision.run(attempt.seek_counterexample);
        verdict.cached = verdict.cached && !earlier;
        if (decision.was_hard() && verdict.outcome != Outcome::Refuted) {
            remember_course(session, key, verdict.outcome == Outcome::Proved);
        }
        return verdict;
    } catch (const logic::LimitExceeded& limit) {
        return {.notes = {limit.what()}};
    }
}

bool are_contradictory(Prover& prover, std::shared_ptr<const SharedHypotheses> hypotheses) {
    const Sequent absurdity{.shared = std::move(hypotheses), .goal = logic::boolean(false)};
    Session session(prover, prover.options().timeout_seconds);
    try {
        return Decision(session, absurdity).is_proved_in({&consistency_round(), 1});
    } catch (const logic::LimitExceeded&) {
        return false;
    }
}

} // namespace uriel::obligations::sets
