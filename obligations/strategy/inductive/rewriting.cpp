// Normal forms within a case: by its facts, by definitions and by lemmas.
#include "obligations/strategy/inductive/case.hpp"

#include <algorithm>
#include <ranges>

namespace uriel::obligations::inductive {
namespace {

bool is_field_within(Ref part, Ref whole) {
    return whole->is(Kind::Constructor) && std::ranges::any_of(whole->arguments, [part](Ref field) {
               return field == part || is_field_within(part, field);
           });
}

} // namespace

Ref Case::normal(Ref term) {
    refresh();
    return cached(term);
}

Ref Case::normal(Ref pattern, const Bindings& normal_values) {
    refresh();
    return evaluate(pattern, &normal_values, false);
}

Ref Case::cached(Ref term) {
    if (term->stamp != stamp_) {
        const Ref result = evaluate(term, nullptr, false);
        term->blocker = term->stamp == stamp_ ? term->blocker : nullptr;
        term->normal = result;
        term->stamp = stamp_;
    }
    return term->normal;
}

/// When strict, it gives null at a choice that cannot be made, since a recursion below that may not
/// end.
Ref Case::evaluate(Ref term, const Bindings* values, bool is_strict) {
    constexpr int deepest = 400;
    store_->spend(1);
    if (term->is(Kind::Variable)) {
        return values != nullptr ? values->find(term) : known(term);
    }
    if (++depth_ > deepest) {
        throw Exhausted{};
    }
    const auto part = [&](Ref each) {
        return values != nullptr ? evaluate(each, values, is_strict) : cached(each);
    };
    const auto whole = [&]() -> Ref {
        if (term->is(Kind::Ite)) {
            const Ref condition = part(term->at(0));
            if (condition == nullptr || condition->is_truth()) {
                return condition == nullptr ? nullptr
                                            : part(term->at(condition->is(Kind::True) ? 1 : 2));
            }
            if (is_strict &&
                (term->at(1)->has_call || term->at(2)->has_call || condition->is(Kind::Tester))) {
                waits_on_ = condition;
                return nullptr;
            }
            const Ref then = part(term->at(1));
            const Ref otherwise = then != nullptr ? part(term->at(2)) : nullptr;
            return otherwise != nullptr ? choice(condition, then, otherwise) : nullptr;
        }
        Refs arguments;
        arguments.reserve(term->arguments.size());
        for (const Ref argument : term->arguments) {
            if (arguments.emplace_back(part(argument)) == nullptr) {
                return nullptr;
            }
        }
        const Ref node = store_->make(term->head, arguments);
        const Ref result = reduce(node);
        if (term->is(Kind::Mul) && result != node && !term->at(0)->is(Kind::Numeral) &&
            !term->at(1)->is(Kind::Numeral)) {
            const Ref expanded =
                Sum::of(arguments[0]).times(Sum::of(arguments[1]), *store_).to_node(*store_);
            theory_->uses.push_back(
                {Use::Sort::Product, store_->list(Refs{arguments[0], arguments[1], expanded})});
        }
        return result;
    };
    const Ref result = whole();
    --depth_;
    return result;
}

/// Of a term whose arguments are normal.
Ref Case::reduce(Ref node) {
    if (node->stamp != stamp_) {
        node->blocker = nullptr;
        node->normal = step(node);
        node->stamp = stamp_;
    }
    return node->normal;
}

Ref Case::known(Ref node) {
    const auto fact = std::ranges::find(facts_, node, &Fact::left);
    return fact == facts_.end() || node == hidden_ ? node : cached(fact->right);
}

Ref Case::step(Ref node) {
    switch (node->kind()) {
    case Kind::Equal: return equation(node->at(0), node->at(1));
    case Kind::NonNegative: return comparison(Sum::of(node->at(0)), false);
    case Kind::Add: return Sum::of(node->at(0)).plus(Sum::of(node->at(1))).to_node(*store_);
    case Kind::Mul:
        return Sum::of(node->at(0)).times(Sum::of(node->at(1)), *store_).to_node(*store_);
    case Kind::Selector:
        return node->at(0)->head == node->head->constructor ? node->at(0)->at(node->head->position)
                                                            : known(node);
    case Kind::Tester:
        return node->at(0)->is(Kind::Constructor)
                   ? store_->truth(node->at(0)->head == node->head->constructor)
                   : known(node);
    case Kind::Size: return size(node);
    case Kind::Other: return division(node);
    case Kind::Call: break;
    default: return known(node);
    }
    if (const Ref value = known(node); value != node) {
        return value;
    }
    const Ref unfolded = unfold(node);
    return unfolded != nullptr ? unfolded : rewrite(node);
}

Ref Case::choice(Ref condition, Ref then, Ref otherwise) {
    if (condition->is_truth() || then == otherwise) {
        return condition->is(Kind::True) ? then : otherwise;
    }
    if (then->is(Kind::True) && otherwise->is(Kind::False)) {
        return condition;
    }
    if (condition->is(Kind::Ite) && condition->at(1)->is(Kind::False) &&
        condition->at(2)->is(Kind::True)) {
        return choice(condition->at(0), otherwise, then);
    }
    return known(store_->ite(condition, then, otherwise));
}

Ref Case::equation(Ref left, Ref right) {
    if (left == right) {
        return store_->truth(true);
    }
    if (left->is_integer()) {
        return comparison(Sum::of(left).plus(Sum::of(right), -1), true);
    }
    if (left->is_truth() || right->is_truth()) {
        const bool wanted = (left->is_truth() ? left : right)->is(Kind::True);
        return choice(left->is_truth() ? right : left, store_->truth(wanted),
                      store_->truth(!wanted));
    }
    if (left->is(Kind::Constructor) && right->is(Kind::Constructor)) {
        Ref all = store_->truth(left->head == right->head);
        for (std::size_t field = left->arguments.size(); field-- > 0 && !all->is(Kind::False);) {
            all = choice(reduce(store_->equal(left->at(field), right->at(field))), all,
                         store_->truth(false));
        }
        return all;
    }
    if (is_field_within(left, right) || is_field_within(right, left)) {
        return store_->truth(false);
    }
    if (const auto counted = theory_->counted.find(left->type());
        counted != theory_->counted.end()) {
        theory_->uses.push_back(
            {Use::Sort::Instance, store_->list(Refs{left, right}), counted->second});
        return equation(reduce(store_->size(left)), reduce(store_->size(right)));
    }
    return known(left->id > right->id ? store_->equal(left, right) : store_->equal(right, left));
}

/// `sum = 0`, or `0 <= sum`.
Ref Case::comparison(const Sum& sum, bool is_equation) {
    if (sum.is_constant()) {
        return store_->truth(is_equation ? sum.constant().is_zero() : sum.constant() >= 0);
    }
    bool is_exact = false;
    const Sum least =
        (is_equation && sum.summands[0].factor < 0 ? sum.negated() : sum).reduced(is_exact);
    if (is_equation && !is_exact) {
        return store_->truth(false);
    }
    const Ref atom = is_equation ? store_->equal(least.to_node(*store_), store_->numeral(0))
                                 : store_->non_negative(least.to_node(*store_));
    if (const Ref truth = known(atom); truth != atom) {
        return truth;
    }
    if (excludes({least}) || (is_equation && excludes({least.negated()}))) {
        return store_->truth(false);
    }
    const bool holds =
        excludes({least.negated().plus(-1)}) && (!is_equation || excludes({least.plus(-1)}));
    return holds ? store_->truth(true) : atom;
}

Ref Case::size(Ref node) {
    const Ref value = node->at(0);
    if (!value->is(Kind::Constructor)) {
        const Ref given = known(node);
        return given != node ? given : rewrite(node);
    }
    theory_->uses.push_back({Use::Sort::Size, value});
    Sum total;
    for (std::size_t field = 0; field < value->arguments.size(); ++field) {
        if (value->head->is_recursive_field[field]) {
            total = total.plus(Sum::of(reduce(store_->size(value->at(field)))));
        }
    }
    return total.plus(std::ranges::contains(value->head->is_recursive_field, true) ? 1 : 0)
        .to_node(*store_);
}

/// By a positive numeral, a remainder is put in terms of the quotient.
Ref Case::division(Ref node) {
    const Term prototype = node->head->prototype;
    if ((!prototype.is(logic::Op::Div) && !prototype.is(logic::Op::Mod)) ||
        !node->at(1)->is(Kind::Numeral) || node->at(1)->head->number <= 0) {
        return known(node);
    }
    const Number& divisor = node->at(1)->head->number;
    if (prototype.is(logic::Op::Mod)) {
        const Ref quotient = reduce(store_->make(store_->quotient(), node->arguments));
        return Sum::of(node->at(0)).plus(Sum::of(quotient), -divisor).to_node(*store_);
    }
    Sum whole;
    Sum rest;
    for (const auto& [monomial, factor] : Sum::of(node->at(0)).summands) {
        whole.add(monomial, factor.div(divisor));
        rest.add(monomial, factor.mod(divisor));
    }
    if (!rest.is_constant()) {
        whole = whole.plus(
            Sum::of(known(store_->make(node->head, {rest.to_node(*store_), node->at(1)}))));
    }
    return whole.to_node(*store_);
}

Case::Fit Case::decided(Ref condition, bool wanted) {
    if (condition != nullptr && condition->is_truth()) {
        return condition->is(Kind::True) == wanted ? Fit::Yes : Fit::No;
    }
    waits_on_ = condition != nullptr ? condition : waits_on_;
    return Fit::Waits;
}

Case::Fit Case::fit(Ref pattern, Ref value, Bindings& found) {
    if (is_offset(pattern)) {
        return fit(pattern->at(0),
                   Sum::of(value).plus(-pattern->at(1)->head->number).to_node(*store_), found);
    }
    if (pattern->is(Kind::Variable) && found.find(pattern) == nullptr) {
        found.add(pattern, value);
        return Fit::Yes;
    }
    if (!pattern->is(Kind::Constructor) && !pattern->is(Kind::Call)) {
        const Ref wanted = pattern->is(Kind::Variable) ? found.find(pattern) : pattern;
        return decided(reduce(store_->equal(value, wanted)), true);
    }
    if (pattern->head != value->head) {
        return decided(reduce(store_->make(pattern->head->tester, {value})), true) == Fit::No
                   ? Fit::No
                   : Fit::Waits;
    }
    Ref first_wait = nullptr;
    for (std::size_t field = 0; field < pattern->arguments.size(); ++field) {
        const Fit one = fit(pattern->at(field), value->at(field), found);
        if (one == Fit::No) {
            return one;
        }
        first_wait = first_wait == nullptr && one == Fit::Waits ? waits_on_ : first_wait;
    }
    return first_wait == nullptr ? Fit::Yes : decided(first_wait, true);
}

Ref Case::unfold(Ref call) {
    Ref blocker = nullptr;
    for (const Equation& equation : call->head->definition) {
        Bindings values;
        Fit fits = fit(equation.left, call, values);
        for (const Literal condition : equation.conditions) {
            fits = fits == Fit::Yes
                       ? decided(evaluate(condition.atom, &values, true), condition.holds)
                       : fits;
        }
        const Ref result = fits == Fit::Yes
                               ? evaluate(equation.right, &values, call->head->is_recursive)
                               : nullptr;
        if (result != nullptr) {
            if (equation.lemma != nullptr) {
                theory_->use(*equation.lemma, values);
            } else {
                theory_->uses.push_back({Use::Sort::Unfolding, call});
            }
            return result;
        }
        blocker = blocker == nullptr && fits != Fit::No ? waits_on_ : blocker;
    }
    call->blocker = blocker;
    return nullptr;
}

Ref Case::rewrite(Ref node) {
    Bindings values;
    store_->spend(node->head->rules.size() / 4);
    for (const Equation& rule : node->head->rules) {
        values.clear();
        if (match(rule.left, node, values) &&
            (!rule.is_ordered ||
             is_greater(node, store_->substitute(rule.right, values), Variables::AsConstants))) {
            theory_->use(*rule.lemma, values);
            return evaluate(rule.right, &values, false);
        }
    }
    return node;
}

} // namespace uriel::obligations::inductive
