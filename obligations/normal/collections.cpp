// The normaliser's rules for sets, bags and maps: membership, look-ups, and sums over a set.
#include "logic/algebra/confinement.hpp"
#include "logic/algebra/ranges.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/normal/data_forms.hpp"
#include "obligations/normal/normaliser.hpp"

namespace uriel::obligations {

using namespace logic;

namespace {

std::optional<Term> by_parts(Term value, Term collection) {
    const auto in = [&](std::size_t operand) { return is_in(value, collection[operand]); };
    const auto differs = [&](Term member) { return !equal(member, value); };
    if (collection.is(Op::Ite)) {
        return ite(collection[0], in(1), in(2));
    }
    if (collection.type().is(TypeKind::Array)) {
        return !over_elements(Op::Forall, collection, differs);
    }
    // A comprehension with infinitely many points has no specified value.
    if ((collection.is(Op::FiniteSetOf) || collection.is(Op::BagOf)) && is_confined(collection)) {
        return binder(Op::Exists, collection.bindings(), collection.range(),
                      equal(collection.body(), value));
    }
    if (collection.is(Op::BagLiteral) || is(collection, DataOp::Set)) {
        Term found = boolean(false);
        for (const Term item : collection.children()) {
            found = found || equal(item, value);
        }
        return found;
    }
    switch (data_operator_of(collection).value_or(DataOp::Head)) {
    case DataOp::Union:
    case DataOp::BagSum: return in(0) || in(1);
    case DataOp::Intersection: return in(0) && in(1);
    case DataOp::Difference: return in(0) && !in(1);
    case DataOp::ToSet:
    case DataOp::ToBag: return in(0);
    case DataOp::Values:
        return !for_members(keys_of_map(collection[0]), [&](Term key) {
            return differs(make(DataOp::Lookup, {collection[0], key}));
        });
    default: break;
    }
    return collection.type().is(TypeKind::Bag)
               ? std::optional(positive(make(DataOp::Multiplicity, {collection, value})))
               : std::nullopt;
}

std::optional<Term> sum_by_parts(const SetSum& sum) {
    const Term set = sum.set;
    const auto over = [&](Term part, Term filter) {
        return SetSum{part, ite(filter, sum.body, zero())}.term();
    };
    const Term always = boolean(true);
    if (set.is(Op::Ite)) {
        return ite(set[0], over(set[1], always), over(set[2], always));
    }
    if (set.is(Op::FiniteSetOf) && set.bindings().size() == 1 && set.body() == sum.member() &&
        has_finite_range(set)) {
        return binder(Op::Sum, set.bindings(), set.range(), sum.body);
    }
    switch (data_operator_of(set).value_or(DataOp::Head)) {
    case DataOp::Set: {
        Term total = zero();
        for (std::size_t position = 0; position < set.children().size(); ++position) {
            const Term is_repeated =
                is_in(set[position], rebuild(set, set.children().first(position)));
            total = total + ite(is_repeated, zero(), sum.at(set[position]));
        }
        return total;
    }
    case DataOp::Union: {
        const std::size_t whole = is(set[0], DataOp::Set) ? 1 : 0;
        return over(set[whole], always) + over(set[1 - whole], !is_in(sum.member(), set[whole]));
    }
    case DataOp::Intersection: return over(set[0], is_in(sum.member(), set[1]));
    case DataOp::Difference: return over(set[0], !is_in(sum.member(), set[1]));
    default: return std::nullopt;
    }
}

} // namespace

Term Normaliser::membership(Term value, Term collection) {
    const std::optional<Term> parts = by_parts(value, collection);
    return parts ? normalise(*parts) : decided(is_in(value, collection));
}

Term Normaliser::lookup(Term term) {
    const Term map = term[0];
    const Term key = term[1];
    const auto in = [&](Term other) { return make(DataOp::Lookup, {other, key}); };
    if (map.is(Op::Ite)) {
        return normalise(ite(map[0], in(map[1]), in(map[2])));
    }
    if (!is(map, DataOp::Update) && !is(map, DataOp::Without)) {
        return decided(term);
    }
    const Term kept =
        ite(is_defined(term), in(map[0]), symbol("outside dom", term.children(), term.type()));
    return normalise(is(map, DataOp::Update) ? ite(equal(key, map[1]), map[2], kept) : kept);
}

/// Only its names are rewritten: in normal form, its range might no longer show that it is finite.
Term Normaliser::comprehension(Term term) {
    if (!is_confined(term)) {
        return fold(term);
    }
    Substitution normal;
    for (const Term name : free_names(term)) {
        normal.emplace(name, normalise(name));
    }
    return substitute(term, normal);
}

/// A fold whose range is finite because of what its variables are members of.
std::optional<Term> Normaliser::fold_over_data(Term term) {
    if (has_finite_range(term) || !is_confined(term)) {
        return std::nullopt;
    }
    if (term.is(Op::BagOf)) {
        return comprehension(term);
    }
    if (term.is(Op::MaxOf) || term.is(Op::MinOf)) {
        return normalise(
            make(term.is(Op::MaxOf) ? DataOp::Greatest : DataOp::Least,
                 {binder(Op::FiniteSetOf, term.bindings(), term.range(), term.body())}));
    }
    if ((!term.is(Op::Sum) && !term.is(Op::Count)) || term.bindings().size() != 1) {
        return std::nullopt;
    }
    const Term member = bound(0, term.bindings()[0].type);
    for (const Term condition : conjuncts(term.range())) {
        if (is(condition, DataOp::In) && condition[0] == member && condition[1].loose() == 0) {
            Terms others = conjuncts(term.range());
            std::erase(others, condition);
            return sum_over(normalise(make(DataOp::ToSet, {condition[1]})),
                            ite(conjunction(others), term.body(), zero()));
        }
    }
    return sum_over(normalise(binder(Op::FiniteSetOf, term.bindings(), term.range(), member)),
                    term.body());
}

/// As over an interval, a body that is special at one point is the plain body, and a correction.
Term Normaliser::sum_over(Term set, Term body) {
    SetSum sum{set, body};
    if (const std::optional<Term> parts = sum_by_parts(sum)) {
        return normalise(*parts);
    }
    Term correction;
    {
        Scope scope(*this);
        const OpenedBinder opened = scope.open(binder(Op::Forall, {{"", sum.member().type()}},
                                                      is_in(sum.member(), set), equal(body, body)));
        const Term member = opened.variables[0];
        scope.assume(normalise(opened.range));
        const Term summand = normalise(sum.at(member));
        const auto special = find_point(summand, member);
        const Term plain = special ? substitute(summand, special->first, boolean(false)) : summand;
        sum.body = abstract(plain, opened.variables);
        if (!special) {
            return is_number(summand) && Polynomial::of(summand).is_zero() ? zero() : sum.term();
        }
        correction =
            substitute(ite(opened.range, summand - plain, zero()), member, special->second);
    }
    return normalise(sum.term() + correction);
}

} // namespace uriel::obligations
