#include "obligations/strategy/induction.hpp"

#include "logic/algebra/ranges.hpp"
#include "logic/terms/function.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>

namespace uriel::obligations {

using namespace logic;

namespace {

constexpr std::size_t most_plans = 10;

struct Plan {
    Term measure;
    Terms variables;

    bool operator==(const Plan& other) const = default;
};

bool contains(const Terms& terms, Term term) {
    return std::find(terms.begin(), terms.end(), term) != terms.end();
}

std::optional<Term> measure_of(Term term, const Normaliser& normaliser) {
    if (term.is(Op::Apply) && term.function().measure && normaliser.defines(term.function())) {
        return term.function().at(*term.function().measure, term.children());
    }
    if (term.is(Op::Power)) {
        return term[1];
    }
    if (const Interval interval = term.is_fold() ? intervals(term)[0] : Interval();
        !interval.lower.empty() && !interval.upper.empty()) {
        return instantiate(interval.upper[0] - interval.lower[0] + 1,
                           Terms(term.bindings().size(), zero()));
    }
    return std::nullopt;
}

/// The names that lengths and the bodies of functions go on speaking of when a copy stands in for
/// them.
Terms tied_names(Sequent& sequent, const Terms& formulas) {
    Terms ties;
    for (const Term equation : sequent.equations()) {
        if (equation[0].is(Op::Length)) {
            ties.push_back(equation[1]);
        }
    }
    for (const Function* function : functions_reached(formulas)) {
        for (const Term name : free_names(function->body)) {
            if (name.is(Op::Constant)) {
                ties.push_back(sequent.normaliser().normalise(name));
            }
        }
    }
    return free_names(ties);
}

/// Whether a hypothesis relates each element to a neighbour, which only induction carries further.
bool relates_neighbours(const Terms& formulas) {
    bool found = false;
    logic::visit(formulas, [&](Term part) {
        found = found || (part.is(Op::Select) && part[1].loose() > 0 && !part[1].is(Op::Bound));
        return !found;
    });
    return found;
}

std::vector<Plan> plans_for(Sequent& sequent, const Terms& formulas, const Terms& tied) {
    Terms numbers = free_names(formulas);
    std::erase_if(numbers, [](Term name) { return !name.type().is_numeric(); });
    const bool on_indices = relates_neighbours(formulas);
    std::vector<Plan> plans;
    const auto add = [&](Plan plan) {
        if (!plan.variables.empty() && plans.size() < most_plans &&
            std::find(plans.begin(), plans.end(), plan) == plans.end()) {
            plans.push_back(std::move(plan));
        }
    };
    logic::visit(formulas, [&](Term part) {
        std::optional<Term> raw =
            part.loose() == 0 ? measure_of(part, sequent.normaliser()) : std::nullopt;
        if (on_indices && part.is(Op::Select) && part.loose() == 0) {
            raw = part[1];
        }
        if (!raw || raw->type() != Type::integer()) {
            return true;
        }
        const Term measure = Polynomial::of(*raw).to_term();
        Terms all_free = numbers;
        std::erase_if(all_free,
                      [&](Term name) { return contains(tied, name) && !occurs(name, measure); });
        for (const Term name : numbers) {
            if (occurs(name, measure)) {
                add({measure, {name}});
                if (part.is(Op::Apply)) {
                    Terms passed = all_free;
                    std::erase_if(passed, [&](Term each) { return !occurs(each, part); });
                    add({measure, passed});
                }
                if (!part.is(Op::Select)) {
                    add({measure, all_free});
                }
            }
        }
        return true;
    });
    return plans;
}

/// A least value that a hypothesis gives the name, past those that a few unfoldings reach.
std::optional<Term> late_start(Term name, const Terms& hypotheses) {
    for (const Term hypothesis : hypotheses) {
        if (hypothesis.is(Op::Not) && hypothesis[0].is(Op::Le) && hypothesis[0][0] == name &&
            hypothesis[0][1].is(Op::Numeral) && hypothesis[0][1].number() > 0) {
            return hypothesis[0][1] + 1;
        }
    }
    return std::nullopt;
}

/// Proves the sequent for copies of the plan's variables, of which the originals are one case.
std::optional<Proof> follow(const Plan& plan, Goal& goal, const Terms& tied, int rounds) {
    Sequent& sequent = goal.sequent();
    Terms copies;
    Term varying = boolean(true);
    for (const Term name : plan.variables) {
        copies.push_back(variable("copy of " + name.name(), name.type()));
        if (contains(tied, name)) {
            const bool shrinks = Polynomial::of(plan.measure).coefficient({name}).sign() >= 0;
            varying =
                varying && (shrinks ? at_most(copies.back(), name) : at_most(name, copies.back()));
        }
    }
    const auto copied = [&](Term term) { return substitute(term, plan.variables, copies); };
    Terms hypotheses = sequent.equations();
    for (const Term hypothesis : sequent.hypotheses()) {
        if (occurs_any(plan.variables, hypothesis)) {
            varying = varying && copied(hypothesis);
        } else {
            hypotheses.push_back(hypothesis);
        }
    }
    const Term conclusion = !copied(conjunction(sequent.negated_goal()));
    hypotheses.push_back(varying);
    Proof whole{"simplifier"};
    // On its own, the base case is a matter of evaluation.
    if (const std::optional<Term> start = late_start(plan.variables[0], sequent.hypotheses())) {
        const Term is_base = equal(copies[0], *start);
        Terms base = hypotheses;
        base.push_back(is_base);
        if (const auto proof = Goal(goal.background(), base, conclusion).by_rounds(1)) {
            whole = *proof;
            hypotheses.push_back(!is_base);
        }
    }
    hypotheses.push_back(
        induction_hypothesis(copies, copied(plan.measure), implies(varying, conclusion)));
    std::optional<Proof> proof = Goal(goal.background(), hypotheses, conclusion).by_rounds(rounds);
    if (proof) {
        proof->add(whole);
    }
    return proof;
}

std::optional<Proof> by_plans(Goal& goal, int rounds, int& tried) {
    Sequent& sequent = goal.sequent();
    Terms formulas = sequent.negated_goal();
    formulas.insert(formulas.end(), sequent.hypotheses().begin(), sequent.hypotheses().end());
    const Terms tied = tied_names(sequent, formulas);
    for (const Plan& plan : plans_for(sequent, formulas, tied)) {
        if (goal.background().session->is_over()) {
            break;
        }
        ++tried;
        if (std::optional<Proof> proof = follow(plan, goal, tied, rounds)) {
            return proof;
        }
    }
    return std::nullopt;
}

/// A name that is halved, or divided by 3, in the argument of a recursive function.
std::optional<Term> divided_argument(const Terms& formulas) {
    std::optional<Term> found;
    logic::visit(formulas, [&](Term part) {
        for (const Term argument : part.is(Op::Apply) ? part.children() : std::span<const Term>()) {
            if (argument.is(Op::Div) && argument[0].is_name() &&
                (argument[1] == numeral(2) || argument[1] == numeral(3))) {
                found = found.value_or(argument);
            }
        }
        return part.contains(Op::Div);
    });
    return found;
}

/// With `k` written as `2 * q` and as `2 * q + 1`, the induction can go by `q`.
std::optional<Proof> by_remainders(Goal& goal, int rounds, int& tried) {
    Sequent& sequent = goal.sequent();
    const std::optional<Term> quotient = divided_argument(sequent.negated_goal());
    if (!quotient) {
        return std::nullopt;
    }
    const Term dividend = (*quotient)[0];
    const Term divisor = (*quotient)[1];
    const Term name = variable("quotient of " + dividend.name(), Type::integer());
    Proof whole{"simplifier"};
    for (Number rest = 0; rest < divisor.number(); rest = rest + 1) {
        Terms hypotheses = goal.known();
        hypotheses.push_back(equal(dividend, divisor * name + numeral(rest)));
        Goal part(goal.background(), hypotheses, !conjunction(sequent.negated_goal()));
        std::optional<Proof> proof = part.by_rounds(1);
        proof = proof ? proof : by_plans(part, rounds, tried);
        if (!proof) {
            return std::nullopt;
        }
        whole.add(*proof);
    }
    return whole;
}

} // namespace

Term induction_hypothesis(const Terms& variables, Term measure, Term claim) {
    Terms smaller;
    for (const Term name : variables) {
        smaller.push_back(variable("smaller " + name.name(), name.type()));
    }
    return bind(Op::Forall, smaller,
                within(zero(), substitute(measure, variables, smaller), measure),
                substitute(claim, variables, smaller));
}

std::optional<Proof> prove_by_induction(Goal& goal, int rounds, int& tried) {
    const std::optional<Proof> proof = by_plans(goal, rounds, tried);
    return proof ? proof : by_remainders(goal, rounds, tried);
}

} // namespace uriel::obligations
