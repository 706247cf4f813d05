#include "engine/inference/learning/loop.hpp"

#include "engine/program/names.hpp"
#include "logic/terms/notation.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/normal/interval_fold.hpp"

#include <algorithm>
#include <ranges>

namespace uriel::engine::inference {
namespace {

Terms seen_through(const View& view, const Terms& terms) {
    Terms seen;
    for (const Term term : terms) {
        if (const std::optional<Term> said = view(term)) {
            add_once(seen, *said);
        }
    }
    return seen;
}

std::optional<Term> limit_in(Term condition, const Counter& counter, const Loop& loop) {
    const Term test = condition.is(Op::Not) ? opposite(condition[0]) : condition;
    const std::optional<Term> edge =
        compares_numbers(test) && !test.is(Op::Eq)
            ? obligations::solve_for(counter.variable, test[0], test[1])
            : std::nullopt;
    if (!edge || loop.varies(*edge)) {
        return std::nullopt;
    }
    const int slope =
        difference_of(test).coefficient({counter.variable}).sign() * counter.step.sign();
    const bool rises_to_it = test.is(Op::Lt) || test.is(Op::Le) ? slope > 0 : slope < 0;
    if (!test.is(Op::Ne) && !rises_to_it) {
        return std::nullopt;
    }
    const bool includes_it = test.is(Op::Le) || test.is(Op::Ge);
    return written(Polynomial::of(*edge) +
                   Polynomial(Number(includes_it ? counter.step.sign() : 0)));
}

class LoopReader {
public:
    LoopReader(const Clauses& clauses, const Holes& holes) : clauses_(clauses), holes_(holes) {
        Terms all;
        for (const Clause& clause : clauses) {
            all.append_range(clause.hypotheses);
            all.append_range(clause.goals);
            premises_.push_back(holes_in(clause.hypotheses));
        }
        for (const Term occurrence : holes_in(all)) {
            const std::size_t hole = number_of(occurrence);
            loops_.try_emplace(hole, Loop{&holes.sites[hole], hole});
        }
        constants_ = constants_in(clauses);
    }

    std::vector<Loop> read() {
        std::vector<Loop> all;
        for (Loop& loop : loops_ | std::views::values) {
            read_turns(loop);
            read_entry_and_claims(loop);
            for (const Term variable : loop.changed) {
                read_counter(variable, loop);
            }
        }
        while (spread_liveness()) {
        }
        for (Loop& loop : loops_ | std::views::values) {
            choose_names(loop);
            all.push_back(std::move(loop));
        }
        return all;
    }

private:
    static std::optional<Term> last_of(const Terms& occurrences, const Loop& loop) {
        const auto found = std::ranges::find_last(occurrences, loop.hole, number_of);
        return found.empty() ? std::nullopt : std::optional(found.front());
    }

    /// The occurrences before and after a turn, if the clause is about one.
    [[nodiscard]] std::optional<std::pair<Term, Term>> turn_in(std::size_t clause,
                                                               const Loop& loop) const {
        for (const Term goal : clauses_[clause].goals) {
            if (goal.is(Op::Lt) && goal[0].is(Op::Symbol) && last_of(holes_in(goal[1]), loop)) {
                return std::pair(goal[1], goal[0]);
            }
            const std::optional<Term> before = last_of(premises_[clause], loop);
            if (before && is_hole(goal) && number_of(goal) == loop.hole) {
                return std::pair(*before, goal);
            }
        }
        return std::nullopt;
    }

    /// In a triple, what stands before a loop's own occurrence is about earlier states.
    [[nodiscard]] Terms conditions_in(std::size_t clause, Term occurrence) const {
        const Terms& all = clauses_[clause].hypotheses;
        const auto own = std::ranges::find(all, occurrence);
        return {own == all.end() || premises_[clause].size() == 1 ? all.begin() : own, all.end()};
    }

    /// The conditions of the alternations that lie between one loop and the last.
    [[nodiscard]] Terms branches_before(std::size_t clause) const {
        const Terms& all = clauses_[clause].hypotheses;
        const auto first = std::ranges::find_if(all, is_hole);
        const auto last = std::ranges::find(all, premises_[clause].back());
        Terms found;
        for (auto each = first; last != all.end() && each < last; ++each) {
            if (!is_hole(*each) && !is_hole(each[-1]) && !each->is_quantifier()) {
                found.push_back(*each);
            }
        }
        return found;
    }

