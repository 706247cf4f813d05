#include "engine/inference/problem/problem.hpp"

#include "engine/program/names.hpp"
#include "engine/semantics/code/analysis.hpp"
#include "logic/data/measures.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/canonical/slice.hpp"

#include <algorithm>

namespace uriel::engine::inference {
namespace {

using obligations::Obligation;
using obligations::ObligationPtr;

/// A filling may bring any of the `constants` into the obligation.
Terms context_of(const Obligation& obligation, const Terms& constants) {
    Terms context = obligation.context;
    Terms mentioned = context;
    mentioned.append_range(constants);
    Terms names = logic::free_names(mentioned);
    // The latest come first, and a declaration mentions only those before it.
    for (const auto* part = obligation.background.get(); part != nullptr;
         part = part->before.get()) {
        if (logic::occurs_any(names, logic::conjunction(part->context))) {
            context.append_range(part->context);
            names.append_range(logic::free_names(part->context));
        }
    }
    return logic::conjuncts(logic::conjunction(context));
}

bool says_unchanged(Term formula) {
    return formula.is(Op::Eq) && formula[0].is(Op::Variable) &&
           formula[1] == logic::initial_of(formula[0]);
}

class ClauseMaker {
public:
    explicit ClauseMaker(std::span<const ObligationPtr> obligations) {
        for (const ObligationPtr& each : obligations) {
            for (const Term name : obligations::names_reached({&each->formula, 1})) {
                if (name.is(Op::Constant)) {
                    add_once(constants_, name);
                }
            }
        }
    }
    void add(const ObligationPtr& source) {
        source_ = source;
        context_ = context_of(*source, constants_);
        split({}, source->formula);
    }
    Clauses clauses;

private:
    void split(Terms hypotheses, Term goal) {
        if (goal.is(Op::Implies) && (hypotheses.empty() || has_hole(goal))) {
            hypotheses.append_range(logic::conjuncts(goal[0]));
            hypotheses.emplace_back();
            split(std::move(hypotheses), goal[1]);
        } else if (goal.is(Op::And)) {
            split(hypotheses, goal[0]);
            split(std::move(hypotheses), goal[1]);
        } else if (goal.is(Op::Forall) && is_hole(logic::conjuncts(goal.body()).back())) {
            const logic::OpenedBinder parts = logic::open(goal);
            split(std::move(hypotheses), logic::implies(parts.range, parts.body));
        } else if (!goal.is(Op::True)) {
            record(std::move(hypotheses), goal);
        }
    }

    void record(Terms hypotheses, Term goal) {
        logic::Substitution same;
        std::erase_if(hypotheses, [&](Term each) {
            return each.is(Op::True) || (says_unchanged(each) && (same[each[1]] = each[0], true));
        });
        Clause made{std::move(hypotheses), {goal}, context_, source_};
        for (Terms* terms : {&made.hypotheses, &made.goals, &made.context}) {
            for (Term& term : *terms) {
                term = same.empty() ? term : logic::substitute(term, same);
            }
        }
        const auto like = std::ranges::find(clauses, made.hypotheses, &Clause::hypotheses);
        if (like == clauses.end() || like->context != made.context) {
            clauses.push_back(std::move(made));
        } else {
            add_once(like->goals, made.goals[0]);
        }
    }

