#include "logic/algebra/ranges.hpp"
#include "logic/data/measures.hpp"
#include "logic/terms/function.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/strategy/strategies.hpp"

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

std::optional<Term> measure_of(Term term, const kernel::Branch& branch) {
    if (term.is(Op::Apply) && term.function().measure && branch.defines(term.function())) {
        return ranks_of(term.function().at(*term.function().measure, term.children())).front();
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
Terms tied_names(kernel::Branch& branch, const Terms& formulas) {
    Terms ties;
    for (const Term equation : branch.equations()) {
        if (equation[0].is(Op::Length)) {
            ties.push_back(equation[1]);
        }
    }
    for (const Function* function : functions_reached(formulas)) {
        for (const Term name : free_names(function->body)) {
            if (name.is(Op::Constant)) {
                ties.push_back(branch.normalise(name));
            }
        }
    }
    return free_names(ties);
}

/// Whether a hypothesis relates each element to a neighbour, which only induction carries further.
bool relates_neighbours(const Terms& formulas) {
    return find_subterm(formulas,
                        [](Term part) {
                            return part.is(Op::Select) && part[1].loose() > 0 &&
                                   !part[1].is(Op::Bound);
                        })
        .has_value();
}

std::vector<Plan> plans_for(const kernel::Branch& branch, const Terms& formulas,
                            const Terms& tied) {
    Terms numbers = free_names(formulas);
    const bool has_data =
        std::ranges::any_of(formulas, [](Term formula) { return formula.contains(Op::Data); }) ||
        std::ranges::any_of(functions_reached(formulas), [](const Function* function) {
            return function->body.contains(Op::Data);
        });
    std::erase_if(numbers, [&](Term name) { return !name.type().is_numeric() && !has_data; });
    const bool on_indices = relates_neighbours(formulas);
    std::vector<Plan> plans;
    const auto add = [&](Plan plan) {
        if (!plan.variables.empty() && plans.size() < most_plans &&
            std::find(plans.begin(), plans.end(), plan) == plans.end()) {
            plans.push_back(std::move(plan));
        }
    };
    logic::visit(formulas, [&](Term part) {
        std::optional<Term> raw = part.loose() == 0 ? measure_of(part, branch) : std::nullopt;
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

/// The premise of an induction, whose last hypothesis is the inductive one. A base case that starts
/// late is, on its own, a matter of evaluation.
std::optional<Theorem> prove_step(const Rounds& goal, const kernel::Sequent& step,
                                  std::optional<Term> is_base, int rounds) {
    if (is_base) {
        const kernel::Inference cases = Rules::cases(step, {*is_base, !*is_base});
        Reduction base(cases.premises()[1]);
        Terms hypotheses = step.local;
        hypotheses.back() = *is_base;
        base.then(Rules::weaken(base.open(), hypotheses));
        const std::optional<Theorem> exhaustive = Rules::assume(cases.premises()[0]);
        if (const auto of_base = base.conclude(goal.on(base.open()).by_rounds(1));
            of_base && exhaustive) {
            return by_premises(
                cases,
                [&](const kernel::Sequent& later) { return goal.on(later).by_rounds(rounds); },
                {*exhaustive, *of_base});
        }
    }
    return goal.on(step).by_rounds(rounds);
}

/// Proves the sequent for copies of the plan's variables, of which the originals are one case.
std::optional<Theorem> follow(const Plan& plan, Rounds& goal, const Terms& tied, int rounds) {
    const NormalForm& sequent = goal.form();
    Terms copies;
    Term varying = boolean(true);
    for (const Term name : plan.variables) {
        copies.push_back(fresh_variable("", name.type()));
        if (contains(tied, name) && name.type().is_numeric()) {
            const bool shrinks = Polynomial::of(plan.measure).coefficient({name}).sign() >= 0;
            varying =
                varying && (shrinks ? at_most(copies.back(), name) : at_most(name, copies.back()));
        }
    }
    const auto copied = [&](Term term) { return substitute(term, plan.variables, copies); };
    Terms hypotheses = goal.branch().equations();
    for (const Term hypothesis : sequent.hypotheses()) {
        if (occurs_any(plan.variables, hypothesis)) {
            varying = varying && copied(hypothesis);
        } else {
            hypotheses.push_back(hypothesis);
        }
    }
    Reduction whole = goal.normalised();
    const Term general = bind(Op::Forall, copies, varying, copied(whole.open().goal));
    kernel::Inference cut = Rules::cut(whole.open(), general);

    Reduction induction(cut.premises().front());
    induction.then(Rules::weaken(induction.open(), hypotheses));
    const Terms names =
        induction.then(Rules::induction(induction.open(), abstract(copied(plan.measure), copies)));
    const std::optional<Term> start = late_start(plan.variables[0], sequent.hypotheses());
    const std::optional<Theorem> proof = induction.conclude(
        prove_step(goal, induction.open(),
                   start ? std::optional(equal(names[0], *start)) : std::nullopt, rounds));
    if (!proof) {
        return std::nullopt;
    }
    whole.then(std::move(cut), {*proof});
    whole.then(Rules::instantiate(whole.open(), general, plan.variables));
    return whole.conclude(Rules::assume(whole.open()));
}

std::optional<Theorem> by_plans(Rounds& goal, int rounds, int& tried) {
    const NormalForm& sequent = goal.form();
    Terms formulas = sequent.negated_goal();
    formulas.insert(formulas.end(), sequent.hypotheses().begin(), sequent.hypotheses().end());
    const Terms tied = tied_names(goal.branch(), formulas);
    for (const Plan& plan : plans_for(goal.branch(), formulas, tied)) {
        if (goal.session().is_over()) {
            break;
        }
        ++tried;
        if (std::optional<Theorem> proof = follow(plan, goal, tied, rounds)) {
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
std::optional<Theorem> by_remainders(Rounds& goal, int rounds, int& tried) {
    const NormalForm& sequent = goal.form();
    const std::optional<Term> quotient = divided_argument(sequent.negated_goal());
    if (!quotient) {
        return std::nullopt;
    }
    const Term dividend = (*quotient)[0];
    const Term divisor = (*quotient)[1];
    const auto forms_of = [&](Term name) {
        Terms forms;
        for (Number rest = 0; rest < divisor.number(); rest = rest + 1) {
            forms.push_back(equal(dividend, divisor * name + numeral(rest)));
        }
        return forms;
    };
    const Term has_quotient = binder(Op::Exists, {{"", Type::integer()}}, boolean(true),
                                     disjunction(forms_of(bound(0, Type::integer()))));
    Reduction whole = goal.normalised();
    kernel::Inference cut = Rules::cut(whole.open(), has_quotient);
    Reduction division(cut.premises().front());
    division.then(Rules::weaken(division.open(), {}));
    const std::optional<Theorem> divides =
        division.conclude(Rounds(goal.session(), {}, division.open()).by_rounds(1));
    if (!divides) {
        return std::nullopt;
    }
    const Terms known = whole.open().local;
    whole.then(std::move(cut), {*divides});
    const Terms names = whole.then(Rules::choose(whole.open(), has_quotient, "quotient"));
    const kernel::Inference cases = Rules::cases(whole.open(), forms_of(names[0]));
    return whole.conclude(by_premises(cases, [&](const kernel::Sequent& premise) {
        if (&premise == cases.premises().data()) {
            return Rules::assume(premise);
        }
        Terms hypotheses = known;
        hypotheses.push_back(premise.local.back());
        Reduction one(premise);
        one.then(Rules::weaken(premise, hypotheses));
        Rounds part = goal.on(one.open());
        const std::optional<Theorem> proof = part.by_rounds(1);
        return one.conclude(proof ? proof : by_plans(part, rounds, tried));
    }));
}

} // namespace

std::optional<Theorem> prove_by_induction(Rounds& goal, int rounds, int& tried) {
    if (goal.form().is_plainly_true()) {
        return goal.branch().absurd();
    }
    const std::optional<Theorem> proof = by_plans(goal, rounds, tried);
    return proof ? proof : by_remainders(goal, rounds, tried);
}

} // namespace uriel::obligations
