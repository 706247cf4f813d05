#include "engine/inference/calculation/synthesis.hpp"

#include "engine/inference/calculation/gap.hpp"
#include "logic/terms/build.hpp"

#include <algorithm>
#include <deque>
#include <ranges>
#include <set>

namespace uriel::engine::inference {
namespace {

/// Fills one hole at a time, and backtracks. A counterexample to a solution starts it all again.
class Synthesiser {
public:
    Synthesiser(const Clauses& clauses, const Holes& holes, Budget& budget, Effort effort,
                const Acceptor& accept)
        : holes_(holes), budget_(budget), effort_(effort), accept_(accept),
          offers_left_(effort == Effort::Guess ? 400 : 10) {
        const Terms constants = constants_in(clauses);
        for (const Clause& clause : clauses) {
            Terms all = clause.hypotheses;
            all.append_range(clause.goals);
            const Terms occurrences = holes_in(all);
            if (occurrences.empty()) {
                continue;
            }
            open_.insert_range(occurrences | std::views::transform(number_of));
            Situation& situation = situations_.emplace_back(
                clause, holes.sites[number_of(occurrences.back())].scope, constants, budget);
            for (const Term goal : clause.goals) {
                constraints_.push_back(
                    {&situation, logic::implies(logic::conjunction(situation.open), goal)});
            }
        }
    }

    Synthesis finish() {
        do {
            gaps_.clear();
            has_new_state_ = false;
            result_.is_accepted = extend({});
        } while (has_new_state_ && offers_left_ > 0);
        return std::move(result_);
    }

private:
    struct Choice {
        std::size_t hole = 0;
        Gap* gap = nullptr;
        std::vector<Constraint> own;
        Terms calculated;
    };

    [[nodiscard]] bool must_stop() const {
        return has_new_state_ || offers_left_ <= 0 || budget_.is_spent();
    }

    Choice choice_for(std::size_t hole, const std::vector<Constraint>& constraints,
                      const Solution& solution) {
        Choice choice{hole};
        std::vector<Constraint> mentions;
        Terms key{holes_.sites[hole].term};
        for (const Constraint& each : constraints) {
            const Terms occurrences = holes_in(each.formula);
            const auto count = std::ranges::count(occurrences, hole, number_of);
            if (count > 0) {
                mentions.push_back(each);
                key.push_back(each.situation->open.empty() ? Term() : each.formula);
                key.append_range(occurrences | std::views::filter([&](Term other) {
                                     return number_of(other) == hole;
                                 }));
            }
            if (count > 0 && count == std::ssize(occurrences)) {
                choice.own.push_back(each);
            }
        }
        Terms hints(std::from_range, solution | std::views::values);
        std::erase_if(hints, [](Term each) { return each.size() <= 3; });
        key.append_range(hints);
        choice.gap = &gaps_.try_emplace(key, holes_.sites[hole], mentions, hints).first->second;
        choice.gap->require(choice.own);
        choice.calculated = choice.gap->calculated();
        return choice;
    }

    /// One that can be calculated; else one that has constraints of its own.
    Choice next_choice(const Solution& solution) {
        std::vector<Constraint> constraints = constraints_;
        for (Constraint& each : constraints) {
            each.formula = filled(each.formula, holes_, solution);
        }
        std::optional<Choice> best;
        for (const std::size_t hole : open_) {
            if (solution.contains(hole)) {
                continue;
            }
            Choice choice = choice_for(hole, constraints, solution);
            if (!choice.calculated.empty()) {
                return choice;
            }
            result_.needs = result_.needs.empty() ? choice.gap->needs : result_.needs;
            if (!best || (best->own.empty() && !choice.own.empty())) {
                best = std::move(choice);
            }
        }
        return *best;
    }

    bool extend(const Solution& solution) {
        if (solution.size() == open_.size()) {
            return offer(solution);
        }
        const Choice choice = next_choice(solution);
        Terms tried;
        const auto take = [&](const Terms& terms) {
            return std::ranges::any_of(terms, [&](Term term) {
                Solution more = solution;
                more.emplace(choice.hole, term);
                return !must_stop() && !std::ranges::contains(tried, term) &&
                       (tried.push_back(term), extend(more));
            });
        };
        const bool is_last = solution.size() + 1 == open_.size();
        const std::size_t most = effort_ == Effort::Guess ? 400
                                 : is_last                ? 3
                                 : choice.own.empty()     ? 80
                                                          : 8;
        // Only the first guess at the other holes is worth a long search for this one.
        const bool searches = effort_ == Effort::Search && long_searches_ < 3;
        if (take(choice.calculated) || (!must_stop() && take(choice.gap->enumerated(3, most)))) {
            return true;
        }
        if (!searches || must_stop() || (!tried.empty() && !is_last)) {
            return false;
        }
        ++long_searches_;
        return take(choice.gap->enumerated(5, 2)) ||
               (!must_stop() && take(choice.gap->conditional()
                                         .transform([](Term each) { return Terms{each}; })
                                         .value_or(Terms()))) ||
               (!must_stop() && take(choice.gap->enumerated(7, 2)));
    }

    bool offer(const Solution& solution) {
        if (!offered_.insert(solution).second) {
            return false;
        }
        --offers_left_;
        if (accept_(solution)) {
            return true;
        }
        result_.refused.append_range(solution | std::views::values);
        for (Situation& situation :
             situations_ | std::views::take(effort_ == Effort::Guess ? 0 : situations_.size())) {
            const Term claim = logic::implies(logic::conjunction(situation.clause.hypotheses),
                                              logic::conjunction(situation.clause.goals));
            const obligations::Verdict& verdict =
                budget_.attempt(situation.clause.claim(filled(claim, holes_, solution)));
            if (verdict.outcome == obligations::Outcome::Refuted && situation.admit(verdict)) {
                has_new_state_ = true;
                long_searches_ = 0;
                break;
            }
        }
        return false;
    }

    const Holes& holes_;
    Budget& budget_;
    Effort effort_;
    const Acceptor& accept_;
    int offers_left_;
    std::deque<Situation> situations_;
    std::vector<Constraint> constraints_;
    std::set<std::size_t> open_;
    std::map<Terms, Gap> gaps_; // by the hole, its occurrences and its hints
    std::set<Solution> offered_;
    int long_searches_ = 0;
    bool has_new_state_ = false;
    Synthesis result_;
};

} // namespace

Synthesis synthesise(const Clauses& clauses, const Holes& holes, Budget& budget, Effort effort,
                     const Acceptor& accept) {
    return Synthesiser(clauses, holes, budget, effort, accept).finish();
}

} // namespace uriel::engine::inference
