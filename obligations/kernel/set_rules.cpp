#include "obligations/kernel/set_rules.hpp"

#include "obligations/kernel/set_branch.hpp"
#include "obligations/sets/evaluation/exhaustion.hpp"
#include "obligations/sets/premises/applications.hpp"
#include "obligations/sets/premises/sorts.hpp"

#include <algorithm>
#include <map>

namespace uriel::obligations::kernel {

struct Hypotheses::SetMemo {
    std::map<sets::Premises::Functions, sets::Premises> premises;
    bool sought_sorts = false;
    sets::Sorts sorts;
    std::shared_ptr<const Hypotheses> sorted;
};

namespace {

using sets::no;

void assume(sets::Premises& premises, const Terms& formulas) {
    require(std::ranges::none_of(formulas, sets::Premises::holds_own_name),
            "a name that the premises would make is in use");
    premises.assume(formulas);
}

/// The types that `Sorts` makes must be new.
bool has_sort(const Terms& formulas) {
    return std::ranges::any_of(sets::marks_of(formulas), [](Term mark) {
        return !mark.is_name() && mark.type().element().name().starts_with("sort ");
    });
}

/// Gives the goal with names for the functions and sequences that it takes from other functions.
Term name_function_values(Term goal, const Terms& assumptions, sets::Premises& premises) {
    constexpr int most_names = 4;
    Terms formulas{goal};
    for (const Term assumption : assumptions) {
        formulas.push_back(premises.resolved(assumption));
    }
    for (int count = 0; count < most_names; ++count) {
        const std::optional<sets::FunctionValue> found = find_function_value(premises, formulas);
        if (!found) {
            break;
        }
        const Term name = premises.name(found->application, found->space);
        for (Term& formula : formulas) {
            formula = logic::substitute(formula, found->application, name);
        }
    }
    return formulas.front();
}

} // namespace

void require_set_theory(const Sequent& sequent) {
    static_cast<void>(sequent.newest());
    require(sequent.is_in_set_theory(), "the sequent has an operator that is not B's");
}

/// The caller holds the layer's lock.
Hypotheses::SetMemo& SetRules::memo_of(const Hypotheses& layer) {
    if (!layer.set_memo_) {
        layer.set_memo_ = std::make_shared<Hypotheses::SetMemo>();
    }
    return *layer.set_memo_;
}

const sets::Premises& SetRules::premises_of(const Hypotheses& layer, Functions functions) {
    const std::scoped_lock guard(layer.lock_);
    auto& known = memo_of(layer).premises;
    if (!known.contains(functions)) {
        sets::Premises made = layer.earlier() != nullptr ? premises_of(*layer.earlier(), functions)
                                                         : sets::Premises(functions);
        assume(made, layer.own());
        known.emplace(functions, std::move(made));
    }
    return known.at(functions);
}

std::optional<Inference> SetRules::sorts(const Sequent& sequent) {
    require_set_theory(sequent);
    if (!sequent.shared) {
        return std::nullopt;
    }
    std::unique_lock guard(sequent.shared->lock_);
    Hypotheses::SetMemo& memo = memo_of(*sequent.shared);
    if (!memo.sought_sorts) {
        const Terms given = sequent.shared->all();
        if (std::optional<Terms> sorted = memo.sorts.introduce(given); sorted && !has_sort(given)) {
            memo.sorted = std::make_shared<const Hypotheses>(nullptr, std::move(*sorted));
        }
        memo.sought_sorts = true;
    }
    guard.unlock();
    Terms own = sequent.local;
    own.push_back(sequent.goal);
    std::optional<Terms> sorted =
        memo.sorted && !has_sort(own) ? memo.sorts.apply(own) : std::nullopt;
    if (!sorted) {
        return std::nullopt;
    }
    const Term goal = sorted->back();
    sorted->pop_back();
    return Inference(sequent, {Rule::Sorts}, {{memo.sorted, std::move(*sorted), goal}});
}

sets::Premises SetRules::hypotheses_of(const Sequent& sequent, Functions functions) {
    require_set_theory(sequent);
    require(!sets::Premises::holds_own_name(sequent.goal),
            "a name that the premises would make is in use");
    sets::Premises premises =
        sequent.shared ? premises_of(*sequent.shared, functions) : sets::Premises(functions);
    if (!sequent.local.empty()) {
        assume(premises, sequent.local);
    }
    return premises;
}

SetRules::Simplified SetRules::premises(const Sequent& sequent, Functions functions) {
    const Sequent stated = sequent.goal.is(Op::Not)
                               ? sequent.with(sequent.goal[0]).for_goal(logic::boolean(false))
                               : sequent;
    sets::Premises premises = hypotheses_of(stated, functions);
    Sequent premise{
        .goal = name_function_values(premises.resolved(stated.goal), stated.local, premises)};
    for (const sets::PremisePtr& each : premises.all()) {
        premise.local.push_back(each->formula);
    }
    const int shared_layer = premises.last_layer() - (stated.local.empty() ? 0 : 1);
    const Step step{.rule = Rule::Premises, .numbers = {functions == Functions::Named ? 1 : 0}};
    return {Inference(sequent, step, {std::move(premise)}), std::move(premises), shared_layer};
}

Inference SetRules::failures(const Sequent& sequent) {
    constexpr std::size_t most_premises = 8;
    require_set_theory(sequent);
    const Term goal = sequent.goal;
    const std::shared_ptr<sets::Encoder> encoder = encoder_for(sequent.hypotheses());
    sets::Unfolder& unfolder = encoder->unfolder();
    Terms failures =
        logic::disjuncts(goal.is(Op::Eq) && sets::is_set(goal[0])
                             ? unfolder.unfold_set_equation(unfolder.reduce(goal[0]),
                                                            unfolder.reduce(goal[1]), false)
                             : unfolder.unfold(goal, false));
    if (failures.size() <= 1) {
        failures = {no(goal)};
    }
    Terms groups(std::min(failures.size(), most_premises), logic::boolean(false));
    for (std::size_t position = 0; position < failures.size(); ++position) {
        Term& group = groups[position * groups.size() / failures.size()];
        group = failures.size() == 1 ? failures[0] : sets::any({group, failures[position]});
    }
    std::vector<Sequent> premises;
    for (const Term group : groups) {
        premises.push_back({sequent.shared, sequent.local, no(group)});
    }
    return {sequent, {Rule::Failures}, std::move(premises)};
}

std::optional<Theorem> SetRules::evaluate(const Sequent& sequent, const Terms& assumptions,
                                          std::int64_t steps) {
    require_set_theory(sequent);
    if (!sets::holds_by_exhaustion({sequent.hypotheses(), sequent.goal, assumptions}, steps)) {
        return std::nullopt;
    }
    return Theorem(sequent, {{Rule::Evaluate, "", {steps}, assumptions}}, "evaluator");
}

} // namespace uriel::obligations::kernel
