#include "engine/lucid/proof/strategy.hpp"

#include "engine/lucid/proof/queries.hpp"
#include "engine/lucid/proof/refuter.hpp"
#include "logic/limits.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/certificates/certificate.hpp"

#include <algorithm>
#include <memory>
#include <span>
#include <unordered_map>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::engine::lucid {
namespace {

using obligations::FactPtr;
using obligations::Outcome;
using obligations::Verdict;
using Premises = std::vector<std::size_t>;

// Of the time for an obligation: for the likeliest method, and for each of the others.
constexpr double large_share = 0.4;
constexpr double small_share = 0.1;
/// A larger formula is seldom easier than one on which the solvers gave up.
constexpr std::size_t most_undecided = 3;
constexpr std::size_t most_replays = 3;

/// One way to prove a condition.
struct Method {
    Effort effort;
    int depth = 0; ///< of the induction; 0 for none
    /// Proves along with it that the recurrences in it are defined.
    bool with_definedness = false;
};

struct Attempt {
    Verdict verdict; ///< `Refuted` here only means that the method cannot work
    std::set<std::size_t> premises;

    [[nodiscard]] bool is(Outcome outcome) const { return verdict.outcome == outcome; }
};

void add_once(std::vector<FactPtr>& facts, const FactPtr& fact) {
    if (std::ranges::count(facts, fact) == 0) {
        facts.push_back(fact);
    }
}

bool is_partial_recurrence(const Stream& stream) {
    return stream.form == Form::Variable && stream.traits.recursive && !stream.traits.total;
}

class Decision {
public:
    Decision(const Program& program, const Condition& condition, const std::vector<FactPtr>& above,
             obligations::Prover& prover)
        : program_(program), condition_(condition), above_(above), prover_(prover),
          refuter_(program, above.size(), condition, prover),
          cone_(program.cone({condition.formula})) {}

    Verdict decide() {
        if (Refuter::Found found = refuter_.glance()) {
            return *found;
        }
        sort_premises();
        look_ahead();
        use_termination();
        const std::vector<Method> all = methods();
        std::vector<std::size_t> undecided;
        for (std::size_t i = 0; i < all.size() && undecided.size() < most_undecided; ++i) {
            const Attempt tried = with_least_doubt(all[i], i == 0 ? large_share : small_share);
            if (std::optional<Verdict> settled = settle(tried, all[i])) {
                return *settled;
            }
            // Under `check`, a method that failed has no certificate, which took no time to see.
            if (tried.is(Outcome::Unproved) && !obligations::lacks_certificate(tried.verdict)) {
                undecided.push_back(i);
            }
        }
        if (Refuter::Found found = refuter_.search()) {
            return *found;
        }
        if (!undecided.empty() && undecided[0] > 0) {
            verdicts_.clear();
            const Method& hurried = all[undecided[0]];
            if (auto settled = settle(with_least_doubt(hurried, large_share), hurried)) {
                return *settled;
            }
        }
        return is_true_by_running() ? proof({{.outcome = Outcome::Proved, .by = "evaluator"}}, {})
                                    : failure();
    }

private:
    /// A refuted assertion is never used, and an unproved one only where it is needed.
    void sort_premises() {
        for (std::size_t position = 0; position < above_.size(); ++position) {
            switch (prover_.standing(above_[position])) {
            case Outcome::Proved: standing_.push_back(position); break;
            case Outcome::Unproved: doubtful_.push_back(position); break;
            case Outcome::Refuted: refuted_.push_back(position);
            }
        }
    }

    [[nodiscard]] bool says_it_ends(std::size_t assertion, Id loop) const {
        const Stream& said = program_[program_.assertions[assertion].statement];
        return program_[loop].form == Form::Asa && said.form == Form::Asa &&
               said.companion == program_[loop].companion;
    }

    [[nodiscard]] bool has_partial_recurrence() const {
        return std::ranges::any_of(cone_,
                                   [&](Id id) { return is_partial_recurrence(program_[id]); });
    }

    /// An invariant often stands above the `eventually` that makes its streams defined. What can be
    /// proved up to there, without this assertion and from no further assumption, is a premise too.
    void look_ahead() {
        std::size_t last = has_partial_recurrence() ? program_.assertions.size() - 1 : 0;
        while (last > above_.size() && std::ranges::none_of(cone_, [&](Id id) {
                   return program_[id].depth > 0 && says_it_ends(last, id);
               })) {
            --last;
        }
        const int depth = program_[condition_.formula].depth;
        for (std::size_t below = above_.size() + 1; depth > 0 && below <= last; ++below) {
            const Assertion& assertion = program_.assertions[below];
            if (assertion.kind != AssertionKind::Assume &&
                std::ranges::all_of(assertion.owes,
                                    [&](const Condition& owed) { return proves_aside(owed); })) {
                standing_.push_back(below);
            }
        }
    }

