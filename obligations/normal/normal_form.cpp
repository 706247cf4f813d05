#include "obligations/normal/normal_form.hpp"

#include "logic/data/operators.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>
#include <array>

namespace uriel::obligations {

using namespace logic;

namespace {

/// Small formulas come first, since they simplify the large ones; `k /= 0` is best met after `0 <=
/// k`.
/// Of two equations for one name, the one that is in the goal's own terms should define it.
std::uint32_t rank(Term formula, Term goal) {
    constexpr std::uint32_t after_the_bounds = 12;
    if (formula.is(Op::Eq) && formula[0].is_name() && share_a_theory(formula, goal)) {
        return std::min(formula.size(), after_the_bounds);
    }
    if (formula.is(Op::Eq) && share_a_theory(formula, formula)) {
        return formula.size() + after_the_bounds;
    }
    const bool differs = formula.is(Op::Ne) || (formula.is(Op::Not) && formula[0].is(Op::Eq));
    return formula.size() + (differs ? 3 : 0) + (formula.contains(Op::Length) ? 4 : 0);
}

/// What an equation might define, best first.
Terms candidates(Term equation) {
    if (!equation[0].type().is_numeric()) {
        return {equation[1], equation[0]};
    }
    Terms found;
    const Polynomial difference = Polynomial::of(equation[0] - equation[1]);
    for (const auto& term : difference.terms()) {
        if (term.first.size() == 1) {
            found.push_back(term.first[0]);
        }
    }
    std::stable_partition(found.begin(), found.end(),
                          [](Term atom) { return !atom.is(Op::Constant); });
    std::stable_partition(found.begin(), found.end(),
                          [](Term atom) { return atom.is(Op::Length); });
    return found;
}

/// Where `k <= n` is known, `k >= n` says that `k = n`, as at the end of most loops. Any other
/// formula is left as it is.
Term as_equation(Term formula, Normaliser& normaliser) {
    constexpr std::uint32_t largest = 6;
    const Term atom = formula.is(Op::Not) ? formula[0] : formula;
    if (!atom.is(Op::Le) || atom[0].type() != Type::integer() || atom.size() > largest) {
        return formula;
    }
    const Term limit = numeral(atom[1].number() + (formula.is(Op::Not) ? 1 : 0));
    const Term converse = formula.is(Op::Not) ? at_most(atom[0], limit) : at_most(limit, atom[0]);
    return normaliser.normalise(converse).is(Op::True) ? equal(atom[0], limit) : formula;
}

bool totals_a_bag(Term term) {
    return (is(term, DataOp::Size) || is(term, DataOp::SumOf)) && term[0].type().is(TypeKind::Bag);
}

/// Equal bags have equal sizes and sums. Those that the formulas speak of are added to them.
void add_totals(Terms& hypotheses, Term goal) {
    Terms totals;
    for (const Term equation : hypotheses) {
        if (!equation.is(Op::Eq) || !equation[0].type().is(TypeKind::Bag) ||
            equation[0].is_name() || equation[1].is_name()) {
            continue;
        }
        for (const DataOp total : {DataOp::Size, DataOp::SumOf}) {
            const auto is_such = [&](Term term) {
                return is(term, total) && term[0].type() == equation[0].type();
            };
            if (any_subterm(goal, is_such) || find_subterm(hypotheses, is_such)) {
                totals.push_back(equal(make(total, {equation[0]}), make(total, {equation[1]})));
            }
        }
    }
    hypotheses.append_range(totals);
}

/// In normal form an equation of bags speaks of each member, and defines nothing. But a size or a
/// sum is taken apart by how its bag is built, so the other formulas first get the bag's value.
void put_in_bags(Terms& hypotheses, Term& goal) {
    constexpr std::uint32_t largest_value = 300;
    if (!any_subterm(goal, totals_a_bag) && !find_subterm(hypotheses, totals_a_bag)) {
        return;
    }
    for (const Term& equation : hypotheses) {
        if (!equation.is(Op::Eq) || !equation[0].type().is(TypeKind::Bag)) {
            continue;
        }
        const Term bag = equation[equation[0].is_name() ? 0 : 1];
        const Term value = equation[equation[0].is_name() ? 1 : 0];
        if (!bag.is_name() || occurs(bag, value) || value.size() > largest_value) {
            continue;
        }
        goal = substitute(goal, bag, value);
        for (Term& other : hypotheses) {
            other = &other == &equation ? other : substitute(other, bag, value);
        }
    }
}

} // namespace

bool share_a_theory(Term a, Term b) {
    static constexpr std::array theories{Op::Apply,   Op::Power, Op::Sum,  Op::Count,
                                         Op::Product, Op::MaxOf, Op::MinOf};
    return std::any_of(theories.begin(), theories.end(),
                       [&](Op op) { return a.contains(op) && b.contains(op); });
}

NormalForm::NormalForm(const Definitions& definitions, const Terms& hypotheses, Term goal,
                       std::uint32_t newest)
    : normaliser_(definitions), goal_(goal), negated_goal_{!goal}, newest_(newest) {
    // The formulas may come from another sequent, and hold its witnesses.
    Terms formulas = hypotheses;
    formulas.push_back(goal);
    for (const Term name : free_names(formulas)) {
        avoid(name);
        if (name.name().starts_with("witness")) {
            witnesses_.push_back({name});
        }
    }
    for (const Term hypothesis : hypotheses) {
        const Terms parts = conjuncts(hypothesis);
        hypotheses_.insert(hypotheses_.end(), parts.begin(), parts.end());
    }
    put_in_bags(hypotheses_, negated_goal_[0]);
    add_totals(hypotheses_, negated_goal_[0]);
    constexpr int most_passes = 6;
    changed_ = true;
    for (int pass = 1; changed_ && !plainly_true_; ++pass) {
        changed_ = false;
        may_eliminate_ = pass < most_passes;
        normaliser_.forget_assumptions();
        absorb_all(hypotheses_);
        // The goal is judged against the hypotheses as they will stay.
        if (!changed_) {
            absorb_all(negated_goal_);
        }
    }
}

void NormalForm::absorb_all(Terms& formulas) {
    std::stable_sort(formulas.begin(), formulas.end(),
                     [&](Term a, Term b) { return rank(a, goal_) < rank(b, goal_); });
    Terms kept;
    for (const Term formula : formulas) {
        if (!plainly_true_) {
            absorb(normaliser_.normalise(formula), kept);
        }
    }
    formulas = std::move(kept);
}

void NormalForm::absorb(Term formula, Terms& kept) {
    if (formula.is(Op::And)) {
        for (const Term part : conjuncts(formula)) {
            absorb(normaliser_.normalise(part), kept);
        }
    } else if (formula.is(Op::Not) && formula[0].is(Op::Forall)) {
        absorb(normaliser_.normalise(!skolemise(formula[0]).body), kept);
    } else if (formula.is(Op::False)) {
        plainly_true_ = true;
    } else if (!formula.is(Op::True) &&
               !(may_eliminate_ && eliminate(as_equation(formula, normaliser_), kept))) {
        kept.push_back(formula);
        normaliser_.assume(formula);
    }
}

bool NormalForm::eliminate(Term formula, Terms& kept) {
    // A larger value, put in for each occurrence, would cost more than it saves.
    constexpr std::uint32_t largest_value = 300;
    if ((!formula.is(Op::Eq) && !formula.is(Op::Iff)) || formula.size() > largest_value) {
        return false;
    }
    for (const Term unknown : candidates(formula)) {
        if (!unknown.is_name() && !(unknown.is(Op::Length) && unknown[0].is_name())) {
            continue;
        }
        const std::optional<Term> value = solve_for(unknown, formula[0], formula[1]);
        if (value && !might_loop(unknown, *value)) {
            define(unknown, *value, kept);
            return true;
        }
    }
    return false;
}

/// Replacing an array changes which lengths are spoken of, and one of them could define itself.
bool NormalForm::might_loop(Term unknown, Term value) {
    if (unknown.is(Op::Length)) {
        return occurs(unknown[0], value);
    }
    return unknown.type().is(TypeKind::Array) &&
           std::any_of(defined_.begin(), defined_.end(), [&](Term defined) {
               return defined.is(Op::Length) && occurs(unknown, normaliser_.normalise(defined));
           });
}

void NormalForm::define(Term unknown, Term value, Terms& kept) {
    if (unknown.type().is(TypeKind::Array) &&
        std::find(defined_.begin(), defined_.end(), length(unknown)) != defined_.end()) {
        kept.push_back(equal(length(value), normaliser_.normalise(length(unknown))));
        std::erase(defined_, length(unknown));
    }
    if (unknown.is(Op::Length)) {
        kept.push_back(non_negative(value));
    }
    normaliser_.rewrite(unknown, value);
    defined_.push_back(unknown);
    changed_ = true;
}

Terms NormalForm::equations() {
    Terms found;
    for (const Term unknown : defined_) {
        found.push_back(equal(unknown, normaliser_.normalise(unknown)));
    }
    return found;
}

void NormalForm::add_witnesses(const Terms& names) {
    witnesses_.emplace_back();
    for (const Term name : names) {
        witnesses_.back().push_back(normaliser_.normalise(name));
    }
}

OpenedBinder NormalForm::skolemise(Term quantifier) {
    Terms names;
    for (const Binding& binding : quantifier.bindings()) {
        names.push_back(eigenvariable("witness", binding.type, ++newest_));
    }
    witnesses_.push_back(names);
    return open(quantifier, names);
}

} // namespace uriel::obligations
