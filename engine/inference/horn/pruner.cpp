#include "engine/inference/horn/pruner.hpp"

#include "engine/inference/problem/wording.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/dispatch/dispatcher.hpp"

#include <algorithm>
#include <climits>
#include <ranges>

namespace uriel::engine::inference {
namespace {

using smt::Status;

bool is_probed(Term term) {
    return term.type() == logic::Type::integer() || term.type() == logic::Type::boolean();
}

/// Whether a model of some instances says all that there is to say of it.
bool is_scalar_formula(Term formula) {
    return !is_opaque(formula) && !logic::any_subterm(formula, [](Term part) {
        return part.is_binder() || part.is(Op::Apply) || !part.type().is_scalar();
    });
}

std::set<std::size_t> united(std::set<std::size_t> some, const std::set<std::size_t>& others) {
    some.insert_range(others);
    return some;
}

} // namespace

class Pruner::Model {
public:
    Model(const Terms& probes, const smt::Answer& answer) {
        for (const auto [probe, value] : std::views::zip(probes, answer.values)) {
            if (value) {
                values_.emplace(probe, *value);
            }
        }
    }
    [[nodiscard]] const Valuation& values() const { return values_; }
    [[nodiscard]] bool denies(Term probe) const {
        const auto found = values_.find(probe);
        return found != values_.end() && !found->second.truth();
    }
    [[nodiscard]] Cubes::Point point(Pruner& pruner, Term occurrence) const {
        const Site& site = pruner.holes_.sites[number_of(occurrence)];
        Cubes::Point truths;
        for (const Term atom : pruner.cubes_.at(number_of(occurrence)).atoms()) {
            truths.push_back(
                !denies(pruner.grounder_.ground(at_occurrence(atom, site, occurrence))));
        }
        return truths;
    }

private:
    Valuation values_;
};

void Pruner::offer(std::size_t hole, const Candidate& candidate) {
    guesses_.push_back({candidate, hole});
}

void Pruner::abstract(std::size_t hole, Cubes cubes) {
    cubes_.insert_or_assign(hole, std::move(cubes));
}

Term Pruner::at(std::size_t guess, Term occurrence) {
    const auto [known, is_new] = instances_[occurrence].try_emplace(guess);
    if (is_new) {
        known->second =
            at_occurrence(guesses_[guess].formula, holes_.sites[guesses_[guess].hole], occurrence);
    }
    return known->second;
}

Pruner::Tasks Pruner::tasks_of(std::size_t rule, const Chosen& guesses) {
    Tasks tasks;
    for (const Term goal : rules_[rule].goals) {
        tasks.push_back({goal});
    }
    for (const Term head : rules_[rule].heads) {
        const std::size_t hole = number_of(head);
        for (const std::size_t guess : guesses) {
            if (guesses_[guess].hole == hole) {
                tasks.push_back({at(guess, head), guess});
            }
        }
    }
    return tasks;
}

/// The candidates that the goals rest on, directly or not, as far as they are proved.
Pruner::Chosen Pruner::needed() {
    Chosen reached;
    for (std::size_t before = SIZE_MAX; before != reached.size();) {
        before = reached.size();
        for (std::size_t rule = rules_.size(); rule-- > 0;) {
            for (const Task& task : tasks_of(rule, reached)) {
                if (const auto reason = reasons_[rule].find(task.formula);
                    reason != reasons_[rule].end()) {
                    reached.insert_range(reason->second.guesses);
                }
            }
        }
    }
    return reached;
}

/// Those of the rule's premises that cost no more, and are not among the `wanted`.
Pruner::Chosen Pruner::on_offer(std::size_t rule, const Chosen& wanted, int most_cost) const {
    Chosen offered;
    for (const Premise& premise : rules_[rule].premises) {
        const int surcharge = premise.is_stale ? plausible_cost : 0;
        for (std::size_t guess = 0; guess < guesses_.size(); ++guess) {
            const Guess& each = guesses_[guess];
            if (each.hole == premise.hole && each.is_alive && each.cost + surcharge <= most_cost &&
                !wanted.contains(guess)) {
                offered.insert(guess);
            }
        }
    }
    return offered;
}

std::vector<std::size_t> Pruner::dearest_first(const Chosen& guesses) const {
    std::vector<std::size_t> order(guesses.rbegin(), guesses.rend());
    std::ranges::stable_sort(order, std::greater(), [&](std::size_t guess) {
        return std::pair(guesses_[guess].cost, guesses_[guess].formula.size());
    });
    return order;
}

smt::Answer Pruner::ask(std::size_t rule, const Tasks& tasks, const Chosen& given,
                        const Chosen& tracked, const Terms& probes) {
    constexpr std::uint32_t effort = 150;
    // Z3 does not count all its work on products. A query that tracks nothing is mostly one more
    // try at a shorter proof, and is not worth waiting for.
    const double most_seconds = tracked.empty() && probes.empty() ? 0.4 : 1.5;
    const auto assumed = [&](std::size_t guess) {
        Term all;
        for (const Premise& premise : rules_[rule].premises) {
            if (premise.hole == guesses_[guess].hole) {
                all = logic::both(
                    all,
                    logic::implies(premise.when, grounder_.ground(at(guess, premise.occurrence))));
            }
        }
        return all;
    };
    Term goal;
    for (const Task& task : tasks) {
        goal = logic::both(goal, grounder_.ground(task.formula, false));
    }
    smt::Query query{{logic::negation(goal), grounder_.ground(rules_[rule].known)}, {}, probes};
    query.assertions.append_range(given | std::views::transform(assumed));
    std::erase(query.assertions, Term());
    query.tracked.append_range(tracked | std::views::transform(assumed));
    Terms all = query.assertions;
    all.append_range(query.tracked);
    const Grounder::Support support = grounder_.support_of(all);
    query.assertions.append_range(support.facts);
    using enum smt::Method;
    const std::vector<smt::Attempt> attempts =
        support.is_linear
            ? std::vector<smt::Attempt>{{Z3Linear, 4 * effort}}
            : std::vector<smt::Attempt>{{Z3Simplex, effort / 3}, {Z3Matching, effort / 3}};
    if (budget_.is_spent()) {
        return {};
    }
    return budget_.prover().decide(obligations::FirstOrderQuery{
        std::move(query), attempts, std::min(most_seconds, budget_.seconds_left())});
}

obligations::Obligation Pruner::claim(std::size_t rule, const Task& task, const Chosen& given) {
    logic::Substitution meanings;
    for (const Premise& premise : rules_[rule].premises) {
        Term& meaning = meanings[premise.occurrence];
        for (const std::size_t guess : given) {
            if (guesses_[guess].hole == premise.hole) {
                meaning = logic::both(meaning, at(guess, premise.occurrence));
            }
        }
    }
    const Clause& clause = rules_[rule].clause;
    return clause.claim(logic::implies(
        logic::substitute(logic::conjunction(clause.hypotheses), meanings), task.formula));
}

bool Pruner::establish(const Clauses& clauses) {
    const std::size_t before = rules_.size();
    for (const Clause& clause : clauses) {
        rules_.emplace_back(clause);
    }
    reasons_.resize(rules_.size());
    for (bool is_alive = true; is_alive && !budget_.is_spent();) {
        const Chosen wanted = needed();
        Tasks open;
        std::size_t rule = rules_.size();
        while (open.empty() && rule-- > 0) {
            open = tasks_of(rule, wanted);
            std::erase_if(open,
                          [&](const Task& task) { return reasons_[rule].contains(task.formula); });
        }
        if (open.empty()) {
            solution_ = wanted;
            return true;
        }
        is_alive = settle(rule, open, wanted);
    }
    rules_.erase(rules_.begin() + static_cast<std::ptrdiff_t>(before), rules_.end());
    reasons_.resize(before);
    return false;
}

/// Proves some of the tasks, or drops or adds a candidate. False when a goal cannot be had.
bool Pruner::settle(std::size_t rule, const Tasks& tasks, const Chosen& wanted) {
    const Chosen all = on_offer(rule, wanted, INT_MAX);
    std::optional<std::size_t> offered_before;
    for (const int most_cost :
         {-1, obvious_cost, (obvious_cost + likely_cost) / 2, likely_cost, plausible_cost}) {
        const Chosen offered = on_offer(rule, wanted, most_cost);
        if (offered.size() == all.size() ||
            offered.size() == std::exchange(offered_before, offered.size())) {
            continue;
        }
        if (const smt::Answer answer = ask(rule, tasks, wanted, offered);
            answer.status == Status::Unsat) {
            const std::vector<std::size_t> listed(offered.begin(), offered.end());
            accept(rule, tasks, wanted,
                   {std::from_range,
                    answer.core | std::views::transform([&](std::size_t i) { return listed[i]; })});
            return true;
        }
    }
    const Terms probes = probes_for(rule, tasks);
    const smt::Answer answer = ask(rule, tasks, wanted, all, probes);
    if (answer.status == Status::Unsat) {
        const std::vector<std::size_t> listed(all.begin(), all.end());
        accept(rule, tasks, wanted,
               {std::from_range,
                answer.core | std::views::transform([&](std::size_t i) { return listed[i]; })});
        return true;
    }
    const Model model(probes, answer);
    const auto is_denied = [&](const Task& task) {
        return model.denies(grounder_.ground(task.formula, false));
    };
    if (std::ranges::any_of(tasks, is_denied)) {
        return rules_out(model, rule) ||
               learn_from(model, rule, {std::from_range, tasks | std::views::filter(is_denied)},
                          wanted);
    }
    if (tasks.size() == 1) {
        return last_chance(rule, tasks[0], wanted, true);
    }
    return std::ranges::all_of(tasks, [&](const Task& task) {
        const bool is_stale = std::ranges::any_of(
            wanted, [&](std::size_t guess) { return !guesses_[guess].is_alive; });
        return is_stale || settle(rule, {task}, wanted);
    });
}

/// Records a proof from what is wanted anyway, and as few of the `extra` as will do.
void Pruner::accept(std::size_t rule, const Tasks& tasks, const Chosen& given, Chosen extra) {
    // The bounds of the counters often let something dearer go.
    if (!extra.empty() && guesses_[dearest_first(extra).front()].cost > obvious_cost) {
        extra.insert_range(on_offer(rule, given, counter_cost));
    }
    for (const std::size_t guess : dearest_first(extra)) {
        extra.erase(guess);
        if (extra.empty() || ask(rule, tasks, united(given, extra)).status != Status::Unsat) {
            extra.insert(guess);
        }
    }
    for (const std::size_t guess : given) {
        if (std::ranges::contains(rules_[rule].premises, guesses_[guess].hole, &Premise::hole)) {
            extra.insert(guess);
        }
    }
    for (const Task& task : tasks) {
        reasons_[rule].insert_or_assign(task.formula, Reason{extra});
    }
}

Terms Pruner::probes_for(std::size_t rule, const Tasks& tasks) {
    Terms probes;
    std::unordered_set<Term> seen;
    const auto probe = [&](Term term) {
        if (seen.insert(term).second) {
            probes.push_back(term);
        }
    };
    for (const Task& task : tasks) {
        probe(grounder_.ground(task.formula, false));
    }
    for (const Term head : rules_[rule].heads) {
        for (std::size_t guess = 0; guess < guesses_.size(); ++guess) {
            const Guess& each = guesses_[guess];
            if (each.is_alive && each.hole == number_of(head) &&
                is_scalar_formula(at(guess, head))) {
                probe(grounder_.ground(at(guess, head), false));
            }
        }
        Terms parts(head.children().begin(), head.children().end());
        parts.append_range(logic::free_names(rules_[rule].known));
        for (const Term part : parts) {
            if (is_probed(part) && is_scalar_formula(part)) {
                probe(part);
            }
        }
    }
    Terms occurrences = rules_[rule].heads;
    occurrences.append_range(rules_[rule].premises | std::views::transform(&Premise::occurrence));
    for (const Term occurrence : occurrences) {
        const auto cubes = cubes_.find(number_of(occurrence));
        for (const Term atom : cubes == cubes_.end() ? Terms() : cubes->second.atoms()) {
            probe(grounder_.ground(at_occurrence(atom, holes_.sites[cubes->first], occurrence)));
        }
    }
    return probes;
}

bool Pruner::rules_out(const Model& model, std::size_t rule) {
    for (const Premise& premise : rules_[rule].premises | std::views::reverse) {
        const auto cubes = cubes_.find(premise.hole);
        const std::optional<Term> clause =
            cubes == cubes_.end() ? std::nullopt
                                  : cubes->second.excluding(model.point(*this, premise.occurrence));
        const auto is_it = [&](const Guess& each) {
            return each.hole == premise.hole && each.formula == clause;
        };
        if (clause && std::ranges::none_of(guesses_, is_it)) {
            offer(premise.hole, {*clause, likely_cost});
            return true;
        }
    }
    return false;
}

/// The model meets every candidate, so the state that it leads to must be let in.
bool Pruner::learn_from(const Model& model, std::size_t rule, const Tasks& tasks,
                        const Chosen& wanted) {
    const bool is_doubtful = is_opaque(rules_[rule].known);
    for (const Term head : is_doubtful ? Terms() : rules_[rule].heads) {
        const std::size_t hole = number_of(head);
        for (std::size_t guess = 0; guess < guesses_.size(); ++guess) {
            if (guesses_[guess].hole == hole && guesses_[guess].is_alive &&
                is_scalar_formula(at(guess, head)) &&
                model.denies(grounder_.ground(at(guess, head), false))) {
                drop(guess);
            }
        }
        Valuation& state = counterexamples[hole].emplace_back(model.values());
        std::erase_if(state, [](const auto& entry) { return !entry.first.is(Op::Constant); });
        for (const auto [parameter, argument] :
             std::views::zip(holes_.sites[hole].term.children(), head.children())) {
            if (model.values().contains(argument)) {
                state.emplace(parameter, model.values().at(argument));
            }
        }
        if (const auto cubes = cubes_.find(hole); cubes != cubes_.end()) {
            cubes->second.admit(model.point(*this, head));
        }
    }
    const Task& first = tasks.front();
    return (first.guess && !guesses_[*first.guess].is_alive) ||
           last_chance(rule, first, wanted,
                       is_doubtful || is_opaque(first.formula) ||
                           (!first.guess && !cubes_.empty() && !is_scalar_formula(first.formula)));
}

bool Pruner::last_chance(std::size_t rule, const Task& task, const Chosen& wanted,
                         bool is_doubtful) {
    if (is_doubtful && by_prover(rule, task, wanted)) {
        return true;
    }
    if (task.guess) {
        drop(*task.guess);
    } else {
        obstacle = task.formula;
    }
    return task.guess.has_value();
}

bool Pruner::by_prover(std::size_t rule, const Task& task, const Chosen& wanted) {
    constexpr std::size_t most_offered = 14;
    Chosen given = wanted;
    std::erase_if(given, [&](std::size_t guess) { return !guesses_[guess].is_alive; });
    std::vector<std::size_t> extra = dearest_first(on_offer(rule, wanted, likely_cost));
    extra.erase(extra.begin(),
                extra.end() - static_cast<std::ptrdiff_t>(std::min(extra.size(), most_offered)));
    const auto proves = [&](const Chosen& guesses, bool is_hard) {
        const obligations::Obligation guess = claim(rule, task, guesses);
        return is_hard ? budget_.attempt(guess).outcome == obligations::Outcome::Proved
                       : budget_.glance(guess);
    };
    const bool is_worth_it = !task.guess || guesses_[*task.guess].cost <= likely_cost;
    for (const bool is_hard : {false, true}) {
        if (is_hard && !is_worth_it) {
            break;
        }
        Chosen all = given;
        if (!proves(all, is_hard)) {
            all.insert_range(extra);
            if (!proves(all, is_hard)) {
                continue;
            }
            const double reserve = budget_.seconds_left() * 0.75;
            for (const std::size_t guess : extra) {
                if (all.erase(guess); budget_.seconds_left() < reserve || !proves(all, is_hard)) {
                    all.insert(guess);
                }
            }
        }
        reasons_[rule].insert_or_assign(task.formula, Reason{all, true});
        return true;
    }
    return false;
}

void Pruner::drop(std::size_t guess) {
    guesses_[guess].is_alive = false;
    for (auto& reasons : reasons_) {
        std::erase_if(reasons,
                      [&](const auto& entry) { return entry.second.guesses.contains(guess); });
    }
}

void Pruner::shrink() {
    solution_ = needed();
    for (const std::size_t guess : dearest_first(solution_)) {
        if (!budget_.is_spent() && does_without(guess, solution_)) {
            solution_.erase(guess);
        }
    }
}

bool Pruner::does_without(std::size_t guess, Chosen others) {
    others.erase(guess);
    for (std::size_t rule = 0; rule < rules_.size(); ++rule) {
        if (!std::ranges::contains(rules_[rule].premises, guesses_[guess].hole, &Premise::hole)) {
            continue;
        }
        Tasks easy;
        for (const Task& task : tasks_of(rule, others)) {
            if (!reasons_[rule][task.formula].needs_prover) {
                easy.push_back(task);
            } else if (!budget_.glance(claim(rule, task, others))) {
                return false;
            }
        }
        if (!easy.empty() && ask(rule, easy, others).status != Status::Unsat) {
            return false;
        }
    }
    return true;
}

Term Pruner::invariant(std::size_t hole) const {
    Terms conjuncts;
    for (const std::size_t guess : solution_) {
        if (guesses_[guess].hole == hole) {
            conjuncts.push_back(guesses_[guess].formula);
        }
    }
    return arranged(std::move(conjuncts));
}

} // namespace uriel::engine::inference
