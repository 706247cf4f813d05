#include "obligations/sets/sequent.hpp"

#include "logic/limits.hpp"
#include "logic/sets/notation.hpp"
#include "obligations/dispatch/dispatcher.hpp"
#include "obligations/prover.hpp"
#include "obligations/sets/counterexamples/refutation.hpp"
#include "obligations/sets/premises/relevance.hpp"
#include "obligations/sets/translation/translation.hpp"

#include <algorithm>
#include <chrono>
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

using Clock = std::chrono::steady_clock;
using enum smt::Method;

/// One query. Efforts are for two seconds a goal; those of a `scaled` round grow with the time.
struct Round {
    int distance;
    std::size_t most_premises;
    Detail detail;
    std::vector<smt::Attempt> attempts;
    bool scaled = false;
};

constexpr int everything = Relevance::any_distance;

const std::vector<Round> quick_rounds{
    {2, 30, Detail::Usual, {{Z3Matching, 30}, {Z3Models, 40}}},
    {4, 120, Detail::Usual, {{Z3Matching, 60}}},
};
const std::vector<Round> long_rounds{
    {2, 30, Detail::Thorough, {{Z3Matching, 60}, {Z3Models, 80}}},
    {everything, 600, Detail::Usual, {{Z3Matching, 100}, {Z3Models, 100}}},
    {2, 30, Detail::Usual, {{Cvc5Enumerating, 150}, {Z3Simplex, 80}}},
    {1, 12, Detail::Thorough, {{Z3Default, 150}, {Cvc5Enumerating, 150}}, true},
    {everything, 3000, Detail::Thorough, {{Z3Models, 300}, {Cvc5Enumerating, 300}}, true},
};

constexpr std::int64_t quick_search_steps = 60'000;
constexpr std::int64_t long_search_steps = 600'000;

/// A case of the goal that is not yet proved.
struct OpenCase {
    Case shown;
    Premises premises;
    Problem problem;
    std::optional<Relevance> relevance;
    std::vector<Terms> satisfiable; // queries that are no use to ask again
    SearchOptions search;
};

class Decision {
public:
    Decision(Prover& prover, const Sequent& sequent, const Attempt& attempt)
        : prover_(prover), sequent_(sequent), attempt_(attempt),
          seconds_(prover.options().timeout_seconds * attempt.share) {}

    Verdict run() {
        open_cases();
        verdict_.by = "simplifier";
        ask(quick_rounds);
        if (!refuted(quick_search_steps, false)) {
            ask(std::span(long_rounds).first(2));
            if (!refuted(long_search_steps, false) && !refuted(quick_search_steps, true)) {
                ask(std::span(long_rounds).subspan(2));
            }
        }
        verdict_.cached = asked_ && all_cached_;
        if (open_.empty()) {
            verdict_.outcome = Outcome::Proved;
        } else if (verdict_.outcome == Outcome::Unproved) {
            verdict_.by.clear();
            point_at(open_.front());
            verdict_.notes.emplace_back(
                seconds_left() <= 0
                    ? "the time ran out; a longer --timeout may help"
                    : "neither a proof nor a counterexample was found; an assertion "
                      "in the model or a rule (--rules) may help");
        }
        return verdict_;
    }

    bool is_proved_in(const Round& round) {
        open_cases();
        ask({&round, 1});
        return open_.empty();
    }

private:
    [[nodiscard]] double seconds_left() const {
        return prover_.is_cancelled()
                   ? 0
                   : seconds_ - std::chrono::duration<double>(Clock::now() - start_).count();
    }

    void open_cases() {
        Premises common = sequent_.shared ? sequent_.shared->premises() : Premises();
        const int local_layer = common.last_layer() + 1;
        common.assume(sequent_.local);
        const std::vector<Case> cases = cases_of(sequent_.goal);
        is_split_ = cases.size() > 1;
        for (const Case& part : cases) {
            OpenCase open{.shown = part, .premises = common};
            Terms assumptions = part.assumptions;
            Term goal = part.goal;
            if (goal.is(Op::Not)) {
                assumptions.push_back(goal[0]);
                goal = logic::boolean(false);
            }
            if (!assumptions.empty()) {
                open.premises.assume(assumptions);
            }
            open.problem.goal = open.premises.resolved(goal);
            for (const PremisePtr& premise : open.premises.all()) {
                open.problem.facts.push_back(premise->formula);
                if (premise->layer > local_layer) {
                    open.problem.assumptions.push_back(premise->formula);
                }
            }
            if (std::ranges::count(open.problem.facts, open.problem.goal) == 0) {
                assumptions.push_back(goal);
                assumptions.push_back(open.problem.goal);
                std::ranges::copy(open.problem.assumptions, std::back_inserter(assumptions));
                open.relevance.emplace(open.premises.all(),
                                       marks_of(make(SetOp::Enumeration, assumptions)),
                                       local_layer);
                open_.push_back(std::move(open));
            }
        }
    }