    bool proves_aside(const Condition& owed) {
        Decision aside(program_, owed, above_, prover_);
        aside.standing_ = standing_;
        aside.use_termination();
        const std::vector<Method> all = aside.methods();
        for (const Method& method : std::span(all).first(std::min(all.size(), most_undecided))) {
            const Attempt tried = aside.attempt(method, standing_, small_share);
            if (tried.is(Outcome::Proved)) {
                const std::vector<FactPtr> used = aside.proof(tried, method).leans_on;
                if (!all_stand(used)) {
                    return false;
                }
                used_aside_.insert(used_aside_.end(), used.begin(), used.end());
                return true;
            }
        }
        return false;
    }

    [[nodiscard]] bool all_stand(const std::vector<FactPtr>& facts) const {
        return std::ranges::all_of(
            facts, [&](const FactPtr& fact) { return prover_.standing(fact) == Outcome::Proved; });
    }

    /// A recurrence that is fed by a loop is defined if that loop always ends.
    void use_termination() {
        if (!has_partial_recurrence()) {
            return;
        }
        for (const std::size_t premise : standing_) {
            for (const Id id : cone_) {
                if (says_it_ends(premise, id)) {
                    refined_ = refined_ ? std::move(refined_) : std::make_unique<Program>(program_);
                    refined_->streams[id].traits.ends = true;
                    terminations_.insert(premise);
                }
            }
        }
        if (refined_) {
            analyse(*refined_);
        }
    }

    /// `x eq x` for each recurrence of the condition's loop that is not plainly total.
    [[nodiscard]] std::vector<Id> definedness() const {
        std::vector<Id> goals;
        for (const Id id : cone_) {
            const Stream& stream = program_[id];
            if (is_partial_recurrence(stream) &&
                stream.depth == program_[condition_.formula].depth) {
                goals.push_back(stream.companion);
            }
        }
        return goals;
    }

    [[nodiscard]] std::vector<Method> methods() const {
        const bool is_quiescent = program_[condition_.formula].traits.quiescent;
        const int least = condition_.given_first && !is_quiescent ? 1 : 0;
        std::vector<Method> all{{{}, least}};
        if (!is_quiescent && least == 0) {
            all.push_back({{}, 1});
        }
        all.push_back({{.broad = true, .opens_loops = true}, least});
        if (!is_quiescent && !definedness().empty()) {
            all.push_back({{.broad = true, .opens_loops = true}, 1, true});
        }
        const auto delays = static_cast<int>(program_.count(cone_, Form::Fby));
        for (int depth = 1; depth <= std::clamp(2 * delays, 16, 128); depth *= 2) {
            const int lookback = is_quiescent ? depth : std::min(depth, 2);
            all.push_back({{true, depth == 1, lookback}, is_quiescent ? 0 : depth});
        }
        return all;
    }

    Attempt with_least_doubt(const Method& method, double share) {
        Attempt best = attempt(method, standing_, share);
        if (best.is(Outcome::Proved) || doubtful_.empty()) {
            return best;
        }
        Premises premises = standing_;
        premises.insert(premises.end(), doubtful_.begin(), doubtful_.end());
        best = attempt(method, premises, share);
        for (std::size_t i = 0; best.is(Outcome::Proved) && i < doubtful_.size(); ++i) {
            Premises fewer = premises;
            std::erase(fewer, doubtful_[i]);
            if (Attempt leaner = attempt(method, fewer, share); leaner.is(Outcome::Proved)) {
                best = std::move(leaner);
                premises = std::move(fewer);
            }
        }
        return best;
    }

    Attempt attempt(const Method& method, const Premises& premises, double share) {
        std::vector<Id> goals = method.with_definedness ? definedness() : std::vector<Id>();
        goals.insert(goals.begin(), condition_.formula);
        const Queries queries(refined_ ? *refined_ : program_, std::move(goals), premises,
                              method.effort);
        try {
            if (method.depth == 0) {
                return ask(queries.directly(), share);
            }
            Attempt step = ask(queries.step(method.depth), share);
            const int given = condition_.given_first && !method.with_definedness ? 1 : 0;
            if (!step.is(Outcome::Proved) || given == method.depth) {
                return step;
            }
            Attempt base = ask(queries.base(given, method.depth), share);
            base.premises.merge(step.premises);
            for (const FactPtr& fact : step.verdict.leans_on) {
                add_once(base.verdict.leans_on, fact);
            }
            base.verdict.by = step.verdict.by;
            base.verdict.cached = base.verdict.cached && step.verdict.cached;
            return base;
        } catch (const logic::LimitExceeded& limit) {
            return {{.notes = {limit.what()}}};
        }
    }

    Attempt ask(Query query, double share) {
        if (query.formula.is(logic::Op::True)) {
            return {{.outcome = Outcome::Proved, .by = "simplifier"}};
        }
        const auto [entry, is_new] = verdicts_.try_emplace(query.formula);
        if (is_new) {
            const Surroundings& file = program_.surroundings;
            entry->second = prover_.attempt({query.formula, file.context, file.facts}, share);
        }
        return {entry->second, std::move(query.premises)};
    }

