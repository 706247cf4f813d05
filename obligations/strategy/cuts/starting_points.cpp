// Induction for claims that start away from the base case, or say less than is true.
#include "logic/algebra/polynomial.hpp"
#include "logic/terms/function.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/counterexamples/samples.hpp"
#include "obligations/strategy/cuts/cuts.hpp"

#include <algorithm>

namespace uriel::obligations {

using namespace logic;

namespace {

constexpr int first_values = 3;
constexpr int most_values = 64;

bool invites_induction(Term formula) {
    return formula.contains(Op::Apply) || formula.contains(Op::Power) ||
           formula.contains(Op::Sum) || formula.contains(Op::Product);
}

/// `name >= least`, which in normal form is `not name <= least - 1`.
struct LowerBound {
    Term name;
    Number least;

    static std::optional<LowerBound> of(Term formula) {
        if (!formula.is(Op::Not) || !formula[0].is(Op::Le) || !formula[0][0].is_name() ||
            formula[0][0].type() != Type::integer()) {
            return std::nullopt;
        }
        return LowerBound{formula[0][0], formula[0][1].number() + 1};
    }
};

/// `p = q * d`, for the goal `p div d = q`.
std::optional<Term> multiplied_out(Term claim) {
    const std::optional<Term> quotient = find_subterm(Terms{claim}, [&](Term part) {
        return claim.is(Op::Eq) && part.is(Op::Div) && part.loose() == 0 &&
               solve_for(part, claim[0], claim[1]);
    });
    return quotient.transform([&](Term found) {
        return equal(found[0], *solve_for(found, claim[0], claim[1]) * found[1]);
    });
}

/// The greatest of the name's lower bounds, and the least of its upper ones.
std::pair<std::optional<Number>, std::optional<Number>> numeral_bounds(Term name,
                                                                       const Terms& hypotheses) {
    std::optional<Number> least;
    std::optional<Number> greatest;
    for (const Term hypothesis : hypotheses) {
        if (const auto bound = LowerBound::of(hypothesis); bound && bound->name == name) {
            least = std::max(least.value_or(bound->least), bound->least);
        } else if (hypothesis.is(Op::Le) && hypothesis[0] == name) {
            greatest = std::min(greatest.value_or(hypothesis[1].number()), hypothesis[1].number());
        }
    }
    return {least, greatest};
}

/// The name is one of `count` values from `least`, or lies beyond them.
std::optional<Theorem> value_by_value(const Rounds& goal, const kernel::Sequent& sequent, Term name,
                                      const Number& least, const Number& count, int rounds,
                                      std::optional<Term> idle_at_first) {
    Terms conditions;
    for (Number offset = 0; offset < count; offset = offset + 1) {
        conditions.push_back(equal(name, numeral(least + offset)));
    }
    conditions.push_back(at_most(numeral(least + count), name));
    const kernel::Inference cases = Rules::cases(sequent, conditions);
    return by_premises(cases, [&](const kernel::Sequent& premise) {
        const bool is_last = &premise == &cases.premise();
        Reduction one(premise);
        one.keep_if([&](Term hypothesis) { return is_last || hypothesis != idle_at_first; });
        return one.conclude(goal.on(one.open()).by_rounds(is_last ? rounds : 1));
    });
}

std::optional<Theorem> by_induction_from(Rounds& goal, Term name, const Number& least, int rounds) {
    Reduction whole = goal.normalised();
    Term range = boolean(true);
    for (const Term hypothesis : goal.form().hypotheses()) {
        range = occurs(name, hypothesis) ? range && hypothesis : range;
    }
    const Terms copy{fresh_variable("n", name.type())};
    const Term general = bind(Op::Forall, copy, substitute(range, name, copy[0]),
                              substitute(whole.open().goal, name, copy[0]));
    const bool holds = whole.cut(general, [&](const kernel::Sequent& sequent) {
        Reduction step(sequent);
        step.keep_if([&](Term hypothesis) { return !occurs(name, hypothesis); });
        const Terms names =
            step.then(Rules::induction(step.open(), abstract(copy[0] - numeral(least), copy)));
        const Term earlier = step.open().local.back();
        for (int back = 1; back < first_values; ++back) {
            step.instantiate(earlier, {names[0] - back});
        }
        return step.conclude(
            value_by_value(goal, step.open(), names[0], least, first_values, rounds, earlier));
    });
    if (!holds) {
        return std::nullopt;
    }
    whole.instantiate(general, {name});
    return whole.conclude(Rules::assume(whole.open()));
}

} // namespace

std::optional<Theorem> prove_more_generally(Rounds& goal, int rounds, int& tried) {
    if (goal.form().is_plainly_true()) {
        return goal.branch().absurd();
    }
    const Term claim = negate(conjunction(goal.form().negated_goal()));
    const std::optional<Term> product = multiplied_out(claim);
    Terms hypotheses = goal.branch().equations();
    std::erase_if(hypotheses, [](Term equation) { return !equation[0].is(Op::Length); });
    Terms lowered;
    for (const Term hypothesis : goal.form().hypotheses()) {
        const auto bound = LowerBound::of(hypothesis);
        for (int least = 0; bound && least < 2 && least < bound->least; ++least) {
            lowered.push_back(at_most(numeral(least), bound->name));
        }
    }
    if (!invites_induction(claim) || (!product && lowered.empty())) {
        return std::nullopt;
    }
    hypotheses.append_range(lowered);
    hypotheses.append_range(goal.form().hypotheses());
    const std::optional<Terms> needed = needed_hypotheses(hypotheses, product.value_or(claim),
                                                          [&] { return goal.session().is_over(); });
    const auto is_needed = [&](Term each) { return std::ranges::contains(*needed, each); };
    if (!needed || (!product && std::ranges::none_of(lowered, is_needed))) {
        return std::nullopt;
    }
    Reduction whole = goal.normalised();
    const bool holds = whole.cut(product.value_or(claim), [&](const kernel::Sequent& sequent) {
        Reduction general(sequent);
        for (const Term bound : lowered) {
            general.cut(bound,
                        [&](const kernel::Sequent& each) { return goal.on(each).by_rounds(0); });
        }
        general.keep_if(is_needed);
        Rounds work = goal.on(general.open());
        return general.conclude(prove_by_induction(work, rounds, tried));
    });
    return holds ? whole.conclude(goal.on(whole.open()).by_rounds(3)) : std::nullopt;
}

std::optional<Theorem> prove_from_first_values(Rounds& goal, int rounds) {
    if (goal.form().is_plainly_true()) {
        return goal.branch().absurd();
    }
    const Term denial = conjunction(goal.form().negated_goal());
    for (const Term name : invites_induction(denial) ? free_names(denial) : Terms()) {
        if (name.type() != Type::integer()) {
            continue;
        }
        const auto [least, greatest] = numeral_bounds(name, goal.form().hypotheses());
        std::optional<Theorem> proof;
        if (!least || goal.session().is_over()) {
            continue;
        }
        if (greatest && *greatest - *least < most_values) {
            const Reduction whole = goal.normalised();
            proof = whole.conclude(value_by_value(goal, whole.open(), name, *least,
                                                  *greatest - *least + 1, 0, std::nullopt));
        } else if (!least->is_zero()) {
            proof = by_induction_from(goal, name, *least, rounds);
        }
        if (proof) {
            return proof;
        }
    }
    return std::nullopt;
}

} // namespace uriel::obligations
