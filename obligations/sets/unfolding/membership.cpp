// What it means to belong to each kind of set, one operator at a time.
#include "obligations/sets/unfolding/unfolder.hpp"

namespace uriel::obligations::sets {
namespace {

using b::maplet;

Term relates(Term relation, Term from, Term to) {
    return in(maplet(from, to), relation);
}

/// Runs of numerals become intervals, so that a long table does not become as many cases.
Term in_enumeration(Term element, Term set) {
    constexpr std::size_t shortest_run = 8;
    const std::span<const Term> items = set.children();
    Terms cases;
    for (std::size_t start = 0, end = 1; start < items.size(); start = end++) {
        while (end < items.size() && items[start].type().is(TypeKind::Int) &&
               items[start].is(Op::Numeral) && items[end] == items[end - 1] + num(1)) {
            ++end;
        }
        end = end - start < shortest_run ? start + 1 : end;
        cases.push_back(end == start + 1 ? eq(element, items[start])
                                         : in(element, interval(items[start], items[end - 1])));
    }
    return any(cases);
}

} // namespace

bool Unfolder::is_structureless(Term set) const {
    switch (b::operator_of(set).value_or(SetOp::Named)) {
    case SetOp::Named:
        return !set.is(Op::Ite) && !set.is(Op::SetOf) && knowledge_.function(set) == nullptr;
    case SetOp::Application:
    case SetOp::Field:
    case SetOp::Closure1:
    case SetOp::Iterate:
    case SetOp::Flatten: return true;
    default: return false;
    }
}

std::optional<Term> Unfolder::membership(Term element, Term set, bool positive) {
    if (is_structureless(set)) {
        return std::nullopt;
    }
    if (set.is(Op::Ite)) {
        return choose(set[0], in(element, set[1]), in(element, set[2]));
    }
    if (set.is(Op::SetOf)) {
        return in_set_of(element, set);
    }
    if (knowledge_.function(set) != nullptr) {
        return all(
            {in(first(element), dom(set)), eq(second(element), image_at(set, first(element)))});
    }
    if (b::arrow_of(set)) {
        return in_arrow(element, set, positive);
    }
    if (b::sequence_space_of(set)) {
        return in_sequence_space(element, set, positive);
    }
    Terms parts;
    switch (*b::operator_of(set)) {
    case SetOp::Empty:
    case SetOp::Enumeration: return in_enumeration(element, set);
    case SetOp::Universe: return logic::boolean(true);
    case SetOp::Interval: return all({le(set[0], element), le(element, set[1])});
    case SetOp::Union: return any({in(element, set[0]), in(element, set[1])});
    case SetOp::Intersection: return all({in(element, set[0]), in(element, set[1])});
    case SetOp::Difference: return all({in(element, set[0]), no(in(element, set[1]))});
    case SetOp::Product:
    case SetOp::Struct:
        for (const Term factor : set.children()) {
            parts.push_back(in(component(element, parts.size()), factor));
        }
        return all(parts);
    case SetOp::Pow: return subset(element, set[0]);
    case SetOp::Pow1: return all({subset(element, set[0]), no(is_empty(element))});
    case SetOp::Fin: return all({subset(element, set[0]), finite(element)});
    case SetOp::Fin1: return all({subset(element, set[0]), finite(element), no(is_empty(element))});
    case SetOp::UnionOfAll:
        return scope_.some_in(set[0], [&](Term part) { return in(element, part); });
    case SetOp::IntersectionOfAll:
        return all({scope_.every_in(set[0], [&](Term part) { return in(element, part); }),
                    given({is_empty(set[0])}, in(element, opaque(set)))});
    case SetOp::Domain: return in_domain(element, set[0]);
    case SetOp::Range: {
        const Term reached =
            scope_.some(source_type(set[0]), [&](Term x) { return relates(set[0], x, element); });
        const KnownFunction* known = knowledge_.function(set[0]);
        if (known == nullptr || !known->range) {
            return reached;
        }
        return join(positive ? Op::And : Op::Or, {reached, in(element, *known->range)});
    }
    case SetOp::Image:
        return scope_.some_in(set[1], [&](Term x) { return relates(set[0], x, element); });
    default: return in_relation(first(element), second(element), set);
    }
}

std::optional<Term> Unfolder::in_relation(Term from, Term to, Term relation) {
    const Term a = relation.children().front();
    const Term b = relation.children().back();
    // A case for each of many overrides would repeat the conditions of all the later ones.
    constexpr std::uint32_t long_chain = 30;
    if (is(relation, SetOp::Override) && is(a, SetOp::Override) && relation.size() > long_chain) {
        if (const std::optional<Mapping> known = mapping(relation, from)) {
            return all({known->defined, eq(to, known->value)});
        }
    }
    switch (*b::operator_of(relation)) {
    case SetOp::Inverse: return relates(a, to, from);
    case SetOp::Identity: return all({in(from, a), eq(to, from)});
    case SetOp::DomainRestriction: return all({in(from, a), relates(b, from, to)});
    case SetOp::DomainSubtraction: return all({no(in(from, a)), relates(b, from, to)});
    case SetOp::RangeRestriction: return all({relates(a, from, to), in(to, b)});
    case SetOp::RangeSubtraction: return all({relates(a, from, to), no(in(to, b))});
    case SetOp::Override:
        return any({all({relates(a, from, to), no(in(from, dom(b)))}), relates(b, from, to)});
    case SetOp::Composition:
        return scope_.some(target_type(a), [&](Term middle) {
            return all({relates(a, from, middle), relates(b, middle, to)});
        });
    case SetOp::DirectProduct:
        return all({relates(a, from, first(to)), relates(b, from, second(to))});
    case SetOp::ParallelProduct:
        return all({relates(a, first(from), first(to)), relates(b, second(from), second(to))});
    case SetOp::FirstProjection:
        return all({in(first(from), a), in(second(from), b), eq(to, first(from))});
    case SetOp::SecondProjection:
        return all({in(first(from), a), in(second(from), b), eq(to, second(from))});
    case SetOp::Closure: return any({eq(to, from), relates(make(SetOp::Closure1, {a}), from, to)});
    case SetOp::ToFunction:
        return all(
            {in(from, dom(a)), eq(to, make(SetOp::Image, {a, make(SetOp::Enumeration, {from})}))});
    case SetOp::ToRelation:
        return scope_.some(target_type(a),
                           [&](Term set) { return all({relates(a, from, set), in(to, set)}); });
    default: return std::nullopt;
    }
}

std::optional<Term> Unfolder::in_domain(Term point, Term relation) {
    if (is_structureless(relation) || knowledge_.function(relation) != nullptr) {
        return std::nullopt;
    }
    return scope_.some(target_type(relation), [&](Term y) { return relates(relation, point, y); });
}

Term Unfolder::in_set_of(Term element, Term set) {
    if (b::is_comprehension(set)) {
        return at_point(set, set.range(), element);
    }
    Scope::Frame frame(scope_);
    const logic::OpenedBinder opened = frame.open(set);
    return logic::exists(frame.variables(), all({eq(element, opened.body), opened.range}));
}

/// An assumed function gives its images a name; one to be proved has no two images of a point.
Term Unfolder::functional(Term relation, bool positive) {
    return scope_.every_in(relation, [&](Term pair) {
        if (positive) {
            return eq(second(pair), opaque(image_at(relation, first(pair))));
        }
        return scope_.every(target_type(relation), [&](Term other) {
            return given({relates(relation, first(pair), other)}, eq(other, second(pair)));
        });
    });
}

Term Unfolder::onto(Term relation, Term set) {
    return scope_.every_in(set, [&](Term y) {
        return scope_.some(source_type(relation), [&](Term x) { return relates(relation, x, y); });
    });
}

Term Unfolder::in_arrow(Term relation, Term arrow, bool positive) {
    const b::Arrow wanted = *b::arrow_of(arrow);
    Terms parts{subset(dom(relation), arrow[0]),
                scope_.every_in(relation, [&](Term pair) { return in(second(pair), arrow[1]); })};
    if (wanted.functional && !is_function(relation)) {
        parts.push_back(functional(relation, positive));
    }
    if (wanted.total) {
        parts.push_back(subset(arrow[0], dom(relation)));
    }
    if (wanted.injective) {
        parts.push_back(functional(reduce(inverse(relation)), positive));
    }
    if (wanted.surjective) {
        parts.push_back(positive ? onto(relation, arrow[1]) : subset(arrow[1], ran(relation)));
    }
    return all(parts);
}

Term Unfolder::in_sequence_space(Term relation, Term space, bool positive) {
    if (relation.is(Op::Ite)) {
        return choose(relation[0], in(relation[1], space), in(relation[2], space));
    }
    const b::SequenceSpace wanted = *b::sequence_space_of(space);
    const SetOp arrow = wanted.surjective  ? SetOp::PartialBijections
                        : wanted.injective ? SetOp::PartialInjections
                                           : SetOp::Relations;
    return all({is_sequence(relation),
                in_arrow(relation, make(arrow, {b::universe(Type::integer()), space[0]}), positive),
                wanted.non_empty ? le(num(1), size_of(relation)) : logic::boolean(true)});
}

} // namespace uriel::obligations::sets