    void read_turns(Loop& loop) const {
        for (std::size_t clause = 0; clause < clauses_.size(); ++clause) {
            const auto ends = turn_in(clause, loop);
            if (!ends) {
                continue;
            }
            const auto [before, after] = *ends;
            loop.is_bounded_after =
                after.type().is_numeric() &&
                is_among(logic::at_most(logic::numeral(0), after), clauses_[clause].goals);
            const View view(*loop.site, before);
            Turn& turn = loop.turns.emplace_back(seen_through(view, conditions_in(clause, before)));
            for (std::size_t i = 0; i < before.children().size(); ++i) {
                if (after[i] != before[i]) {
                    add_once(loop.changed, loop.site->term[i]);
                    if (const std::optional<Term> value = view(after[i])) {
                        turn.updates.emplace_back(loop.site->term[i], *value);
                    }
                }
            }
        }
        if (loop.turns.empty()) {
            loop.changed.assign_range(loop.site->term.children());
            return;
        }
        loop.guard = loop.turns[0].conditions;
        std::erase_if(loop.guard, [&](Term each) {
            return std::ranges::any_of(
                loop.turns, [&](const Turn& turn) { return !is_among(each, turn.conditions); });
        });
        for (Turn& turn : loop.turns) {
            std::erase_if(turn.conditions, [&](Term each) { return is_among(each, loop.guard); });
        }
    }

    void read_entry(const Clause& clause, Term occurrence, Loop& loop) const {
        for (const Term fact : seen_through(View(*loop.site, occurrence), clause.hypotheses)) {
            add_once(loop.given, fact);
        }
        const Terms& parameters = loop.changed;
        for (std::size_t i = 0; i < occurrence.children().size(); ++i) {
            const Term variable = loop.site->term[i];
            const View fixed(*loop.site, occurrence,
                             loop.turns.empty() ? Terms{variable} : parameters);
            const std::optional<Term> value =
                is_among(variable, parameters) ? fixed(occurrence[i]) : std::nullopt;
            if (value && !std::ranges::contains(loop.entry, std::pair(variable, *value))) {
                loop.entry.emplace_back(variable, *value);
            }
        }
    }

    void read_entry_and_claims(Loop& loop) const {
        for (std::size_t clause = 0; clause < clauses_.size(); ++clause) {
            const Terms& premises = premises_[clause];
            const Terms& goals = clauses_[clause].goals;
            for (const Term goal : last_of(premises, loop) ? Terms() : goals) {
                if (is_hole(goal) && number_of(goal) == loop.hole) {
                    read_entry(clauses_[clause], goal, loop);
                }
            }
            if (premises.empty() || number_of(premises.back()) != loop.hole) {
                continue;
            }
            const View view(*loop.site, premises.back());
            Terms conditions = seen_through(view, conditions_in(clause, premises.back()));
            std::erase_if(conditions, [&](Term each) { return is_among(each, loop.guard); });
            std::ranges::transform(conditions, conditions.begin(), normalised);
            for (const Term goal : seen_through(view, goals)) {
                if (!compares_numbers(goal) || !difference_of(goal).as_number()) {
                    loop.claims.push_back({conditions, goal});
                    for (const Term branch : seen_through(view, branches_before(clause))) {
                        loop.claims.emplace_back(conditions, goal)
                            .conditions.push_back(normalised(branch));
                    }
                }
            }
        }
    }

    static void read_counter(Term variable, Loop& loop) {
        Counter counter{variable};
        for (const Turn& turn :
             variable.type() == logic::Type::integer() ? loop.turns : std::vector<Turn>()) {
            const auto update =
                std::ranges::find(turn.updates, variable, &std::pair<Term, Term>::first);
            const std::optional<Number> step =
                update == turn.updates.end()
                    ? Number()
                    : difference_of(logic::equal(update->second, variable)).as_number();
            if (!step || step->sign() * counter.step.sign() < 0) {
                return;
            }
            counter.is_steady = counter.is_steady && !step->is_zero() &&
                                (counter.step.is_zero() || *step == counter.step);
            counter.step = step->is_zero() ? counter.step : *step;
        }
        if (counter.step.is_zero()) {
            return;
        }
        for (const auto& [name, value] : loop.entry) {
            counter.start = name == variable && !counter.start ? value : counter.start;
        }
        // A written invariant comes before the guard.
        for (const Term condition : loop.guard | std::views::reverse) {
            counter.limit = counter.limit ? counter.limit : limit_in(condition, counter, loop);
        }
        loop.counters.push_back(counter);
    }

