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

/// Both folds are associative and commutative, so they go through disjoint parts of the set; a
/// member that is left out counts as the unit.
std::optional<Term> fold_by_parts(const SetFold& fold) {
    const Term set = fold.set;
    const auto joined = [&](Term a, Term b) { return fold.op == Op::Sum ? a + b : a * b; };
    const auto over = [&](Term part, Term filter) {
        return SetFold{fold.op, part, ite(filter, fold.body, fold.unit())}.term();
    };
    const Term always = boolean(true);
    if (set.is(Op::Ite)) {
        return ite(set[0], over(set[1], always), over(set[2], always));
    }
    if (set.is(Op::FiniteSetOf) && set.bindings().size() == 1 && set.body() == fold.member() &&
        has_finite_range(set)) {
        return binder(fold.op, set.bindings(), set.range(), fold.body);
    }
    switch (data_operator_of(set).value_or(DataOp::Head)) {
    case DataOp::Set: {
        Term total = fold.unit();
        for (std::size_t position = 0; position < set.children().size(); ++position) {
            const Term is_repeated =
                is_in(set[position], rebuild(set, set.children().first(position)));
            total = joined(total, ite(is_repeated, fold.unit(), fold.at(set[position])));
        }
        return total;
    }
    case DataOp::Union: {
        const std::size_t whole = is(set[0], DataOp::Set) ? 1 : 0;
        return joined(over(set[whole], always),
                      over(set[1 - whole], !is_in(fold.member(), set[whole])));
    }
    case DataOp::Intersection: return over(set[0], is_in(fold.member(), set[1]));
    case DataOp::Difference: return over(set[0], !is_in(fold.member(), set[1]));
    default: return std::nullopt;
    }
}

/// A fold over several variables is one over their tuples, since tuples and points correspond one
/// to one. A variable that is itself a member of a collection is rather folded over outermost.
Term with_one_variable(Term fold) {
    const Op op = fold.is(Op::Product) ? Op::Product : Op::Sum;
    const OpenedBinder opened = open(fold);
    const Terms conditions = conjuncts(opened.range);
    for (const Term condition : conditions) {
        const auto is_free_of_all = [&](Term source) {
            return std::ranges::none_of(opened.variables,
                                        [&](Term variable) { return occurs(variable, source); });
        };
        Terms others = opened.variables;
        if (is(condition, DataOp::In) && is_free_of_all(condition[1]) &&
            std::erase(others, condition[0]) > 0) {
            Terms rest = conditions;
            std::erase(rest, condition);
            return bind(op, Terms{condition[0]}, condition,
                        bind(op, others, conjunction(rest), opened.body));
        }
    }
    const Term tuple = tuple_of(opened.variables);
    const Term point = local("%point", tuple.type());
    Substitution parts;
    for (const Term variable : opened.variables) {
        parts.emplace(variable, select(point, std::to_string(parts.size() + 1)));
    }
    for (const Term condition : conditions) {
        if (is(condition, DataOp::In) && condition[0] == tuple &&
            substitute(condition[1], parts) == condition[1]) {
            Terms rest = conditions;
            std::erase(rest, condition);
            return bind(op, Terms{point},
                        is_in(point, condition[1]) && substitute(conjunction(rest), parts),
                        substitute(opened.body, parts));
        }
    }
    const Term points = bind(Op::FiniteSetOf, opened.variables, opened.range, tuple);
    return bind(op, Terms{point}, is_in(point, points), substitute(opened.body, parts));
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
    if (!term.is(Op::Sum) && !term.is(Op::Count) && !term.is(Op::Product)) {
        return std::nullopt;
    }
    if (term.bindings().size() > 1) {
        return normalise(with_one_variable(term));
    }
    const Op op = term.is(Op::Product) ? Op::Product : Op::Sum;
    const Term member = bound(0, term.bindings()[0].type);
    for (const Term condition : conjuncts(term.range())) {
        if (is(condition, DataOp::In) && condition[0] == member && condition[1].loose() == 0) {
            Terms others = conjuncts(term.range());
            std::erase(others, condition);
            return fold_over(op, normalise(make(DataOp::ToSet, {condition[1]})),
                             ite(conjunction(others), term.body(), op == Op::Sum ? zero() : one()));
        }
    }
    return fold_over(op, normalise(binder(Op::FiniteSetOf, term.bindings(), term.range(), member)),
                     term.body());
}

/// As over an interval, a summand that is special at one point is the plain one, and a correction.
/// A product has no such correction, since a factor may be 0: a schema takes its point out.
Term Normaliser::fold_over(Op op, Term set, Term body) {
    SetFold whole{op, set, body};
    if (const std::optional<Term> parts = fold_by_parts(whole)) {
        return normalise(*parts);
    }
    Term correction;
    {
        Scope scope(*this);
        const OpenedBinder opened =
            scope.open(binder(Op::Forall, {{"", whole.member().type()}}, is_in(whole.member(), set),
                              equal(body, body)));
        const Term member = opened.variables[0];
        scope.assume(normalise(opened.range));
        const Term summand = normalise(whole.at(member));
        const auto special = op == Op::Sum ? find_point(summand, member) : std::nullopt;
        const Term plain = special ? substitute(summand, special->first, boolean(false)) : summand;
        whole.body = abstract(plain, opened.variables);
        if (!special) {
            return is_number(summand) && Polynomial::of(summand - whole.unit()).is_zero()
                       ? coerce(whole.unit(), body.type())
                       : whole.term();
        }
        correction =
            substitute(ite(opened.range, summand - plain, zero()), member, special->second);
    }
    return normalise(whole.term() + correction);
}

} // namespace uriel::obligations
