// The normaliser's rules for the operators on data that their definitions take apart.
#include "logic/algebra/confinement.hpp"
#include "obligations/normal/data_forms.hpp"
#include "obligations/normal/normaliser.hpp"

#include <algorithm>

namespace uriel::obligations {

using namespace logic;

namespace {

/// A declared type counts, since a generic lemma is used with datatypes for its parameters.
bool may_hold_datatype(Type type) {
    return type.is(TypeKind::Data) || type.is(TypeKind::Declared) ||
           std::ranges::any_of(type.parts(), may_hold_datatype);
}

bool is_written_out(Term term) {
    return term.is(Op::Pair) || is(term, DataOp::Construct);
}

/// An operator of one operand, taken into the cases of that operand.
Term in_each_case(Term term) {
    const Term cases = term[0];
    return ite(cases[0], rebuild(term, Terms{cases[1]}), rebuild(term, Terms{cases[2]}));
}

Term replaced_field(Term term) {
    const Datatype& shape = term.type().datatype();
    const Datatype::Constructor& constructor =
        shape.constructors[shape.field_named(term.name())->first];
    Terms fields;
    for (const Datatype::Field& field : constructor.fields) {
        fields.push_back(field.name == term.name() ? term[1] : select(term[0], field.name));
    }
    return ite(is_defined(term), construct(term.type(), constructor.name, fields),
               symbol("outside " + term.name() + " :=", term.children(), term.type()));
}

std::optional<Term> height_by_fields(Term value) {
    Term total = one();
    for (const Term field : value.children()) {
        if (field.type().is(TypeKind::Data)) {
            total = total + make(DataOp::Height, {field});
        } else if (may_hold_datatype(field.type())) {
            return std::nullopt;
        }
    }
    return total;
}

/// The sum, over a collection, of what each member gives, as often as it occurs.
Term total_over(Term collection, const OfMember& each) {
    if (collection.type().is(TypeKind::Array)) {
        return over_elements(Op::Sum, collection, each);
    }
    const Term member = bound(0, collection.type().element());
    if (collection.type().is(TypeKind::FiniteSet)) {
        return SetFold{Op::Sum, collection, each(member)}.term();
    }
    if (is(collection, DataOp::ToBag)) {
        return total_over(collection[0], each);
    }
    if (is(collection, DataOp::BagSum)) {
        return total_over(collection[0], each) + total_over(collection[1], each);
    }
    // Members leave one at a time, and one that is not there takes nothing away.
    if (is(collection, DataOp::BagDifference) && collection[1].is(Op::BagLiteral)) {
        Term rest = collection[0];
        Term total = total_over(rest, each);
        for (const Term gone : collection[1].children()) {
            total = total - ite(is_in(gone, rest), each(gone), zero());
            rest = make(DataOp::BagDifference, {rest, make(Op::BagLiteral, {gone})});
        }
        return total;
    }
    if (collection.is(Op::BagLiteral)) {
        return total_over(
            coerce(make(DataOp::Sequence, collection.children()), Type::array(member.type())),
            each);
    }
    if (collection.is(Op::BagOf) && is_confined(collection)) {
        return binder(Op::Sum, collection.bindings(), collection.range(), each(collection.body()));
    }
    return SetFold{Op::Sum, make(DataOp::ToSet, {collection}),
                   make(DataOp::Multiplicity, {collection, member}) * each(member)}
        .term();
}

std::optional<Term> keys_by_parts(Term map) {
    if (is(map, DataOp::Update)) {
        return make(DataOp::Union, {keys_of_map(map[0]), make(DataOp::Set, {map[1]})});
    }
    if (is(map, DataOp::Without)) {
        return make(DataOp::Difference, {keys_of_map(map[0]), map[1]});
    }
    return is(map, DataOp::Map) && map.children().empty()
               ? std::optional(empty_like(keys_of_map(map)))
               : std::nullopt;
}

Term by_updates(Term literal) {
    Term map = empty_like(literal);
    for (std::size_t key = 0; key < literal.children().size(); key += 2) {
        map = make(DataOp::Update, {map, literal[key], literal[key + 1]});
    }
    return map;
}

bool is_empty_sequence(Term term) {
    return is(term, DataOp::Sequence) && term.children().empty();
}

/// An equal term that is nearer to normal form, by the definition of the operator. Outside its
/// domain a partial operator is a symbol of its own, so that no two unspecified values are taken
/// for one.
std::optional<Term> by_definition(Term term) {
    const DataOp op = *data_operator_of(term);
    if (term.children().empty()) {
        return std::nullopt;
    }
    const Term first = term[0];
    const bool is_constructed = is(first, DataOp::Construct);
    if (first.is(Op::Ite) &&
        (op == DataOp::Field || op == DataOp::Is || op == DataOp::Keys || op == DataOp::Height)) {
        return in_each_case(term);
    }
    switch (op) {
    case DataOp::Head:
        return ite(is_defined(term), element_at(first, zero()),
                   symbol("outside hd", term.children(), term.type()));
    case DataOp::Concatenation:
        return is_empty_sequence(first)     ? term[1]
               : is_empty_sequence(term[1]) ? std::optional(first)
                                            : std::nullopt;
    case DataOp::Subset:
        return for_members(first, [&](Term member) { return is_in(member, term[1]); });
    case DataOp::Size: return total_over(first, [](Term /*member*/) { return one(); });
    case DataOp::SumOf: return total_over(first, [](Term member) { return member; });
    case DataOp::ToSet:
    case DataOp::ToBag: return first.type() == term.type() ? std::optional(first) : std::nullopt;
    case DataOp::Multiplicity:
        if (!is(first, DataOp::ToBag)) {
            return std::nullopt;
        }
        return total_over(first[0],
                          [&](Term member) { return ite(equal(member, term[1]), one(), zero()); });
    case DataOp::Map: return by_updates(term);
    case DataOp::Keys: return keys_by_parts(first);
    case DataOp::Is:
        if (first.type().datatype().constructors.size() == 1) {
            return boolean(true);
        }
        return is_constructed ? std::optional(boolean(first.name() == term.name())) : std::nullopt;
    case DataOp::Field: {
        const Datatype& shape = first.type().datatype();
        const auto [constructor, position] = *shape.field_named(term.name());
        return is_constructed && first.name() == shape.constructors[constructor].name
                   ? std::optional(first[position])
                   : std::nullopt;
    }
    case DataOp::WithField: return replaced_field(term);
    case DataOp::Height: return is_constructed ? height_by_fields(first) : std::nullopt;
    default: return std::nullopt;
    }
}

} // namespace

Term Normaliser::data_operator(Term term) {
    if (const std::optional<Term> nearer = by_definition(term)) {
        return normalise(*nearer);
    }
    if (is(term, DataOp::In)) {
        return membership(term[0], term[1]);
    }
    if (is(term, DataOp::Lookup)) {
        return lookup(term);
    }
    const Term counted = is(term, DataOp::Multiplicity) ? multiplicity(term[0], term[1]) : term;
    return counted == term ? decided(term) : normalise(counted);
}

Term Normaliser::projection(Term term) {
    if (term[0].is(Op::Pair)) {
        return term[0][term.is(Op::First) ? 0 : 1];
    }
    return term[0].is(Op::Ite) ? normalise(in_each_case(term)) : decided(term);
}

/// Constructors are injective, and make different values.
std::optional<Term> Normaliser::data_equation(Term left, Term right) {
    if (is_empty_sequence(left) || is_empty_sequence(right)) {
        return at_most(length(is_empty_sequence(left) ? right : left), zero());
    }
    if (!is_written_out(left) || !is_written_out(right)) {
        return std::nullopt;
    }
    if (left.is(Op::Data) && left.name() != right.name()) {
        return boolean(false);
    }
    Term all = boolean(true);
    for (std::size_t field = 0; field < left.children().size(); ++field) {
        all = all && equal(left[field], right[field]);
    }
    return all;
}

} // namespace uriel::obligations