    /// A parameter matters if its value is tested or claimed, or goes into another that matters.
    bool spread_liveness() {
        bool has_grown = false;
        for (std::size_t clause = clauses_.size(); clause-- > 0;) {
            Terms used;
            for (const Term goal : clauses_[clause].goals) {
                used.append_range(live_parts_of(goal));
            }
            for (const Term premise : premises_[clause]) {
                Terms here = used;
                here.append_range(conditions_in(clause, premise) |
                                  std::views::filter(std::not_fn(has_hole)));
                has_grown = mark_live(premise, logic::free_names(here)) || has_grown;
            }
        }
        return has_grown;
    }

    Terms live_parts_of(Term goal) {
        if (!is_hole(goal)) {
            return has_hole(goal) ? Terms() : Terms{goal};
        }
        Terms parts;
        for (std::size_t i = 0; i < goal.children().size(); ++i) {
            if (is_among(holes_.sites[number_of(goal)].term[i], live_[number_of(goal)])) {
                parts.push_back(goal[i]);
            }
        }
        return parts;
    }

    bool mark_live(Term occurrence, const Terms& used) {
        const Loop& loop = loops_.at(number_of(occurrence));
        Terms& live = live_[loop.hole];
        const std::size_t before = live.size();
        const auto is_used = [&](Term name) {
            return !name.is(Op::Constant) && is_among(name, used);
        };
        for (std::size_t i = 0; i < occurrence.children().size(); ++i) {
            const Term parameter = loop.site->term[i];
            // An initial value that a variable still holds is called by that variable's name.
            const bool is_held = parameter.is(Op::Initial) &&
                                 std::ranges::count(occurrence.children(), occurrence[i]) > 1;
            if (!is_held &&
                (find_name(occurrence[i], is_used) || loop.counter(parameter) != nullptr)) {
                add_once(live, parameter);
            }
        }
        return live.size() > before;
    }

    void choose_names(Loop& loop) {
        Terms live = live_[loop.hole];
        live.append_range(logic::free_names(loop.formulas()));
        if (loop.site->purpose == Purpose::Measure) {
            live.append_range(loop.site->term.children());
        }
        for (const auto& [variable, value] : loop.entry) {
            live.append_range(is_among(variable, live) ? logic::free_names(value) : Terms());
        }
        for (const Term constant : constants_) {
            const Meaning* meaning = loop.site->scope.find(constant);
            if (meaning != nullptr && meaning->role == Role::Constant) {
                loop.names.push_back(constant);
            }
        }
        for (const Op op : {Op::Initial, Op::Variable}) {
            for (const Term parameter : loop.site->term.children()) {
                if (parameter.is(op) && is_among(parameter, live)) {
                    loop.names.push_back(parameter);
                }
            }
        }
        std::erase_if(loop.changed, [&](Term each) { return !is_among(each, loop.names); });
    }

    const Clauses& clauses_;
    const Holes& holes_;
    std::vector<Terms> premises_; // of each clause
    Terms constants_;
    std::map<std::size_t, Loop> loops_;
    std::map<std::size_t, Terms> live_;
};

} // namespace

Term Counter::has_passed(Term point, Term now) const {
    using namespace logic;
    const Term first = start.value_or(numeral(0));
    return step > 0 ? within(first, point, now) : both(less(now, point), at_most(point, first));
}

bool Loop::can_say(Term term) const {
    return !find_name(
        term, [&](Term name) { return !name.name().starts_with('#') && !is_among(name, names); });
}

bool Loop::varies(Term term) const {
    return find_name(term, [&](Term name) { return is_among(name, changed); }).has_value();
}

const Counter* Loop::counter(Term variable) const {
    const auto found = std::ranges::find(counters, variable, &Counter::variable);
    return found == counters.end() ? nullptr : &*found;
}

Terms Loop::formulas() const {
    Terms all = guard;
    for (const Turn& turn : turns) {
        all.append_range(turn.conditions);
    }
    for (const Claim& claim : claims) {
        all.append_range(claim.conditions);
        all.push_back(claim.goal);
    }
    return all;
}

Terms Loop::terms() const {
    Terms all = formulas();
    for (const Turn& turn : turns) {
        all.append_range(turn.updates | std::views::values);
    }
    return all;
}

std::vector<Loop> loops_of(const Clauses& clauses, const Holes& holes) {
    return LoopReader(clauses, holes).read();
}

Terms atoms_in(const Terms& formulas) {
    Terms atoms;
    logic::visit(formulas, [&](Term part) {
        if (part.type() == logic::Type::boolean() && !part.is(logic::Family::Connective) &&
            !part.is(logic::Family::Literal) && !part.is_binder() && !part.is(Op::Ite)) {
            atoms.push_back(part);
        }
        return !part.is_binder();
    });
    return atoms;
}

} // namespace uriel::engine::inference
