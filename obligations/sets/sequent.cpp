#include "obligations/sets/sequent.hpp"

#include "logic/limits.hpp"
#include "logic/sets/notation.hpp"
#include "obligations/prover.hpp"
#include "obligations/sets/counterexamples/refutation.hpp"
#include "obligations/sets/strategy/open_case.hpp"

#include <algorithm>
#include <list>
#include <mutex>

namespace uriel::obligations::sets {

class SharedHypotheses {
public:
    explicit SharedHypotheses(Terms hypotheses) : given_(std::move(hypotheses)) {}

    [[nodiscard]] const Terms& given() const { return given_; }
    [[nodiscard]] const Premises& premises() const {
        const std::scoped_lock guard(lock_);
        if (!premises_) {
            Premises made;
            made.assume(given_);
            premises_ = std::move(made);
        }
        return *premises_;
    }

private:
    Terms given_;
    mutable std::mutex lock_;
    mutable std::optional<Premises> premises_;
};

namespace {

constexpr std::size_t most_cases_taken_singly = 16;
constexpr std::int64_t quick_search_steps = 60'000;
constexpr std::int64_t long_search_steps = 600'000;

/// Takes turns between proof and refutation, each time with more effort, over all the cases of a
/// goal, so that a hard case does not keep a false one from being found.
class Decision {
public:
    Decision(Session& session, const Sequent& sequent) : session_(session), sequent_(sequent) {
        Premises premises = sequent.shared ? sequent.shared->premises() : Premises();
        premises.assume(sequent.local);
        std::vector<Case> cases = cases_of(sequent.goal);
        if (cases.size() > most_cases_taken_singly &&
            OpenCase({{}, sequent.goal}, premises).attempt(first_round(), session)) {
            cases.clear();
        }
        for (Case& part : cases) {
            open_.emplace_back(std::move(part), premises);
        }
        has_cases_ = open_.size() > 1;
    }

    bool is_proved_in(std::span<const Round> rounds) {
        for (const Round& round : rounds) {
            open_.remove_if([&](OpenCase& open) { return open.attempt(round, session_); });
        }
        return open_.empty();
    }

    Verdict run(bool seek_counterexample) {
        std::optional<Verdict> verdict;
        const auto search = [&](std::int64_t steps, bool asking) {
            verdict = seek_counterexample ? refutation(steps, asking) : std::nullopt;
            return verdict.has_value();
        };
        if (!is_proved_in({&first_round(), 1}) && !search(quick_search_steps, false)) {
            std::ranges::for_each(open_, &OpenCase::split);
            if (!is_proved_in(short_rounds()) && !search(long_search_steps, false) &&
                !is_proved_in(long_rounds().first(2)) && !search(quick_search_steps, true)) {
                is_proved_in(long_rounds().subspan(2));
            }
        }
        if (!verdict) {
            verdict = open_.empty() ? Verdict{.outcome = Outcome::Proved, .by = session_.proved_by}
                                    : undecided();
        }
        verdict->cached = session_.queries > 0 && session_.cached_queries == session_.queries;
        return *verdict;
    }

private:
    /// With `asking`, the solvers are asked about the formulas that the evaluator cannot decide.
    std::optional<Verdict> refutation(std::int64_t steps, bool asking) {
        SearchOptions options{.steps = steps,
                              .must_stop = [this] { return session_.seconds_left() <= 0; }};
        if (asking) {
            options.is_valid = [this](Term formula) {
                const Sequent claim{.goal = formula};
                return Decision(session_, claim).is_proved_in({&first_round(), 1});
            };
        }
        for (const OpenCase& open : open_) {
            if (options.must_stop()) {
                break;
            }
            options.hints = open.hints();
            Terms hypotheses = sequent_.hypotheses();
            std::ranges::copy(open.shown().assumptions, std::back_inserter(hypotheses));
            if (auto values = refute(open.premises(), hypotheses, open.shown().goal, options)) {
                return Verdict{.outcome = Outcome::Refuted,
                               .by = "evaluator",
                               .conjunct = conjunct(open),
                               .counterexample = std::move(*values)};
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

    [[nodiscard]] std::string conjunct(const OpenCase& open) const {
        return has_cases_ ? b::to_b(open.shown().goal) : "";
    }

    Session& session_;
    const Sequent& sequent_;
    std::list<OpenCase> open_;
    bool has_cases_ = false;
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
    Session session(prover, prover.options().timeout_seconds * attempt.share);
    try {
        return Decision(session, sequent).run(attempt.seek_counterexample);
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
