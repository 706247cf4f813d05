// Reduces applications, and turns the operators on sequences into lambdas.
#include "obligations/sets/unfolding/unfolder.hpp"

#include <algorithm>

namespace uriel::obligations::sets {

using b::maplet;

bool Unfolder::is_function(Term relation) {
    Scope::Frame frame(scope_);
    return mapping(relation, frame.pattern(source_type(relation))).has_value();
}

Term Unfolder::application(Term function, Term point) {
    if (function.is(Op::Ite)) {
        return choose(function[0], image_at(function[1], point), image_at(function[2], point));
    }
    const Term written = image_at(function, point);
    const std::optional<Mapping> known = mapping(function, point);
    return !known || known->value == written
               ? written
               : choose(known->defined, known->value, opaque(written));
}

/// Nothing unless the relation is a function by its form.
std::optional<Unfolder::Mapping> Unfolder::mapping(Term function, Term point) {
    const auto as_written = [&] {
        return Mapping{in(point, dom(function)), image_at(function, point)};
    };
    if (knowledge_.function(function) != nullptr) {
        return as_written();
    }
    if (b::is_lambda(function)) {
        return Mapping{at_point(function, function.range(), point),
                       at_point(function, function.body()[1], point)};
    }
    const SetOp op = b::operator_of(function).value_or(SetOp::Named);
    switch (op) {
    case SetOp::Empty: return Mapping{logic::boolean(false), opaque(image_at(function, point))};
    case SetOp::Enumeration: return table_mapping(function, point);
    case SetOp::Identity: return Mapping{in(point, function[0]), point};
    case SetOp::Product:
        if (is(function[1], SetOp::Enumeration) && function[1].children().size() == 1) {
            return Mapping{in(point, function[0]), function[1][0]};
        }
        return std::nullopt;
    case SetOp::FirstProjection:
    case SetOp::SecondProjection:
        return Mapping{in(point, make(SetOp::Product, function.children())),
                       component(point, op == SetOp::FirstProjection ? 0 : 1)};
    case SetOp::ToFunction:
        return Mapping{in(point, dom(function[0])),
                       make(SetOp::Image, {function[0], make(SetOp::Enumeration, {point})})};
    case SetOp::Inverse: {
        const KnownFunction* known = knowledge_.function(function[0]);
        return known != nullptr && known->injective ? std::optional(as_written()) : std::nullopt;
    }
    case SetOp::DomainRestriction:
    case SetOp::DomainSubtraction:
    case SetOp::RangeRestriction:
    case SetOp::RangeSubtraction: {
        const bool on_domain = op == SetOp::DomainRestriction || op == SetOp::DomainSubtraction;
        std::optional<Mapping> whole = mapping(function[on_domain ? 1 : 0], point);
        if (whole) {
            const Term inside = on_domain ? in(point, function[0]) : in(whole->value, function[1]);
            const bool keeps = op == SetOp::DomainRestriction || op == SetOp::RangeRestriction;
            whole->defined = all({whole->defined, keeps ? inside : no(inside)});
        }
        return whole;
    }
    case SetOp::Override:
    case SetOp::Composition:
    case SetOp::DirectProduct:
    case SetOp::ParallelProduct: break;
    default: return std::nullopt;
    }
    const bool parallel = op == SetOp::ParallelProduct;
    const std::optional<Mapping> f = mapping(function[0], parallel ? first(point) : point);
    const std::optional<Mapping> g = !f ? f
                                        : mapping(function[1], op == SetOp::Composition ? f->value
                                                               : parallel ? second(point)
                                                                          : point);
    if (!g) {
        return std::nullopt;
    }
    if (op == SetOp::Override) {
        return Mapping{any({g->defined, f->defined}), choose(g->defined, g->value, f->value)};
    }
    return Mapping{all({f->defined, g->defined}),
                   op == SetOp::Composition ? g->value : maplet(f->value, g->value)};
}

std::optional<Unfolder::Mapping> Unfolder::table_mapping(Term table, Term point) {
    Terms keys;
    for (const Term pair : table.children()) {
        keys.push_back(first(pair));
    }
    if (!knowledge_.all_differ(keys)) {
        return std::nullopt;
    }
    if (const auto found = std::ranges::find(keys, point); found != keys.end()) {
        return Mapping{logic::boolean(true),
                       second(table[static_cast<std::size_t>(found - keys.begin())])};
    }
    Term value = second(table.children().back());
    for (std::size_t i = keys.size() - 1; i-- > 0;) {
        value = choose(eq(point, keys[i]), second(table[i]), value);
    }
    return Mapping{in(point, make(SetOp::Enumeration, keys)), value};
}

bool Unfolder::is_natural(Term number) const {
    if (number.is(Op::Add)) {
        return is_natural(number[0]) && is_natural(number[1]);
    }
    if (is(number, SetOp::Size)) {
        const KnownFunction* known = knowledge_.function(number[0]);
        return known != nullptr && known->sequence;
    }
    const bool is_clamped =
        number.is(Op::Ite) && number[0] == le(num(0), number[1]) && number[2] == num(0);
    return is_clamped || (number.is(Op::Numeral) && number.number() >= 0);
}

/// The size of a relation that is a sequence by its form.
std::optional<Term> Unfolder::evident_size(Term relation) {
    if (!is_function(relation)) {
        return std::nullopt;
    }
    if (const KnownFunction* known = knowledge_.function(relation);
        known != nullptr && known->sequence) {
        return size_of(relation);
    }
    const Term domain = reduce(dom(relation));
    if (is(domain, SetOp::Interval) && domain[0] == num(1)) {
        return is_natural(domain[1]) ? domain[1] : choose(le(num(0), domain[1]), domain[1], num(0));
    }
    if (!is(domain, SetOp::Enumeration) && !is(domain, SetOp::Empty)) {
        return std::nullopt;
    }
    Term count = num(0);
    for (const Term place : domain.children()) {
        count = count + num(1);
        if (place != count) {
            return std::nullopt;
        }
    }
    return count;
}

Term Unfolder::is_sequence(Term relation) {
    if (relation.is(Op::Ite)) {
        return choose(relation[0], is_sequence(relation[1]), is_sequence(relation[2]));
    }
    return evident_size(relation) ? logic::boolean(true) : sequence_atom(relation);
}

/// `conc` of parts that are put together by `<-`, `->` or `^`, before these become lambdas.
std::optional<Term> Unfolder::flatten_by_form(Term parts) {
    if (!is(parts, SetOp::Append) && !is(parts, SetOp::Prepend) &&
        !is(parts, SetOp::Concatenation)) {
        return std::nullopt;
    }
    const Term whole = make(SetOp::Flatten, {parts});
    const Term sequences = make(SetOp::Seq, {b::universe(target_type(whole))});
    Terms defined;
    Terms halves;
    for (const Term half : parts.children()) {
        const bool is_list = half.type() == parts.type();
        defined.push_back(in(half, is_list ? make(SetOp::Seq, {sequences}) : sequences));
        halves.push_back(is_list ? make(SetOp::Flatten, {half}) : half);
    }
    return choose(all(defined), make(SetOp::Concatenation, halves), opaque(whole));
}

/// Likewise `ran` of a concatenation, which then needs no arithmetic on positions.
std::optional<Term> Unfolder::range_by_form(Term sequence) {
    if (!is(sequence, SetOp::Concatenation)) {
        return std::nullopt;
    }
    const Term defined = all({is_sequence(reduce(sequence[0])), is_sequence(reduce(sequence[1]))});
    return choose(defined, make(SetOp::Union, {ran(sequence[0]), ran(sequence[1])}),
                  ran(reduce(sequence)));
}

std::optional<Term> Unfolder::reduce_sequence(Term expression) {
    const SetOp op = *b::operator_of(expression);
    if (op == SetOp::Sequence) {
        Terms pairs;
        for (const Term item : expression.children()) {
            pairs.push_back(maplet(num(static_cast<std::int64_t>(pairs.size()) + 1), item));
        }
        return make(SetOp::Enumeration, pairs);
    }
    const Term s = expression[op == SetOp::Prepend ? 1 : 0];
    const Term other = expression[op == SetOp::Prepend ? 0 : expression.children().size() - 1];
    const Term size = op == SetOp::Size ? expression : reduce(size_of(s));
    const Term one = num(1);
    const auto when = [&](Term condition, Term value) {
        return choose(all({is_sequence(s), condition}), value, opaque(expression));
    };
    const auto items = [&](Term count, const Scope::Body& item) {
        return scope_.function_on(interval(one, count), item);
    };
    const auto same = [s](Term i) { return image_at(s, i); };
    const Term always = logic::boolean(true);
    switch (op) {
    case SetOp::Size:
        return s.is(Op::Ite) ? choose(s[0], size_of(s[1]), size_of(s[2])) : evident_size(s);
    case SetOp::FirstItem: return when(le(one, size), same(one));
    case SetOp::LastItem: return when(le(one, size), same(size));
    case SetOp::Front: return when(le(one, size), items(size - one, same));
    case SetOp::Tail:
        return when(le(one, size), items(size - one, [&](Term i) { return same(i + one); }));
    case SetOp::Reverse:
        return when(always, items(size, [&](Term i) { return same(size + one - i); }));
    case SetOp::Concatenation:
        return when(is_sequence(other), items(size + reduce(size_of(other)), [&](Term i) {
                        return choose(le(i, size), same(i), image_at(other, i - size));
                    }));
    case SetOp::Prepend:
        return when(always, items(size + one, [&](Term i) {
                        return choose(eq(i, one), other, same(i - one));
                    }));
    case SetOp::Append:
        return when(always, items(size + one, [&](Term i) {
                        return choose(eq(i, size + one), other, same(i));
                    }));
    case SetOp::Take: return when(in(other, interval(num(0), size)), items(other, same));
    case SetOp::Drop:
        return when(in(other, interval(num(0), size)),
                    items(size - other, [&](Term i) { return same(i + other); }));
    default: break;
    }
    const std::optional<Term> count = evident_size(s);
    if (!count || !count->is(Op::Numeral) || count->number() > 16) {
        return std::nullopt;
    }
    Term flat = b::empty_set(expression.type().element());
    for (Number i = 1; i <= count->number(); i = i + 1) {
        flat = make(SetOp::Concatenation, {flat, same(num(i))});
    }
    return flat;
}

} // namespace uriel::obligations::sets
