#include "engine/b/rules/application/rule_book.hpp"

#include "engine/b/rules/application/search.hpp"
#include "logic/limits.hpp"
#include "obligations/prover.hpp"

#include <algorithm>
#include <chrono>
#include <deque>

namespace uriel::engine::b::rules {
namespace {

using obligations::FactPtr;
using obligations::Outcome;
using obligations::Prover;
using obligations::Verdict;
using obligations::sets::Sequent;

constexpr double share_for_a_subgoal = 0.2;

class RuleBook {
public:
    RuleBook(const std::vector<Theory>& theories, const logic::sets::IntegerBounds& bounds)
        : bounds_(bounds) {
        for (const Theory& theory : theories) {
            std::for_each(theory.rbegin(), theory.rend(), [this](const Rule& rule) { add(rule); });
        }
    }

    Verdict close(Prover& prover, const Sequent& sequent, Verdict verdict) const {
        const auto start = std::chrono::steady_clock::now();
        const Solver solver = [&](const Sequent& subgoal) {
            Verdict answer = obligations::sets::decide(prover, subgoal, {share_for_a_subgoal});
            verdict.cached = verdict.cached && (answer.cached || answer.by == "simplifier");
            return answer;
        };
        const auto stands = [&](const FactPtr& fact) {
            return prover.standing(fact) == Outcome::Proved;
        };
        SearchResult result = search(in_order_, sequent, solver, {bounds_, {}});
        if (!std::all_of(result.leans_on.begin(), result.leans_on.end(), stands)) {
            SearchResult sound = search(in_order_, sequent, solver, {bounds_, stands});
            if (sound.closed) {
                result = std::move(sound);
            }
        }
        if (result.closed) {
            verdict = {.outcome = Outcome::Proved,
                       .by = result.leans_on.empty() ? "splitting" : "rules",
                       .leans_on = result.leans_on,
                       .cached = verdict.cached,
                       .seconds = verdict.seconds,
                       .oracles = {"rule application"}};
        }
        verdict.notes.insert(verdict.notes.end(), result.trace.begin(), result.trace.end());
        if (!result.closed) {
            verdict.notes.insert(verdict.notes.end(), left_out_.begin(), left_out_.end());
        }
        verdict.seconds +=
            std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
        return verdict;
    }

private:
    void add(const Rule& rule) {
        try {
            in_order_.push_back(&rules_.emplace_back(rule, bounds_));
        } catch (const Malformed& fault) {
            left_out_.push_back("rule " + rule.name + " was not tried: " + fault.what());
        } catch (const logic::LimitExceeded& limit) {
            left_out_.push_back("rule " + rule.name + " was not tried: " + limit.what());
        }
    }

    logic::sets::IntegerBounds bounds_;
    std::deque<UsableRule> rules_;
    std::vector<const UsableRule*> in_order_;
    std::vector<std::string> left_out_;
};

} // namespace

Fallback fallback_of(const std::vector<Theory>& theories,
                     const logic::sets::IntegerBounds& bounds) {
    if (std::all_of(theories.begin(), theories.end(),
                    [](const Theory& theory) { return theory.empty(); })) {
        return {};
    }
    return [book = std::make_shared<const RuleBook>(theories, bounds)](
               Prover& prover, const Sequent& sequent, Verdict unproved) {
        return book->close(prover, sequent, std::move(unproved));
    };
}

} // namespace uriel::engine::b::rules