    Terms constants_;
    ObligationPtr source_;
    Terms context_;
};

/// An open variant is an integer, so what is owed of it is put otherwise for any other measure.
Term with_measures(Term term, const Holes& holes, const Solution& solution) {
    const auto measure = [&](Term part) -> std::optional<Term> {
        const auto found = is_hole(part) ? solution.find(number_of(part)) : solution.end();
        if (found == solution.end() || found->second.type().is_scalar() ||
            holes.sites[found->first].purpose != Purpose::Measure) {
            return std::nullopt;
        }
        return at_occurrence(found->second, holes.sites[found->first], part);
    };
    logic::Substitution orders;
    logic::visit(term, [&](Term part) {
        if (const auto larger = part.is(logic::Family::Order) ? measure(part[1]) : std::nullopt) {
            const std::optional<Term> smaller = measure(part[0]);
            orders.emplace(part, smaller ? logic::is_below(*smaller, *larger) : Term());
        }
        return part.contains(Op::Symbol);
    });
    return logic::substitute(term, orders);
}

} // namespace

Obligation Clause::claim(Term formula) const {
    return {.formula = formula,
            .context = context,
            .facts = source->facts,
            .background = source->background};
}

Clauses clauses_of(std::span<const ObligationPtr> obligations) {
    ClauseMaker maker(obligations);
    for (const ObligationPtr& each : obligations) {
        maker.add(each);
    }
    return std::move(maker.clauses);
}

Terms constants_in(const Clauses& clauses) {
    Terms all;
    for (const Clause& clause : clauses) {
        all.append_range(clause.hypotheses);
        all.append_range(clause.goals);
    }
    Terms names = logic::free_names(all);
    std::erase_if(names, [](Term name) { return !name.is(Op::Constant); });
    return names;
}

Terms holes_in(std::span<const Term> terms) {
    Terms found;
    logic::visit(terms, [&](Term part) {
        if (is_hole(part)) {
            found.push_back(part);
        }
        return part.contains(Op::Symbol);
    });
    return found;
}

Terms holes_in(Term term) {
    return holes_in({&term, 1});
}

Term at_occurrence(Term term, const Site& site, Term occurrence) {
    return logic::substitute(term, site.term.children(), occurrence.children());
}

Term filled(Term term, const Holes& holes, const Solution& solution) {
    if (!term.contains(Op::Symbol) || solution.empty()) {
        return term;
    }
    return logic::rewrite(with_measures(term, holes, solution), [&](Term part) {
        const auto found = is_hole(part) ? solution.find(number_of(part)) : solution.end();
        if (found != solution.end()) {
            const Term value = at_occurrence(found->second, holes.sites[found->first], part);
            return value.type().is_numeric() ? logic::coerce(value, part.type()) : value;
        }
        return part.is(Op::And) ? logic::both(part[0], part[1]) : part;
    });
}

Program filled(const Program& program, const Holes& holes, const Solution& solution) {
    logic::Substitution values;
    for (const Term term : semantics::terms_in(program)) {
        if (has_hole(term)) {
            values.emplace(term, filled(term, holes, solution));
        }
    }
    return values.empty() ? program : substitute(program, values);
}

Clauses filled(Clauses clauses, const Holes& holes, const Solution& solution) {
    for (Clause& clause : clauses) {
        for (Terms* terms : {&clause.hypotheses, &clause.goals}) {
            *terms = logic::conjuncts(filled(logic::conjunction(*terms), holes, solution));
        }
    }
    return clauses;
}

View::View(const Site& site, Term occurrence, const Terms& ignored) {
    for (std::size_t i = 0; i < occurrence.children().size(); ++i) {
        const Term argument = occurrence[i];
        if (is_among(site.term[i], ignored) ||
            !find_name(argument, [](Term name) { return !name.is(Op::Constant); })) {
            continue;
        }
        const Term mark = logic::variable("#" + std::to_string(i), argument.type());
        marks_.emplace(argument, mark);
        parameters_.emplace(mark, site.term[i]);
    }
}

std::optional<Term> View::operator()(Term term) const {
    const Term marked = logic::substitute(term, marks_);
    const auto is_foreign = [&](Term name) {
        return !name.is(Op::Constant) && !parameters_.contains(name);
    };
    if (has_hole(term) || find_name(marked, is_foreign)) {
        return std::nullopt;
    }
    return logic::substitute(marked, parameters_);
}

Budget::Budget(obligations::Prover& prover, double share)
    : prover_(&prover), deadline_(smt::deadline_after(share * prover.options().timeout_seconds)) {}

bool Budget::glance(const Obligation& guess) {
    const auto [known, is_new] = glances_.try_emplace(guess.formula, false);
    if (is_new && !is_spent()) {
        known->second = prover_->glance(guess).outcome == obligations::Outcome::Proved;
    }
    return known->second;
}

const obligations::Verdict& Budget::attempt(const Obligation& guess) {
    constexpr double share = 0.1;
    const auto [known, is_new] = attempts_.try_emplace(guess.formula);
    if (is_new && !is_spent()) {
        known->second = prover_->attempt(guess, share);
    }
    return known->second;
}

bool Budget::proves(const Obligation& guess) {
    const auto known = proofs_.find(guess.formula);
    if (known != proofs_.end() && !guess.procedure) {
        return known->second;
    }
    const double share = seconds_left() / prover_->options().timeout_seconds / 2;
    return proofs_[guess.formula] = !is_spent() && prover_->attempt(guess, share).outcome ==
                                                       obligations::Outcome::Proved;
}

void add_once(Terms& terms, Term term) {
    if (!is_among(term, terms)) {
        terms.push_back(term);
    }
}

} // namespace uriel::engine::inference