    std::optional<Verdict> settle(const Attempt& tried, const Method& method) {
        if (tried.is(Outcome::Proved)) {
            const Verdict proved = proof(tried, method);
            // Unproved assertions have been searched for a failing run, but unproved lemmas have
            // not.
            return all_stand(tried.verdict.leans_on) ? proved : refuter_.search().value_or(proved);
        }
        deepest_ = std::max(deepest_, method.depth);
        if (!first_failure_) {
            first_failure_ = tried.verdict;
        }
        const std::vector<obligations::NamedValue>& values = tried.verdict.counterexample;
        if (values.empty() || replayed_.size() == most_replays ||
            std::ranges::count(replayed_, values) > 0) {
            return std::nullopt;
        }
        replayed_.push_back(values);
        return refuter_.replay_from(tried.verdict);
    }

    [[nodiscard]] bool is_true_by_running() const {
        const Stream& goal = program_[condition_.formula];
        if (goal.depth > 0 || !goal.traits.quiescent || program_.count(cone_, Form::Input) > 0) {
            return false;
        }
        const Scenario none;
        return Evaluator(program_, none, refuter_.full_fuel()).at(condition_.formula, 0).is(true);
    }

    /// A stream is defined only if the functions that compute it end, so they count among the
    /// facts.
    [[nodiscard]] Verdict proof(const Attempt& attempt, const Method& method) const {
        Verdict verdict = attempt.verdict;
        std::set<std::size_t> premises = attempt.premises;
        premises.insert(terminations_.begin(), terminations_.end());
        for (const std::size_t premise : premises) {
            if (premise >= above_.size()) {
                std::ranges::for_each(
                    used_aside_, [&](const FactPtr& fact) { add_once(verdict.leans_on, fact); });
            } else if (program_.assertions[premise].kind != AssertionKind::Assume) {
                add_once(verdict.leans_on, above_[premise]);
            }
        }
        const auto called = logic::functions_reached(program_.terms_of(cone_));
        for (const FactPtr& fact : program_.surroundings.facts) {
            if (std::ranges::count(called, fact->function) > 0) {
                add_once(verdict.leans_on, fact);
            }
        }
        if (method.depth > 1) {
            verdict.notes.push_back(fmt::format("by induction over {} steps", method.depth));
        }
        return verdict;
    }

    [[nodiscard]] Verdict failure() const {
        Verdict verdict{.conjunct = first_failure_->conjunct};
        std::vector<std::string> values;
        for (const obligations::NamedValue& named : first_failure_->counterexample) {
            values.push_back(named.name + " = " + named.value);
        }
        if (first_failure_->outcome == Outcome::Refuted) {
            verdict.notes.push_back(
                fmt::format("{}{}{}",
                            condition_.given_first ? "the step from a time t to t+1 breaks"
                                                   : "it does not follow from what stands above it",
                            values.empty() ? "" : " when ", fmt::join(values, ", ")));
            verdict.notes.emplace_back("no run was found in which it fails, so it may be true and "
                                       "need a stronger invariant");
        } else {
            verdict.notes = first_failure_->notes;
        }
        if (deepest_ > 1) {
            verdict.notes.push_back(
                fmt::format("induction over up to {} steps was tried", deepest_));
        }
        add_advice(verdict.notes);
        return verdict;
    }

    void add_advice(std::vector<std::string>& notes) const {
        for (const std::size_t position : refuted_) {
            notes.push_back(fmt::format("`{}` is refuted, so it was not used",
                                        program_.assertions[position].text));
        }
        for (const Id id : cone_) {
            const auto ends_it = [&](std::size_t premise) { return says_it_ends(premise, id); };
            if (program_[id].form == Form::Asa && std::ranges::none_of(standing_, ends_it) &&
                std::ranges::none_of(doubtful_, ends_it)) {
                notes.push_back(fmt::format("the loop at line {} may never end: say above this "
                                            "that it does, with `eventually ... by ...`",
                                            program_[id].place.line));
            }
        }
    }

    const Program& program_;
    const Condition& condition_;
    const std::vector<FactPtr>& above_;
    obligations::Prover& prover_;
    Refuter refuter_;
    std::vector<Id> cone_;
    Premises standing_;
    Premises doubtful_;
    Premises refuted_;
    std::vector<FactPtr> used_aside_;    // by the proofs of the premises from below
    std::unique_ptr<Program> refined_;   // knows which loops end
    std::set<std::size_t> terminations_; // the premises that say so
    std::unordered_map<logic::Term, Verdict> verdicts_;
    std::vector<std::vector<obligations::NamedValue>> replayed_;
    std::optional<Verdict> first_failure_;
    int deepest_ = 0;
};

} // namespace

Verdict decide(const Program& program, const Condition& condition,
               const std::vector<FactPtr>& above, obligations::Prover& prover) {
    try {
        return Decision(program, condition, above, prover).decide();
    } catch (const logic::LimitExceeded& limit) {
        return {.notes = {limit.what()}};
    }
}

} // namespace uriel::engine::lucid
