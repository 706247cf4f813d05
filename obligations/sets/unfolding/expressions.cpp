// Reduces numbers and sets whose form gives their value away.
#include "logic/sets/evaluator.hpp"
#include "obligations/sets/unfolding/unfolder.hpp"

#include <algorithm>

namespace uriel::obligations::sets {
namespace {

constexpr std::int64_t largest_written_power = 16;
constexpr std::uint32_t largest_written_division = 300;
constexpr std::int64_t longest_written_fold = 32;
constexpr std::int64_t longest_written_iteration = 4;

std::optional<std::int64_t> small_count(Term number, std::int64_t most) {
    return number.is(Op::Numeral) && number.number() >= 0 && number.number() <= most
               ? number.number().to_int64()
               : std::nullopt;
}

/// The set that a binder's variables range over.
Term points_of(Term binder) {
    Terms variables;
    auto index = static_cast<std::uint32_t>(binder.bindings().size());
    for (const logic::Binding& binding : binder.bindings()) {
        variables.push_back(logic::bound(--index, binding.type));
    }
    return logic::binder(Op::SetOf, binder.bindings(), binder.range(), b::tuple(variables));
}

/// Whether the item at this position is the first of its value in the enumeration.
Term is_new(Term enumeration, std::size_t position, const Knowledge& knowledge) {
    Terms differences;
    for (std::size_t i = 0; i < position; ++i) {
        if (!knowledge.differ(enumeration[i], enumeration[position])) {
            differences.push_back(no(eq(enumeration[i], enumeration[position])));
        }
    }
    return all(differences);
}

Term side_of_table(Term table, std::size_t side) {
    Terms items;
    for (const Term pair : table.children()) {
        items.push_back(component(pair, side));
    }
    return make(SetOp::Enumeration, items);
}

} // namespace

Term meaning_of_division(Term division) {
    const Term a = division[0];
    const Term b = division[1];
    if (is(division, SetOp::Remainder)) {
        return choose(all({le(num(0), a), le(num(1), b)}), logic::make(Op::Mod, {a, b}),
                      opaque(division));
    }
    const Term downward = num(0) - logic::make(Op::Div, {num(0) - a, b});
    return choose(b.is(Op::Numeral) ? logic::boolean(b == num(0)) : eq(b, num(0)), opaque(division),
                  choose(le(num(0), a), logic::make(Op::Div, {a, b}), downward));
}

Term Unfolder::reduce(Term expression) {
    if (expression.children().empty() || is(expression, SetOp::Named) ||
        (is_formula(expression) && !expression.is(Op::Ite))) {
        return expression;
    }
    if (const auto found = reduced_.find(expression); found != reduced_.end()) {
        return found->second;
    }
    spend();
    const Term result = reduce_anew(expression);
    reduced_.emplace(expression, result);
    return result;
}

Term Unfolder::reduce_anew(Term expression) {
    if (expression.type().is_numeric()) {
        if (const std::optional<Term> value = evaluated(expression)) {
            return *value;
        }
    }
    if (expression.is(Op::Ite)) {
        const Term condition = unfold(expression[0]);
        if (condition.is(Op::True) || condition.is(Op::False)) {
            return reduce(expression[condition.is(Op::True) ? 1 : 2]);
        }
        return choose(expression[0], reduce(expression[1]), reduce(expression[2]));
    }
    if (is_sum_or_product(expression)) {
        return reduce_fold(expression);
    }
    if (is(expression, SetOp::Flatten)) {
        if (const std::optional<Term> joined = flatten_by_form(expression[0])) {
            return reduce(*joined);
        }
    }
    if (is(expression, SetOp::Range)) {
        if (const std::optional<Term> joined = range_by_form(expression[0])) {
            return reduce(*joined);
        }
    }
    const Term term =
        expression.is_binder()
            ? expression
            : logic::map_children(expression, [this](Term part) { return reduce(part); });
    const SetOp op = b::operator_of(term).value_or(SetOp::Named);
    std::optional<Term> simpler;
    if (term.is(Op::First) || term.is(Op::Second)) {
        simpler = component(term[0], term.is(Op::First) ? 0 : 1);
    } else if (op == SetOp::Field) {
        simpler = component(term[0], b::field_position(term[0].type(), term.name()));
    } else if (op == SetOp::WithField) {
        Terms fields;
        while (fields.size() < term.type().parts().size()) {
            fields.push_back(component(term, fields.size()));
        }
        simpler = assemble(term.type(), fields);
    } else if (op == SetOp::Application) {
        simpler = application(term[0], term[1]);
    } else if (is(term, b::Group::Sequence)) {
        simpler = reduce_sequence(term);
    } else {
        simpler = is_set(term) ? reduce_set(term) : reduce_number(term);
    }
    return simpler && *simpler != term ? reduce(*simpler) : term;
}

std::optional<Term> Unfolder::reduce_number(Term expression) {
    if (expression.is(Op::Add) || expression.is(Op::Sub)) {
        return expression.is(Op::Add) ? expression[0] + expression[1]
                                      : expression[0] - expression[1];
    }
    const Term a = expression.children().front();
    const Term b = expression.children().back();
    const SetOp op = b::operator_of(expression).value_or(SetOp::Named);
    switch (op) {
    case SetOp::Quotient:
    case SetOp::Remainder:
        // The meaning repeats the operands, so a large division is left to a lemma.
        return expression.size() <= largest_written_division
                   ? std::optional(meaning_of_division(expression))
                   : std::nullopt;
    case SetOp::Exponent:
        if (const std::optional<std::int64_t> times = small_count(b, largest_written_power)) {
            Term power = num(1);
            for (std::int64_t i = 0; i < *times; ++i) {
                power = power * a;
            }
            return logic::coerce(power, a.type());
        }
        return std::nullopt;
    case SetOp::Ceiling: return num(0) - logic::make(Op::Floor, {logic::make(Op::Neg, {a})});
    case SetOp::Card: return reduce_card(a);
    case SetOp::Least:
    case SetOp::Greatest:
        if (is(a, SetOp::Interval)) {
            return choose(le(a[0], a[1]), a[op == SetOp::Least ? 0 : 1], opaque(expression));
        }
        if (is(a, SetOp::Enumeration) && a.children().size() <= 2) {
            const Term x = a.children().front();
            const Term y = a.children().back();
            return op == SetOp::Least ? choose(le(x, y), x, y) : choose(le(x, y), y, x);
        }
        return std::nullopt;
    default: return std::nullopt;
    }
}

std::optional<Term> Unfolder::reduce_card(Term set) {
    if (set.is(Op::Ite)) {
        return choose(set[0], card(set[1]), card(set[2]));
    }
    if (is(set, SetOp::Interval)) {
        return choose(le(set[0], set[1]), set[1] - set[0] + num(1), num(0));
    }
    if (is(set, SetOp::Range) && set[0].is(Op::Ite)) {
        return choose(set[0][0], card(ran(set[0][1])), card(ran(set[0][2])));
    }
    if (is(set, SetOp::Intersection) && is(set[0], SetOp::Interval) &&
        is(set[1], SetOp::Interval)) {
        const Term a = set[0];
        const Term b = set[1];
        return card(
            interval(choose(le(a[0], b[0]), b[0], a[0]), choose(le(a[1], b[1]), a[1], b[1])));
    }
    if (is(set, SetOp::Product) && is(set[0], SetOp::Interval) && is(set[1], SetOp::Interval)) {
        return card(set[0]) * card(set[1]);
    }
    Term listed = set;
    Term within = b::universe(set.type().element());
    if (is(set, SetOp::Intersection)) {
        listed = set[is(set[0], SetOp::Enumeration) ? 0 : 1];
        within = set[is(set[0], SetOp::Enumeration) ? 1 : 0];
    }
    if (!is(listed, SetOp::Enumeration) && !is(listed, SetOp::Empty)) {
        return std::nullopt;
    }
    Term count = num(0);
    for (std::size_t i = 0; i < listed.children().size(); ++i) {
        count = count + reduce(choose(all({is_new(listed, i, knowledge_), in(listed[i], within)}),
                                      num(1), num(0)));
    }
    return count;
}

std::optional<Term> Unfolder::reduce_comprehension(Term set) {
    const Term range = set.range();
    if (is(range, SetOp::Member) && range[0] == set.body() && range[1].loose() == 0) {
        return range[1];
    }
    if (range.is(Op::True)) {
        return b::universe(set.type().element());
    }
    if (!set.type().element().is(TypeKind::Int) || range.size() > 40) {
        return std::nullopt;
    }
    Scope::Frame frame(scope_);
    const Term x = frame.variable(Type::integer());
    std::optional<Term> low;
    std::optional<Term> high;
    for (const Term literal : logic::conjuncts(unfold(at_point(set, range, x)))) {
        const bool strict = literal.is(Op::Not);
        const Term order = strict ? literal[0] : literal;
        if (!order.is(Op::Le) || (order[0] != x && order[1] != x)) {
            return std::nullopt;
        }
        const Term limit = order[order[0] == x ? 1 : 0];
        if (logic::occurs(x, limit)) {
            return std::nullopt;
        }
        if ((order[0] == x) != strict) {
            const Term top = limit - num(strict ? 1 : 0);
            high = high ? choose(le(top, *high), top, *high) : top;
        } else {
            const Term bottom = limit + num(strict ? 1 : 0);
            low = low ? choose(le(*low, bottom), bottom, *low) : bottom;
        }
    }
    return low && high ? std::optional(interval(*low, *high)) : std::nullopt;
}

std::optional<Term> Unfolder::reduce_set(Term set) {
    if (b::is_comprehension(set)) {
        return reduce_comprehension(set);
    }
    const Term a = set.children().front();
    switch (b::operator_of(set).value_or(SetOp::Named)) {
    case SetOp::Domain: return reduce_domain(a);
    case SetOp::Range:
        if (is(a, SetOp::Inverse)) {
            return dom(a[0]);
        }
        return is(a, SetOp::Enumeration) ? std::optional(side_of_table(a, 1)) : std::nullopt;
    case SetOp::Inverse: return is(a, SetOp::Inverse) ? std::optional(a[0]) : std::nullopt;
    case SetOp::Override:
        if (is(a, SetOp::Override) && is(a[1], SetOp::Enumeration) &&
            is(set[1], SetOp::Enumeration)) {
            Terms pairs(a[1].children().begin(), a[1].children().end());
            std::ranges::copy(set[1].children(), std::back_inserter(pairs));
            Terms keys;
            std::ranges::transform(pairs, std::back_inserter(keys), first);
            if (knowledge_.all_differ(keys)) {
                return make(SetOp::Override, {a[0], make(SetOp::Enumeration, pairs)});
            }
        }
        return std::nullopt;
    case SetOp::Iterate:
        if (const auto times = small_count(set[1], longest_written_iteration)) {
            Term chain = *times == 0 ? make(SetOp::Identity, {b::universe(source_type(a))}) : a;
            for (std::int64_t i = 1; i < *times; ++i) {
                chain = make(SetOp::Composition, {chain, a});
            }
            return chain;
        }
        return std::nullopt;
    case SetOp::Closure1:
        if (is(a, SetOp::Inverse)) {
            return inverse(make(SetOp::Closure1, {a[0]}));
        }
        return is(a, SetOp::Empty) || is(a, SetOp::Closure1) || is(a, SetOp::Closure)
                   ? a
                   : evaluated(set);
    default: return std::nullopt;
    }
}

std::optional<Term> Unfolder::reduce_domain(Term relation) {
    if (const KnownFunction* known = knowledge_.function(relation)) {
        return known->domain;
    }
    if (b::is_lambda(relation)) {
        return points_of(relation);
    }
    if (relation.is(Op::Ite)) {
        return choose(relation[0], dom(relation[1]), dom(relation[2]));
    }
    switch (b::operator_of(relation).value_or(SetOp::Named)) {
    case SetOp::Empty: return b::empty_set(source_type(relation));
    case SetOp::Enumeration: return side_of_table(relation, 0);
    case SetOp::Union:
    case SetOp::Override: return make(SetOp::Union, {dom(relation[0]), dom(relation[1])});
    case SetOp::Product:
        return is(relation[1], SetOp::Enumeration) ? std::optional(relation[0]) : std::nullopt;
    case SetOp::Inverse: return ran(relation[0]);
    case SetOp::Identity: return relation[0];
    case SetOp::DomainRestriction:
        return make(SetOp::Intersection, {dom(relation[1]), relation[0]});
    case SetOp::DomainSubtraction: return make(SetOp::Difference, {dom(relation[1]), relation[0]});
    case SetOp::DirectProduct:
        return make(SetOp::Intersection, {dom(relation[0]), dom(relation[1])});
    case SetOp::ToFunction: return dom(relation[0]);
    default: return std::nullopt;
    }
}

/// A fold that is not written out is left as one over a single variable and a set.
Term Unfolder::reduce_fold(Term fold) {
    const Term set = reduce(points_of(fold));
    const auto body = [fold](Term x) { return at_point(fold, fold.body(), x); };
    const Term unit = num(fold.is(Op::Sum) ? 0 : 1);
    Terms items;
    if (is(set, SetOp::Interval) && set[0].is(Op::Numeral) && set[1].is(Op::Numeral) &&
        set[1].number() - set[0].number() < longest_written_fold) {
        for (Number n = set[0].number(); n <= set[1].number(); n = n + 1) {
            items.push_back(body(num(n)));
        }
    } else if (is(set, SetOp::Enumeration) || is(set, SetOp::Empty)) {
        for (std::size_t i = 0; i < set.children().size(); ++i) {
            items.push_back(choose(is_new(set, i, knowledge_), body(set[i]), unit));
        }
    } else if (set.is(Op::Ite)) {
        items.push_back(choose(set[0], scope_.fold_over(fold.op(), set[1], body),
                               scope_.fold_over(fold.op(), set[2], body)));
    } else {
        return scope_.fold_over(fold.op(), set, body);
    }
    Term total = unit;
    for (const Term item : items) {
        total = fold.is(Op::Sum) ? total + item : total * item;
    }
    return reduce(logic::coerce(total, fold.type()));
}

} // namespace uriel::obligations::sets
