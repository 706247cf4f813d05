#include "engine/inference/solver.hpp"

#include "engine/inference/learning/annotations.hpp"
#include "engine/inference/learning/loop.hpp"
#include "engine/semantics/code/analysis.hpp"
#include "logic/limits.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"
#include "logic/text/printer.hpp"

#include <algorithm>
#include <ranges>
#include <set>

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace uriel::engine::inference {
namespace {

using Numbers = std::set<std::size_t>;

Numbers numbers_in(const Terms& terms) {
    return {std::from_range, holes_in(terms) | std::views::transform(number_of)};
}

struct Group {
    Numbers holes;
    Clauses clauses;
};

std::vector<Group> groups_of(const Clauses& clauses) {
    std::map<std::size_t, std::size_t> leaders;
    std::vector<Numbers> mentioned;
    for (const Clause& clause : clauses) {
        Numbers& own = mentioned.emplace_back(numbers_in({clause.source->formula}));
        own.insert_range(numbers_in(clause.goals));
        Numbers joined;
        for (const std::size_t hole : own) {
            joined.insert(leaders.try_emplace(hole, hole).first->second);
        }
        for (std::size_t& leader : leaders | std::views::values) {
            leader = joined.contains(leader) ? *joined.begin() : leader;
        }
    }
    std::map<std::size_t, Group> groups;
    for (const auto [clause, own] : std::views::zip(clauses, mentioned)) {
        if (!own.empty()) {
            Group& group = groups[leaders.at(*own.begin())];
            group.holes.insert_range(own);
            group.clauses.push_back(clause);
        }
    }
    return {std::from_range, groups | std::views::values};
}

/// A counter's bounds, and what follows the loop with the counter for its limit.
Term textbook_invariant(const Loop& loop) {
    Term guess;
    for (const Counter& counter : loop.counters) {
        if (!counter.start || !counter.limit) {
            continue;
        }
        const auto [low, high] = counter.step > 0 ? std::pair(*counter.start, *counter.limit)
                                                  : std::pair(*counter.limit, *counter.start);
        guess = logic::both(guess, logic::both(logic::at_most(low, counter.variable),
                                               logic::at_most(counter.variable, high)));
        for (const Claim& claim : loop.claims) {
            if (!logic::occurs(counter.variable, claim.goal)) {
                guess = logic::both(
                    guess, logic::substitute(claim.goal, *counter.limit, counter.variable));
            }
        }
    }
    return guess;
}

class GroupSolver {
public:
    GroupSolver(const Group& group, const Problem& problem, const Holes& holes, Budget& budget,
                const Acceptor& accept, Findings& findings)
        : group_(group), problem_(problem), holes_(holes), budget_(budget), accept_(accept),
          findings_(findings) {
        for (const std::size_t hole : group.holes) {
            const Site& site = holes.sites[hole];
            const auto is_within_a_goal = [&](const Clause& clause) {
                return std::ranges::any_of(clause.goals, [&](Term goal) {
                    return !is_hole(goal) && numbers_in({goal}).contains(hole);
                });
            };
            const bool is_conjunct = site.purpose == Purpose::Specification &&
                                     site.term.type() == logic::Type::boolean() &&
                                     std::ranges::none_of(group.clauses, is_within_a_goal);
            (site.purpose == Purpose::Measure ? variants_
             : is_conjunct                    ? conjuncts_
                                              : values_)
                .insert(hole);
        }
    }

    [[nodiscard]] bool has_annotations() const { return values_.size() < group_.holes.size(); }

    /// Whether `auto` made the holes, so that they stand at no line.
    [[nodiscard]] bool is_sketch() const {
        return holes_.sites[*group_.holes.begin()].hole.line == 0;
    }

    void solve(Effort effort) {
        if (values_.empty()) {
            // A claim for which no annotation is found may well be false.
            if (!complete({}) && !findings_.failure && effort == Effort::Search && !is_sketch()) {
                observed(findings_.solution, Aim::Break);
            }
        } else {
            find_values(effort);
        }
        const auto open = std::ranges::find_if(
            group_.holes, [&](std::size_t hole) { return !findings_.solution.contains(hole); });
        if (open != group_.holes.end()) {
            if (budget_.is_spent()) {
                notes_.emplace_back("the search ran out of time; `--timeout` gives it more");
            }
            findings_.notes[*open] = std::move(notes_);
        }
    }

private:
    /// With these for the conjuncts, and without what the variants owe.
    [[nodiscard]] Clauses for_values(const Solution& conjuncts) const {
        Clauses clauses = filled(group_.clauses, holes_, conjuncts);
        for (Clause& clause : clauses) {
            std::erase_if(clause.goals, [&](Term goal) {
                return std::ranges::any_of(
                    numbers_in({goal}), [&](std::size_t hole) { return variants_.contains(hole); });
            });
            // So that each hole has states to be evaluated in, even if no goal is left of it.
            for (const Term occurrence : holes_in(clause.source->formula)) {
                if (values_.contains(number_of(occurrence)) && !conjuncts_.empty() &&
                    !std::ranges::any_of(occurrence.children(), has_hole)) {
                    clause.goals.push_back(logic::equal(occurrence, occurrence));
                }
            }
        }
        return clauses;
    }

    void find_values(Effort effort) {
        const Acceptor finish = [&](const Solution& values) { return complete(values); };
        Solution nothing_more;
        Solution textbook;
        for (const Loop& loop :
             conjuncts_.empty() ? std::vector<Loop>() : loops_of(group_.clauses, holes_)) {
            if (conjuncts_.contains(loop.hole)) {
                nothing_more.emplace(loop.hole, Term());
                textbook.emplace(loop.hole, textbook_invariant(loop));
            }
        }
        const bool is_unannotated = std::ranges::any_of(conjuncts_, [&](std::size_t hole) {
            return holes_.sites[hole].hole.kind == HoleKind::Invariant;
        });
        Synthesis tried = synthesise(for_values(is_unannotated ? textbook : nothing_more), holes_,
                                     budget_, effort, finish);
        if (!tried.is_accepted && !conjuncts_.empty() && effort == Effort::Search && !is_sketch()) {
            Clauses vague = for_values(nothing_more);
            for (Clause& clause : vague) {
                std::erase_if(clause.goals,
                              [](Term goal) { return !goal.is(Op::Eq) || goal[0] != goal[1]; });
            }
            tried.is_accepted =
                synthesise(vague, holes_, budget_, Effort::Guess, finish).is_accepted;
        }
        if (!tried.is_accepted) {
            explain(tried);
        }
    }

    void explain(const Synthesis& tried) {
        notes_ = {"no cheap term came of calculation, nor of a search through small terms"};
        findings_.failure.reset();
        findings_.needs = tried.needs;
        if (!tried.refused.empty()) {
            const auto shown =
                tried.refused | std::views::take(4) |
                std::views::transform([](Term each) { return '`' + logic::to_string(each) + '`'; });
            notes_.push_back(fmt::format("these passed every test, and were not proved: {}",
                                         fmt::join(shown, ", ")));
        }
        if (!tried.needs.empty()) {
            static constexpr auto usual = std::to_array<std::string_view>({"t", "u", "v"});
            const Term kept = tried.needs[0].kept;
            const Term variable =
                logic::variable(new_name(holes_.sites[*values_.begin()].scope, usual), kept.type());
            notes_.push_back(fmt::format(
                "a new variable is needed, which keeps the invariant `{}`",
                logic::to_string(logic::make(kept.type() == logic::Type() ? Op::Iff : Op::Eq,
                                             {variable, kept}))));
        }
    }

    /// Adds the annotations that these values call for.
    bool complete(const Solution& values) {
        Solution all = findings_.solution;
        all.insert_range(values);
        if (!std::ranges::all_of(values_, [&](std::size_t hole) { return all.contains(hole); })) {
            return false;
        }
        if (has_annotations()) {
            const std::optional<Observations> seen =
                observed(all, is_sketch() ? Aim::Screen : Aim::Sample);
            Annotations found = seen ? infer_annotations(clauses_given(all), holes_, *seen, budget_)
                                     : Annotations();
            notes_ = seen ? std::move(found.notes) : notes_;
            const std::size_t wanted = conjuncts_.size() + variants_.size();
            if (found.solution.empty() || (!values_.empty() && found.solution.size() < wanted)) {
                return false;
            }
            all.insert_range(found.solution);
        }
        if (!accept_(all)) {
            for (const auto& [hole, term] : all) {
                notes_.push_back(fmt::format("`{}` was guessed for line {}, and not proved",
                                             logic::to_string(term), holes_.sites[hole].hole.line));
            }
            return false;
        }
        findings_.solution = std::move(all);
        return true;
    }

    [[nodiscard]] Clauses clauses_given(const Solution& solution) const {
        if (values_.empty()) {
            return group_.clauses;
        }
        std::vector<obligations::ObligationPtr> owed = problem_.restated(solution);
        std::erase_if(owed, [&](const auto& each) {
            return !std::ranges::includes(group_.holes, numbers_in({each->formula}));
        });
        return clauses_of(owed);
    }

    /// Nothing when a run shows that no annotation can do.
    std::optional<Observations> observed(const Solution& values, Aim aim) {
        Observations seen;
        for (semantics::Contract contract : problem_.contracts) {
            contract.code = filled(contract.code, holes_, values);
            if (std::ranges::none_of(
                    numbers_in(semantics::terms_in(contract.code)),
                    [&](std::size_t hole) { return group_.holes.contains(hole); })) {
                continue;
            }
            observe(contract, holes_, budget_, seen, aim);
            if (seen.failure) {
                findings_.failure.emplace(contract, *seen.failure);
            }
            if (seen.failure || !seen.hopeless.empty()) {
                notes_ = {seen.failure ? "the code is wrong in a run" : seen.hopeless};
                return std::nullopt;
            }
        }
        return seen;
    }

    const Group& group_;
    const Problem& problem_;
    const Holes& holes_;
    Budget& budget_;
    const Acceptor& accept_;
    Findings& findings_;
    Numbers values_;
    Numbers conjuncts_;
    Numbers variants_;
    std::vector<std::string> notes_;
};

} // namespace

Findings solve(const Problem& problem, const Holes& holes, Budget& budget, Effort effort,
               const Acceptor& accept) {
    Findings findings;
    const std::vector<Group> groups = groups_of(clauses_of(problem.owed));
    for (const bool runs_code : {false, true}) {
        for (const Group& group : groups) {
            GroupSolver solver(group, problem, holes, budget, accept, findings);
            // A sketch is of no use in part.
            if (solver.has_annotations() == runs_code &&
                (findings.notes.empty() || !solver.is_sketch())) {
                try {
                    solver.solve(effort);
                } catch (const logic::LimitExceeded& limit) {
                    findings.notes[*group.holes.begin()] = {
                        std::string("the search was given up: ") + limit.what()};
                }
            }
        }
    }
    return findings;
}

} // namespace uriel::engine::inference
