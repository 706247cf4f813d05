// Lemmas about finiteness and `card`.
#include "obligations/sets/lemmas/lemmas.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

namespace uriel::obligations::sets {
namespace {

Term product(Term a, Term b) {
    return make(SetOp::Product, {a, b});
}

Term meet(Term a, Term b) {
    return make(SetOp::Intersection, {a, b});
}

/// Whether the facts say anything of the size of each basic type within the type.
bool has_known_size(Type type, const std::unordered_set<Type>& described) {
    if (type.parts().empty()) {
        return type.is(TypeKind::Bool) || (!type.is_numeric() && described.contains(type));
    }
    return std::ranges::all_of(type.parts(),
                               [&](Type part) { return has_known_size(part, described); });
}

/// The whole type, written so that its size follows from those of its parts.
Term spelled_universe(Type type) {
    Terms parts;
    for (const Type part : type.parts()) {
        parts.push_back(spelled_universe(part));
    }
    if (type.is(TypeKind::Bool)) {
        return make(SetOp::Enumeration, {logic::boolean(false), logic::boolean(true)});
    }
    if (type.is(TypeKind::Record)) {
        return b::record_set(type.labels(), parts);
    }
    return parts.empty() ? b::universe(type)
                         : make(type.is(TypeKind::Set) ? SetOp::Pow : SetOp::Product, parts);
}

} // namespace

void Lemmas::learn_bounds() {
    auto& stated = stated_bounds_.emplace();
    const auto bound = [&](Term set, Term larger, bool exact = false) {
        stated[unfolder_.reduce(set)].push_back({larger, exact});
    };
    for (const Term fact : facts_) {
        for (const Term side : fact.children()) {
            const Term set = is(side, SetOp::Card) ? side[0] : side;
            if (is(set, SetOp::Universe)) {
                described_types_.insert(set.type().element());
            }
        }
        if (is(fact, SetOp::Subset) || is(fact, SetOp::StrictSubset)) {
            bound(fact[0], fact[1]);
        } else if (fact.is(Op::Eq) && is_set(fact[0])) {
            bound(fact[0], fact[1], true);
            bound(fact[1], fact[0], true);
        }
        if (!is(fact, SetOp::Member)) {
            continue;
        }
        const Term set = fact[0];
        const Term space = fact[1];
        b::Arrow arrow = b::arrow_of(space).value_or(b::Arrow());
        if (is(space, b::Group::PowerSet)) {
            bound(set, space[0]);
        } else if (const auto sequences = b::sequence_space_of(space)) {
            arrow = {true, false, sequences->injective, sequences->surjective};
            bound(set, interval(num(1), size_of(set)), true);
            bound(ran(set), space[0], arrow.surjective);
        } else if (b::arrow_of(space)) {
            bound(dom(set), space[0], arrow.total);
            bound(ran(set), space[1], arrow.surjective);
            bound(set, arrow.functional ? dom(set) : product(space[0], space[1]), arrow.functional);
        }
        if (arrow.injective) {
            bound(dom(set), ran(set), true);
            bound(ran(set), dom(set), true);
            injected_[unfolder_.reduce(space.children().back())].push_back(ran(set));
        }
        if (arrow.injective && arrow.total) {
            bound(space[0], ran(set), true);
        }
        if (arrow.surjective) {
            bound(space.children().back(), ran(set), true);
        }
    }
}

std::vector<Lemmas::Bound> Lemmas::bounds_of(Term set) {
    constexpr std::size_t most_stated = 6;
    if (!stated_bounds_) {
        learn_bounds();
    }
    std::vector<Bound> bounds = set.is(Op::SetOf) ? bounds_of_binder(set) : bounds_by_form(set);
    if (const auto found = stated_bounds_->find(set); found != stated_bounds_->end()) {
        std::copy_n(found->second.begin(), std::min(found->second.size(), most_stated),
                    std::back_inserter(bounds));
    }
    const Type element = set.type().element();
    if (element.is(TypeKind::Pair) && unfolder_.is_function(set)) {
        bounds.push_back({dom(set), true});
    }
    if (has_known_size(element, described_types_) && spelled_universe(element) != set) {
        bounds.push_back({spelled_universe(element), is(set, SetOp::Universe)});
    }
    return bounds;
}

std::vector<Lemmas::Bound> Lemmas::bounds_by_form(Term set) {
    if (b::arrow_of(set)) {
        return {{make(SetOp::Pow, {product(set[0], set[1])})}};
    }
    const auto is_injection = [this](Term relation) {
        return unfolder_.is_function(relation) &&
               unfolder_.is_function(unfolder_.reduce(inverse(relation)));
    };
    switch (b::operator_of(set).value_or(SetOp::Named)) {
    case SetOp::Intersection: return {{set[0]}, {set[1]}};
    case SetOp::RangeRestriction: return {{set[0]}, {product(dom(set[0]), set[1])}};
    case SetOp::Difference:
    case SetOp::RangeSubtraction:
    case SetOp::ToFunction: return {{set[0]}};
    case SetOp::DomainRestriction: return {{set[1]}, {product(set[0], ran(set[1]))}};
    case SetOp::DomainSubtraction: return {{set[1]}};
    case SetOp::Inverse:
    case SetOp::Identity: return {{set[0], true}};
    case SetOp::Domain:
        if (is(set[0], SetOp::Composition) || is(set[0], SetOp::RangeRestriction) ||
            is(set[0], SetOp::RangeSubtraction)) {
            return {{dom(set[0][0])}, {set[0], unfolder_.is_function(set[0])}};
        }
        return {{set[0], unfolder_.is_function(set[0])}};
    case SetOp::Range:
        if (is(set[0], SetOp::Union) || is(set[0], SetOp::Override)) {
            return {{set[0]}, {make(SetOp::Union, {ran(set[0][0]), ran(set[0][1])})}};
        }
        return {{set[0], is_injection(set[0])}};
    case SetOp::Image:
        if (unfolder_.is_function(set[0])) {
            return {{ran(set[0])}, {meet(set[1], dom(set[0])), is_injection(set[0])}};
        }
        return {{ran(set[0])}};
    case SetOp::Override:
        return {
            {make(SetOp::Union, {make(SetOp::DomainSubtraction, {dom(set[1]), set[0]}), set[1]}),
             true}};
    case SetOp::Composition:
    case SetOp::Closure1: return {{product(dom(set[0]), ran(set.children().back()))}};
    case SetOp::DirectProduct:
    case SetOp::ParallelProduct:
        return {{product(set[0], set[1]), is(set, SetOp::ParallelProduct)}};
    case SetOp::InjectiveSeq:
    case SetOp::InjectiveSeq1:
    case SetOp::Permutations: return {{make(SetOp::Pow, {product(set[0], set[0])})}};
    default: return {};
    }
}

/// The points of a binder lie within what its conditions say of each variable.
std::vector<Lemmas::Bound> Lemmas::bounds_of_binder(Term set) {
    Scope::Frame frame(scope_);
    Terms variables;
    for (const logic::Binding& binding : set.bindings()) {
        variables.push_back(frame.variable(binding.type));
    }
    const Terms conditions = logic::conjuncts(logic::instantiate(set.range(), variables));
    const auto is_fixed = [&](Term term) { return !logic::occurs_any(variables, term); };
    const auto holder_of = [&](Term point) -> std::optional<Term> {
        std::optional<Term> holder;
        std::optional<Term> low;
        std::optional<Term> high;
        const auto narrow = [&holder](Term by) { holder = holder ? meet(*holder, by) : by; };
        for (const Term condition : conditions) {
            const bool is_order = condition.is(Family::Order) && point.type().is(TypeKind::Int) &&
                                  condition[0].type() == point.type();
            const bool on_left = !condition.children().empty() && condition[0] == point;
            if (is(condition, SetOp::Member) && on_left && is_fixed(condition[1])) {
                narrow(condition[1]);
            } else if (is(condition, SetOp::Subset) && on_left && is_fixed(condition[1])) {
                narrow(make(SetOp::Pow, {condition[1]}));
            } else if (is_order && (on_left || condition[1] == point) &&
                       is_fixed(condition[on_left ? 1 : 0])) {
                (on_left == (condition.is(Op::Lt) || condition.is(Op::Le)) ? high : low) =
                    condition[on_left ? 1 : 0];
            }
        }
        if (low && high) {
            narrow(interval(*low, *high));
        }
        return holder;
    };
    std::optional<Term> holder = holder_of(b::tuple(variables));
    if (!holder && variables.size() > 1) {
        Terms factors;
        for (const Term variable : variables) {
            factors.push_back(holder_of(variable).value_or(b::universe(variable.type())));
        }
        holder = std::accumulate(factors.begin() + 1, factors.end(), factors[0], product);
    }
    std::vector<Bound> bounds;
    if (holder) {
        bounds.push_back({*holder});
    }
    return bounds;
}

Terms Lemmas::about_finite(Term set, Detail detail) {
    const Term is_finite = finite(set);
    Terms lemmas{any({is_finite, no(is_empty(set))})};
    for (const Bound& bound : bounds_of(set)) {
        lemmas.push_back(given({finite(bound.set)}, is_finite));
        if (bound.exact) {
            lemmas.push_back(given({is_finite}, finite(bound.set)));
        }
    }
    if (is(set, SetOp::UnionOfAll)) {
        lemmas.push_back(given({finite(set[0]), scope_.every_in(set[0], finite)}, is_finite));
    }
    const Type element = set.type().element();
    if (element.is(TypeKind::Int)) {
        lemmas.push_back(
            any({is_finite, scope_.some_in(set, [set](Term x) { return is_far(x, set); })}));
    }
    if (detail != Detail::Thorough) {
        return lemmas;
    }
    if (element.is(TypeKind::Int)) {
        lemmas.push_back(given({is_finite}, scope_.some(element, [&](Term limit) {
            return all({le(num(0), limit), no(in(limit + num(1), set)),
                        no(in(num(-1) - limit, set)),
                        subset(set, interval(num(0) - limit, limit))});
        })));
    } else if (element.is(TypeKind::Pair)) {
        lemmas.push_back(given({finite(dom(set)), finite(ran(set))}, is_finite));
    }
    return lemmas;
}

Terms Lemmas::about_card(Term set, Detail detail) {
    const Term size = card(set);
    const Term is_finite = finite(set);
    Terms lemmas{given({is_finite}, all({le(num(0), size), given({is_empty(set)}, eq(size, num(0))),
                                         given({le(size, num(0))}, is_empty(set))}))};
    if (detail == Detail::Basic) {
        return lemmas;
    }
    for (const Bound& bound : bounds_of(set)) {
        lemmas.push_back(
            given({finite(bound.set)}, (bound.exact ? eq : le)(size, card(bound.set))));
    }
    for (const Term part : injected_[set]) {
        lemmas.push_back(given({is_finite}, le(card(part), size)));
    }
    std::ranges::copy(card_by_form(set), std::back_inserter(lemmas));
    if (detail == Detail::Thorough) {
        const Term at_most_one = scope_.every_in(
            set, [&](Term x) { return scope_.every_in(set, [x](Term y) { return eq(x, y); }); });
        lemmas.push_back(given({at_most_one}, le(size, num(1))));
        lemmas.push_back(given({is_finite, le(size, num(1))}, at_most_one));
        const bool is_image = is(set, SetOp::Image);
        const Term function = is(set, SetOp::Range) ? set[0]
                              : is_image ? make(SetOp::DomainRestriction, {set[1], set[0]})
                                         : set;
        if (function.type().element().is(TypeKind::Pair) && unfolder_.is_function(function)) {
            std::ranges::copy(about_card_of_values(function, is_image ? set : ran(function)),
                              std::back_inserter(lemmas));
        }
    }
    return lemmas;
}

/// A finite function has as many values as points exactly when it is injective.
Terms Lemmas::about_card_of_values(Term function, Term values) {
    const Term is_injective =
        in(function, make(SetOp::PartialInjections, {b::universe(source_type(function)),
                                                     b::universe(target_type(function))}));
    const Term points = card(dom(function));
    return {given({finite(dom(function))}, all({finite(values), le(card(values), points),
                                                any({lt(card(values), points), is_injective}),
                                                given({is_injective}, eq(card(values), points))}))};
}

Terms Lemmas::card_by_form(Term set) {
    const Term size = card(set);
    const auto splits = [&](Term whole, Term rest) {
        return Terms{given({finite(whole)}, eq(size, card(whole) - card(rest)))};
    };
    switch (b::operator_of(set).value_or(SetOp::Named)) {
    case SetOp::Union:
        return {given({finite(set)},
                      eq(size, card(set[0]) + card(set[1]) - card(meet(set[0], set[1]))))};
    case SetOp::Difference: return splits(set[0], meet(set[0], set[1]));
    case SetOp::DomainSubtraction:
        return splits(set[1], make(SetOp::DomainRestriction, set.children()));
    case SetOp::RangeSubtraction:
        return splits(set[0], make(SetOp::RangeRestriction, set.children()));
    case SetOp::Product:
    case SetOp::Struct: {
        Terms small;
        Term total = num(1);
        for (const Term factor : set.children()) {
            small.push_back(finite(factor));
            total = total * card(factor);
        }
        return {given(small, eq(size, total))};
    }
    case SetOp::Pow:
    case SetOp::Fin:
    case SetOp::Pow1:
    case SetOp::Fin1: {
        const bool has_empty = is(set, SetOp::Pow) || is(set, SetOp::Fin);
        return {given({finite(set[0])}, eq(size + num(has_empty ? 0 : 1),
                                           make(SetOp::Exponent, {num(2), card(set[0])})))};
    }
    case SetOp::TotalFunctions:
        return {given({finite(set[0]), finite(set[1])},
                      eq(size, make(SetOp::Exponent, {card(set[1]), card(set[0])})))};
    default: return {};
    }
}

Terms Lemmas::about_regions(const Terms& sets, const Terms& points) {
    const Term listed =
        points.empty() ? b::empty_set(sets[0].type().element()) : make(SetOp::Enumeration, points);
    Terms totals;
    for (const Term set : sets) {
        totals.push_back(points.empty() ? num(0) : card(meet(listed, set)));
    }
    Terms lemmas;
    for (std::size_t inside = 1; inside < (std::size_t{1} << sets.size()); ++inside) {
        const auto holds_it = [inside](std::size_t i) { return ((inside >> i) & 1U) != 0; };
        Term region = make(SetOp::Difference, {sets[std::countr_zero(inside)], listed});
        Terms is_finite;
        for (std::size_t i = 0; i < sets.size(); ++i) {
            region = make(holds_it(i) ? SetOp::Intersection : SetOp::Difference, {region, sets[i]});
            is_finite.push_back(holds_it(i) ? finite(sets[i]) : logic::boolean(false));
        }
        const Term size = opaque(card(region));
        lemmas.push_back(
            given({any(is_finite)},
                  all({le(num(0), size), any({le(size, num(0)), no(is_empty(region))})})));
        for (std::size_t i = 0; i < sets.size(); ++i) {
            totals[i] = holds_it(i) ? totals[i] + size : totals[i];
        }
    }
    for (std::size_t i = 0; i < sets.size(); ++i) {
        lemmas.push_back(given({finite(sets[i])}, eq(card(sets[i]), totals[i])));
    }
    return lemmas;
}

Terms Lemmas::relating_counts(Term a, Term b) {
    Terms lemmas;
    for (const auto& [part, whole] : {std::pair(a[0], b[0]), std::pair(b[0], a[0])}) {
        Terms follows{finite(part)};
        if (is(a, SetOp::Card)) {
            follows.push_back(le(card(part), card(whole)));
            follows.push_back(any({lt(card(part), card(whole)), subset(whole, part)}));
        }
        lemmas.push_back(given({subset(part, whole), finite(whole)}, all(follows)));
    }
    if (is(a, SetOp::Card)) {
        std::ranges::copy(relating_folds(a, b), std::back_inserter(lemmas));
    }
    return lemmas;
}

} // namespace uriel::obligations::sets
