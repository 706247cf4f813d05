#include "obligations/sets/strategy/inductions.hpp"

#include <algorithm>
#include <ranges>

namespace uriel::obligations::sets {
namespace {

using kernel::Sequent;

constexpr std::size_t most_candidates = 2;

/// `!x.(H => G)`, of the hypotheses that mention the name, and the goal.
Term generalisation(const Sequent& sequent, Term name) {
    Terms conditions;
    for (const Term hypothesis : sequent.hypotheses()) {
        std::ranges::copy_if(logic::conjuncts(hypothesis), std::back_inserter(conditions),
                             [name](Term part) { return logic::occurs(name, part); });
    }
    return logic::forall(Terms{name}, logic::implies(logic::conjunction(conditions), sequent.goal));
}

/// Proves the claim by induction, with `step` for the premise, and the goal from the claim.
template <typename Step>
std::optional<Theorem> through(const Sequent& sequent, Term claim, Term measure,
                               const Closer& close, std::optional<Term> instance,
                               const Step& step) {
    const kernel::Inference cut = Rules::cut(sequent, claim);
    Reduction induction(cut.premises()[0]);
    const Term variable = induction.then(Rules::induction(induction.open(), measure))[0];
    const Term hypothesis = induction.open().local.back();
    const std::optional<Theorem> lemma = step(induction, variable, hypothesis);
    if (!lemma) {
        return std::nullopt;
    }
    Reduction use(sequent);
    use.then(cut, {*lemma});
    if (instance) {
        use.then(Rules::instantiate(use.open(), claim, {*instance}));
    }
    return use.conclude(close(use.open()));
}

bool relates_neighbours(Term hypothesis) {
    const auto is_next_to_a_variable = [](Term part) {
        return is(part, SetOp::Application) && logic::any_subterm(part[1], [](Term point) {
                   return (point.is(Op::Add) || point.is(Op::Sub)) && point[0].is(Op::Bound) &&
                          point[1] == num(1);
               });
    };
    const auto holds_a_successor = [](Term part) {
        return is(part, SetOp::Member) && part[0].is(Op::Add) && part[0][0].is(Op::Bound) &&
               part[0][1] == num(1) && part[1].is_name();
    };
    return hypothesis.contains(Op::Forall) &&
           (logic::any_subterm(hypothesis, is_next_to_a_variable) ||
            logic::any_subterm(hypothesis, holds_a_successor));
}

/// The lower bound that the last condition on the name gives it; 0 if none does.
Term start_of(Term name, const Terms& hypotheses) {
    Term start = num(0);
    for (const Term fact : hypotheses) {
        if (is(fact, SetOp::Member) && fact[0] == name && is(fact[1], SetOp::Interval)) {
            start = fact[1][0];
        } else if ((fact.is(Op::Le) || fact.is(Op::Lt)) && fact[1] == name) {
            start = fact[0];
        }
    }
    return logic::occurs(name, start) ? num(0) : start;
}

/// An inclusion as a claim about each number, where it is one.
std::optional<Term> number_by_number(Term goal) {
    if (!is(goal, SetOp::Subset)) {
        return std::nullopt;
    }
    Scope scope;
    if (is(goal[0], SetOp::Range) && source_type(goal[0][0]).is(TypeKind::Int)) {
        return scope.every_in(dom(goal[0][0]),
                              [goal](Term i) { return in(image_at(goal[0][0], i), goal[1]); });
    }
    return goal[0].type().element().is(TypeKind::Int)
               ? std::optional(scope.every_in(goal[0], [goal](Term i) { return in(i, goal[1]); }))
               : std::nullopt;
}

/// The set that an existential goal's one variable is to be found in.
std::optional<Term> hunting_ground(Term goal) {
    const bool has_one_variable = goal.is(Op::Exists) && goal.bindings().size() == 1;
    for (const Term part : has_one_variable ? logic::conjuncts(goal.body()) : Terms()) {
        if (is(part, SetOp::Member) && part[0].is(Op::Bound) && part[1].loose() == 0) {
            return part[1];
        }
    }
    return std::nullopt;
}

/// Where a principle bounds the `least` set, and the goal has that in its left side: the members
/// that could stand for it there, in each of its places.
Terms largest_replacements(Term goal, Term least) {
    if (!is(goal, SetOp::Subset) || least.loose() > 0 || goal[0] == least) {
        return {};
    }
    const Term member = logic::fresh_variable("member", least.type().element());
    Terms sets;
    for (std::size_t place = 0; place < goal[0].children().size(); ++place) {
        if (goal[0][place] == least && !goal[0].is_binder()) {
            Terms operands(std::from_range, goal[0].children());
            operands[place] = make(SetOp::Enumeration, {member});
            sets.push_back(b::comprehension(Terms{member},
                                            subset(logic::rebuild(goal[0], operands), goal[1])));
        }
    }
    return sets;
}

/// Sets for the principle that the goal suggests, the likeliest first.
Terms suggested_sets(const Sequent& sequent, Term principle) {
    const Type type = principle.bindings()[0].type;
    constexpr std::size_t most_sets = 5;
    const Term goal = sequent.goal;
    Terms sets;
    if ((is(goal, SetOp::Subset) || goal.is(Op::Eq)) && goal[0].type() == type) {
        sets = is(goal[1], SetOp::Empty)
                   ? Terms{goal[0]}
                   : Terms{goal[1], make(SetOp::Difference, {goal[0], goal[1]}), goal[0]};
    }
    for (const Term name : logic::free_names(goal)) {
        if (name.type() == type.element()) {
            Terms own = sequent.local;
            std::erase_if(own, [name](Term fact) { return !logic::occurs(name, fact); });
            const Term property = logic::implies(logic::conjunction(own), goal);
            sets.push_back(b::comprehension(Terms{name}, property));
            sets.push_back(b::comprehension(Terms{name}, no(property)));
        }
    }
    sets.insert_range(sets.begin(), largest_replacements(goal, principle.body()[1][0]));
    sets.resize(std::min(sets.size(), most_sets));
    return sets;
}

} // namespace

std::optional<Theorem> by_induction_on_a_number(const Sequent& sequent, const Closer& close) {
    const Terms hypotheses = sequent.hypotheses();
    const Terms names = logic::free_names(sequent.goal);
    if (std::ranges::none_of(hypotheses, [&names](Term fact) {
            return relates_neighbours(fact) && logic::occurs_any(names, fact);
        })) {
        return std::nullopt;
    }
    const auto step = [&close](Reduction& induction, Term n, Term hypothesis) {
        induction.then(Rules::instantiate(induction.open(), hypothesis, {n - num(1)}));
        return induction.conclude(close(induction.open()));
    };
    const Term variable = logic::bound(0, Type::integer());
    if (const std::optional<Term> claim = number_by_number(sequent.goal)) {
        if (auto theorem = through(sequent, *claim, variable, close, std::nullopt, step)) {
            return theorem;
        }
    }
    // Of two indices, it is the later that moves.
    auto numbers = names | std::views::reverse |
                   std::views::filter([](Term name) { return name.type().is(TypeKind::Int); });
    for (const Term name : numbers | std::views::take(most_candidates)) {
        if (auto theorem = through(sequent, generalisation(sequent, name),
                                   variable - start_of(name, hypotheses), close, name, step)) {
            return theorem;
        }
    }
    return std::nullopt;
}

std::optional<Theorem> by_induction_on_a_set(const Sequent& sequent, const Closer& close) {
    const std::optional<Term> set = hunting_ground(sequent.goal);
    if (!set || !set->is_name()) {
        return std::nullopt;
    }
    // The claim is of the finite subsets that are not empty, so no other hypothesis need change.
    const Term part = logic::fresh_variable("part", set->type());
    const Term claim = logic::bind(Op::Forall, Terms{part},
                                   all({subset(part, *set), finite(part), no(is_empty(part))}),
                                   logic::substitute(sequent.goal, *set, part));
    const auto step = [&](Reduction& induction, Term whole,
                          Term hypothesis) -> std::optional<Theorem> {
        const Term x = logic::fresh_variable("x", whole.type().element());
        const Term has_member = logic::exists(Terms{x}, any({is_empty(whole), in(x, whole)}));
        const kernel::Inference cut = Rules::cut(induction.open(), has_member);
        const std::optional<Theorem> evident = close(cut.premises()[0]);
        if (!evident) {
            return std::nullopt;
        }
        induction.then(cut, {*evident});
        const Terms member = induction.then(Rules::choose(induction.open(), has_member, "member"));
        const Term rest = make(SetOp::Difference, {whole, make(SetOp::Enumeration, member)});
        // Once the counting is done, it would only distract the solvers.
        Terms kept = induction.open().hypotheses();
        std::erase_if(kept, [whole](Term fact) {
            return fact.is(Op::Forall) && logic::occurs(card(whole), fact);
        });
        induction.then(Rules::instantiate(induction.open(), hypothesis, {rest}));
        kept.push_back(any({is_empty(rest), logic::substitute(sequent.goal, *set, rest)}));
        const kernel::Inference smaller = Rules::cut(induction.open(), kept.back());
        const std::optional<Theorem> of_the_rest = close(smaller.premises()[0]);
        if (!of_the_rest) {
            return std::nullopt;
        }
        induction.then(smaller, {*of_the_rest});
        induction.then(Rules::weaken(induction.open(), kept));
        return induction.conclude(close(induction.open()));
    };
    return close(sequent.for_goal(finite(*set)))
               ? through(sequent, claim, card(logic::bound(0, set->type())), close, *set, step)
               : std::nullopt;
}

std::optional<Theorem> by_stated_induction(const Sequent& sequent, const Closer& close) {
    constexpr std::size_t most_principles = 3;
    const Terms names = logic::free_names(sequent.goal);
    Terms principles = sequent.hypotheses();
    std::erase_if(principles, [](Term fact) {
        return !fact.is(Op::Forall) || fact.bindings().size() != 1 ||
               !fact.bindings()[0].type.is(TypeKind::Set) || !fact.body().is(Op::Implies) ||
               !(is(fact.body()[1], SetOp::Subset) ||
                 (fact.body()[1].is(Op::Eq) && is_set(fact.body()[1][0]) &&
                  (fact.body()[1][0].is(Op::Bound) || fact.body()[1][1].is(Op::Bound))));
    });
    std::ranges::reverse(principles);
    std::ranges::stable_partition(principles,
                                  [&names](Term fact) { return logic::occurs_any(names, fact); });
    for (const Term principle : principles | std::views::take(most_principles)) {
        for (const Term set : suggested_sets(sequent, principle)) {
            Reduction reduction(sequent);
            reduction.then(Rules::instantiate(sequent, principle, {set}));
            if (auto theorem = reduction.conclude(close(reduction.open()))) {
                return theorem;
            }
        }
    }
    return std::nullopt;
}

std::optional<Theorem> by_a_named_member(const Sequent& sequent, const Closer& close) {
    const Term goal = sequent.goal;
    if (!is(goal, SetOp::Subset) || (!b::arrow_of(goal[0]) && !b::sequence_space_of(goal[0]))) {
        return std::nullopt;
    }
    const Term claim = Scope().every_in(goal[0], [goal](Term f) { return in(f, goal[1]); });
    return by_premises(Rules::cut(sequent, claim), close);
}

std::optional<Theorem> by_extreme_values(const Sequent& sequent, const Closer& close) {
    if (!sequent.goal.is(Op::Exists)) {
        return std::nullopt;
    }
    const std::optional<Term> ground = hunting_ground(sequent.goal);
    Terms numbers;
    for (const Term set : sets_in(sequent.goal)) {
        const Type element = set.type().element();
        if (set.is_name() && element.is(TypeKind::Int)) {
            numbers.push_back(set);
        } else if (ground && element == Type::pair(ground->type().element(), Type::integer())) {
            numbers.push_back(make(SetOp::Image, {set, *ground}));
        }
    }
    for (const Term set : numbers | std::views::take(most_candidates)) {
        for (const SetOp extreme : {SetOp::Least, SetOp::Greatest}) {
            const Term named = Scope().some(
                Type::integer(), [&](Term value) { return eq(value, make(extreme, {set})); });
            if (auto theorem = by_premises(Rules::cut(sequent, named), close)) {
                return theorem;
            }
        }
    }
    return std::nullopt;
}

} // namespace uriel::obligations::sets