    void ask(std::span<const Round> rounds) {
        for (const Round& round : rounds) {
            open_.remove_if([&](OpenCase& open) { return proves(open, round); });
        }
    }

    bool proves(OpenCase& open, const Round& round) {
        if (seconds_left() <= 0) {
            return false;
        }
        FirstOrderQuery query{.attempts = round.attempts};
        Terms& assertions = query.query.assertions;
        const Terms chosen = open.relevance->select(round.distance, round.most_premises);
        assertions = translate(open.problem, chosen, round.detail);
        if (std::ranges::count(assertions, logic::boolean(false)) != 0) {
            return true;
        }
        if (std::ranges::count(open.satisfiable, assertions) != 0) {
            return false;
        }
        std::ranges::copy_if(logic::free_names(assertions), std::back_inserter(query.query.probes),
                             [](Term name) { return name.type().kind() <= TypeKind::Int; });
        for (smt::Attempt& attempt : query.attempts) {
            const double factor = round.scaled ? std::clamp(seconds_ / 2, 0.25, 1000.0) : 1;
            attempt.effort = static_cast<std::uint32_t>(attempt.effort * factor);
        }
        // A solver that does not count its work must leave time for the later rounds.
        query.seconds = &round == &long_rounds.back()
                            ? seconds_left()
                            : std::min(seconds_left(), std::max(seconds_ * 0.4, 0.5));
        const FirstOrderAnswer answer = prover_.decide(query);
        asked_ = true;
        all_cached_ = all_cached_ && answer.cached;
        if (answer.status == smt::Status::Sat) {
            open.satisfiable.push_back(assertions);
            keep_hints(query.query.probes, answer, open.search);
        } else if (answer.status == smt::Status::Unsat) {
            verdict_.by = answer.solver;
        }
        return answer.status == smt::Status::Unsat;
    }

    static void keep_hints(const Terms& probes, const smt::Answer& answer, SearchOptions& search) {
        for (std::size_t i = 0; i < probes.size() && i < answer.values.size(); ++i) {
            if (answer.values[i]) {
                search.hints.insert_or_assign(probes[i], *answer.values[i]);
            }
        }
    }

    /// With `asking`, the solvers are asked about the formulas that the evaluator cannot decide.
    bool refuted(std::int64_t steps, bool asking) {
        for (const OpenCase& open : open_) {
            if (!attempt_.seek_counterexample || seconds_left() <= 0) {
                return false;
            }
            SearchOptions options = open.search;
            options.steps = steps;
            options.must_stop = [this] { return seconds_left() <= 0; };
            if (asking) {
                options.is_valid = [this](Term formula) { return is_valid(formula); };
            }
            Terms hypotheses = sequent_.hypotheses();
            std::ranges::copy(open.shown.assumptions, std::back_inserter(hypotheses));
            if (auto values = refute(open.premises, hypotheses, open.shown.goal, options)) {
                verdict_ = {.outcome = Outcome::Refuted,
                            .by = "evaluator",
                            .counterexample = std::move(*values)};
                point_at(open);
                return true;
            }
        }
        return false;
    }

    bool is_valid(Term formula) {
        const Sequent claim{.goal = formula};
        Decision inner(prover_, claim, {.seek_counterexample = false});
        inner.seconds_ = std::min(seconds_left(), seconds_ / 2);
        const bool proved = inner.is_proved_in(quick_rounds.front());
        all_cached_ = all_cached_ && inner.all_cached_;
        return proved;
    }

    void point_at(const OpenCase& open) {
        verdict_.conjunct = is_split_ ? b::to_b(open.shown.goal) : "";
    }

    Prover& prover_;
    const Sequent& sequent_;
    Attempt attempt_;
    double seconds_;
    Clock::time_point start_ = Clock::now();
    std::list<OpenCase> open_;
    bool is_split_ = false;
    bool asked_ = false;
    bool all_cached_ = true;
    Verdict verdict_;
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
    try {
        return Decision(prover, sequent, attempt).run();
    } catch (const logic::LimitExceeded& limit) {
        return {.notes = {limit.what()}};
    }
}

bool are_contradictory(Prover& prover, std::shared_ptr<const SharedHypotheses> hypotheses) {
    const Sequent absurdity{.shared = std::move(hypotheses), .goal = logic::boolean(false)};
    try {
        return Decision(prover, absurdity, {})
            .is_proved_in({everything, 300, Detail::Usual, {{Z3Matching, 15}}});
    } catch (const logic::LimitExceeded&) {
        return false;
    }
}

} // namespace uriel::obligations::sets
