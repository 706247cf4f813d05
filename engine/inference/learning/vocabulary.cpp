#include "engine/inference/learning/vocabulary.hpp"

#include "engine/inference/problem/ends.hpp"
#include "engine/program/names.hpp"
#include "logic/terms/notation.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>

namespace uriel::engine::inference {
namespace {

/// The steady counters as they were in the turn when this one was at `any_index`.
logic::Substitution at_any_index(const Loop& loop, const Counter& counter) {
    logic::Substitution then{{counter.variable, any_index()}};
    for (const Counter& other : loop.counters) {
        const Number ratio = other.step / counter.step;
        if (other.is_steady && counter.is_steady && other.start && counter.start &&
            ratio.is_integer()) {
            const Polynomial turns = difference_of(logic::equal(any_index(), *counter.start));
            then.emplace(other.variable, written(Polynomial::of(*other.start) + turns * ratio));
        }
    }
    return then;
}

bool is_of_cells(Term term) {
    return logic::any_subterm(
        term, [](Term part) { return part.is(Op::Select) && logic::occurs(any_index(), part[1]); });
}

Term plainly(Term condition) {
    return condition.is(Op::Not) ? opposite(condition[0]) : condition;
}

Term all_plainly(Terms conditions) {
    std::ranges::transform(conditions, conditions.begin(), plainly);
    return logic::conjunction(conditions);
}

} // namespace

Term any_index() {
    return logic::variable("#index", logic::Type::integer());
}

Vocabulary::Vocabulary(const std::vector<Loop>& loops) : thresholds{-1, 0, 1} {
    for (const Loop& loop : loops) {
        for (const Claim& claim : loop.claims) {
            for (const Term part : logic::conjuncts(claim.goal)) {
                read_goal(part);
            }
        }
        for (const Term fact : loop.given) {
            if (fact.is_quantifier()) {
                read_goal(fact);
            }
        }
        read_terms(loop);
        for (const Counter& counter : loop.counters) {
            counters.push_back(counter);
            read_counted(loop, counter);
        }
        for (const Turn& turn : loop.turns) {
            for (const auto& [variable, value] : turn.updates) {
                read_summands(variable, value, turn);
                const auto quotient = logic::find_subterm({&value, 1}, [&](Term part) {
                    return part.is(Op::Div) && part[0] == variable && part[1].is(Op::Numeral);
                });
                const std::pair scaling(
                    variable, quotient ? (*quotient)[1].number().to_int64().value_or(0) : 0);
                if (scaling.second > 1 && scaling.second <= 16 &&
                    !std::ranges::contains(scalings, scaling)) {
                    scalings.push_back(scaling);
                }
            }
        }
    }
}

void Vocabulary::read_goal(Term goal) {
    add_once(goals, goal);
    logic::visit(goal, [&](Term part) {
        const bool is_call = part.is_fold() || part.is(Op::Apply) || part.is(Op::Data) ||
                             (part.is(Op::Power) && !part[1].is(Op::Numeral));
        if (is_call && part.type().is_numeric()) {
            add_once(calls, part);
        }
        if (part.is(Op::Forall) && part.bindings().size() == 1 &&
            part.bindings()[0].type == any_index().type()) {
            const logic::OpenedBinder parts = logic::open(part, Terms{any_index()});
            const std::optional<Stretch> stretch = stretch_of(parts);
            for (const Term each : logic::conjuncts(parts.body)) {
                add_once(cell_facts, logic::implies(stretch ? stretch->filter : parts.range, each));
            }
        }
        return !part.is_binder() && !is_call;
    });
}

void Vocabulary::read_terms(const Loop& loop) {
    Terms terms = loop.terms();
    terms.append_range(loop.entry | std::views::values);
    terms.append_range(loop.given);
    logic::visit(terms, [&](Term part) {
        if (part.is(Op::Numeral) && part.number().is_integer()) {
            for (const int offset : {-1, 0, 1}) {
                thresholds.insert({part.number() + offset, Number(offset) - part.number()});
            }
        } else if (part.is(Op::Mul) || part.is(Op::Power)) {
            degree = std::max(degree, degree_of(Polynomial::of(part)));
        } else if ((part.is(Op::Select) || part.is(Op::Store)) && part.loose() == 0 &&
                   part[0].is_name()) {
            add_once(reads, logic::element_at(part[0], tidied(part[1])));
            if (part.is(Op::Store) && loop.varies(part[1])) {
                add_once(cuts, tidied(part[1]));
            }
        }
        return true;
    });
}

void Vocabulary::read_counted(const Loop& loop, const Counter& counter) {
    const logic::Substitution then = at_any_index(loop, counter);
    const auto add = [&](Term formula) {
        const Term fact = tidied(logic::substitute(formula, then));
        if (is_of_cells(fact) && !fact.contains(Op::Store)) {
            add_once(cell_facts, fact);
        } else if (!fact.contains(Op::Store) && logic::occurs(any_index(), fact) &&
                   (fact.contains(Op::Mod) || fact.contains(Op::Div))) {
            add_once(cell_cases, fact);
        }
    };
    for (const Claim& claim : loop.claims) {
        if (claim.goal.contains(Op::Select) || claim.goal.is(Op::False)) {
            add(claim.goal);
            add(logic::implies(all_plainly(claim.conditions), claim.goal));
        }
    }
    for (const Term condition : loop.guard) {
        add(condition);
    }
    for (const Turn& turn : loop.turns) {
        for (const Term condition : turn.conditions) {
            add(plainly(condition));
        }
        for (const auto& [variable, value] : turn.updates) {
            read_stores(variable, value, all_plainly(turn.conditions), then);
        }
    }
}

void Vocabulary::read_stores(Term array, Term value, Term when, const logic::Substitution& then) {
    for (; value.is(Op::Store); value = value[0]) {
        const Term target = logic::element_at(array, value[1]);
        // What was read from the place that is stored to may be the initial value.
        const Term before = logic::element_at(logic::initial_of(array), value[1]);
        const Term stored = logic::substitute(value[2], target, before);
        const Term fact =
            logic::implies(logic::substitute(when, target, before), logic::equal(target, stored));
        const Term general = tidied(logic::substitute(fact, then));
        if (!is_of_cells(general) || general.contains(Op::Store)) {
            continue;
        }
        add_once(cell_facts, general);
        const Polynomial parts =
            Polynomial::of(stored.type().is_numeric() ? tidied(logic::substitute(stored, then))
                                                      : logic::numeral(0));
        for (const auto& summand : parts.terms()) {
            for (const Term atom : summand.first) {
                if (!atom.is_name() && logic::occurs(any_index(), atom)) {
                    add_once(cell_terms, atom);
                }
            }
        }
    }
}

void Vocabulary::read_summands(Term variable, Term value, const Turn& turn) {
    if (value.is(Op::Store) && value[0] == variable) {
        return read_summands(logic::element_at(variable, value[1]), value[2], turn);
    }
    const Polynomial increment =
        variable.type().is_numeric() ? difference_of(logic::equal(value, variable)) : Polynomial();
    Terms filter = turn.conditions;
    std::erase_if(filter,
                  [&](Term each) { return !each.contains(Op::Select) && !each.contains(Op::Mod); });
    for (const auto& summand : increment.terms()) {
        Terms factors = summand.first;
        std::erase_if(factors, [](Term atom) { return atom.is_name(); });
        const Term each = logic::notation::choose(
            all_plainly(filter), written(Polynomial(factors, 1)), logic::numeral(0));
        for (const Term index : logic::occurs(variable, each) ? Terms() : logic::free_names(each)) {
            if (index.is(Op::Variable) && index.type() == any_index().type()) {
                add_once(summands, logic::substitute(each, index, any_index()));
            }
        }
    }
}

} // namespace uriel::engine::inference
