#include "obligations/normal/data_forms.hpp"

#include "logic/algebra/confinement.hpp"
#include "logic/terms/substitute.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/normal/interval_fold.hpp"

#include <algorithm>

namespace uriel::obligations {

using namespace logic;

namespace {

Term over_indices(Op op, Term sequence, Term low, Term high, const OfMember& each) {
    const Terms index{local("%each", Type::integer())};
    return bind(op, index, within(low, index[0], high), each(element_at(sequence, index[0])));
}

} // namespace

std::optional<SetFold> SetFold::of(Term term) {
    if ((!term.is(Op::Sum) && !term.is(Op::Product)) || term.bindings().size() != 1 ||
        !is(term.range(), DataOp::In)) {
        return std::nullopt;
    }
    const Term set = term.range()[1];
    const bool fits = term.range()[0] == bound(0, term.bindings()[0].type) && set.loose() == 0 &&
                      set.type().is(TypeKind::FiniteSet);
    return fits ? std::optional(SetFold{term.op(), set, term.body()}) : std::nullopt;
}

Term SetFold::member() const {
    return bound(0, set.type().element());
}

Term SetFold::term() const {
    return binder(op, {{"x", member().type()}}, is_in(member(), set), body);
}

Term SetFold::at(Term value) const {
    return body_at(body, value);
}

Term SetFold::unit() const {
    return op == Op::Sum ? zero() : one();
}

std::optional<IntervalSequence> IntervalSequence::of(Term term) {
    if (!term.is(Op::SeqOf) || !term.range().is(Op::And)) {
        return std::nullopt;
    }
    const auto interval =
        IntervalFold::of(binder(Op::Sum, term.bindings(), term.range()[0], one()));
    return interval ? std::optional(IntervalSequence{interval->low, interval->high, term.range()[1],
                                                     term.body()})
                    : std::nullopt;
}

Term IntervalSequence::term() const {
    return binder(Op::SeqOf, {{"i", Type::integer()}},
                  make(Op::And, {interval_range(low, high), filter}), body);
}

bool holds_collections(Type type) {
    const auto is_collection = [](Type part) {
        return part.is_collection() || part.is(TypeKind::Map);
    };
    for (std::size_t which = 0;
         type.is(TypeKind::Data) && which < type.datatype().constructors.size(); ++which) {
        if (std::ranges::any_of(field_types(type, which), is_collection)) {
            return true;
        }
    }
    return is_collection(type) ||
           (type.is(TypeKind::Pair) && std::ranges::any_of(type.parts(), holds_collections));
}

Term is_in(Term value, Term collection) {
    return make(DataOp::In, {value, collection});
}

Term keys_of_map(Term map) {
    return make(DataOp::Keys, {map});
}

Term empty_like(Term collection) {
    const Type type = collection.type();
    return coerce(make(type.is(TypeKind::Array) ? DataOp::Sequence
                       : type.is(TypeKind::Map) ? DataOp::Map
                                                : DataOp::Set,
                       {}),
                  type);
}

Term body_at(Term body, Term value) {
    return instantiate(body, std::span(&value, 1));
}

Term for_members(Term collection, const OfMember& claim) {
    const Terms member{local("%each", collection.type().element())};
    return bind(Op::Forall, member, is_in(member[0], collection), claim(member[0]));
}

// Both folds are associative and commutative, so the order of the elements plays no part.
Term over_elements(Op op, Term sequence, const OfMember& each) {
    const auto over = [&](Term part) { return over_elements(op, part, each); };
    const auto joined = [&](Term a, Term b) { return op == Op::Sum ? a + b : a && b; };
    const auto as_it_is = [&] {
        return over_indices(op, sequence, zero(), length(sequence), each);
    };
    if (sequence.is(Op::Ite)) {
        return ite(sequence[0], over(sequence[1]), over(sequence[2]));
    }
    if (sequence.is(Op::SeqOf) && is_confined(sequence)) {
        const Terms index{local("%each", Type::integer())};
        const OpenedBinder opened = open(sequence, index);
        return bind(op, index, opened.range, each(opened.body));
    }
    switch (data_operator_of(sequence).value_or(DataOp::Head)) {
    case DataOp::Sequence: {
        Term all = op == Op::Sum ? zero() : boolean(true);
        for (const Term item : sequence.children()) {
            all = joined(all, each(item));
        }
        return all;
    }
    case DataOp::Concatenation: return joined(over(sequence[0]), over(sequence[1]));
    case DataOp::Reverse: return over(sequence[0]);
    case DataOp::Slice:
        return ite(is_defined(sequence),
                   over_indices(op, sequence[0], sequence[1], sequence[2], each), as_it_is());
    case DataOp::Tail:
        return ite(is_defined(sequence),
                   over_indices(op, sequence[0], one(), length(sequence[0]), each), as_it_is());
    default: return as_it_is();
    }
}

} // namespace uriel::obligations
