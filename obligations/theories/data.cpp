// Facts about finite sets, bags, maps, datatypes, characters and built sequences.
#include "logic/algebra/polynomial.hpp"
#include "logic/terms/substitute.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/normal/data_forms.hpp"
#include "obligations/theories/schema.hpp"

namespace uriel::obligations {

using namespace logic;

namespace {

Term same_fields(Term left, Term right) {
    if (left.type().is(TypeKind::Pair)) {
        return equal(select(left, "1"), select(right, "1")) &&
               equal(select(left, "2"), select(right, "2"));
    }
    Term alike = boolean(false);
    for (const Datatype::Constructor& constructor : left.type().datatype().constructors) {
        Term same = is_made_by(left, constructor.name) && is_made_by(right, constructor.name);
        for (const Datatype::Field& field : constructor.fields) {
            same = same && equal(select(left, field.name), select(right, field.name));
        }
        alike = alike || same;
    }
    return alike;
}

Term extensionality(Term equation, Term /*same*/) {
    const Term left = equation[0];
    const Term right = equation[1];
    if (left.type().is(TypeKind::FiniteSet)) {
        const Terms member{local("x", left.type().element())};
        return iff(equation, forall(member, iff(is_in(member[0], left), is_in(member[0], right))));
    }
    if (left.type().is(TypeKind::Map)) {
        const Term same_values = for_members(keys_of_map(left), [&](Term key) {
            return equal(make(DataOp::Lookup, {left, key}), make(DataOp::Lookup, {right, key}));
        });
        return iff(equation, equal(keys_of_map(left), keys_of_map(right)) && same_values);
    }
    const bool is_flat = left.type().is(TypeKind::Pair) ||
                         (left.type().is(TypeKind::Data) && !left.type().datatype().is_recursive);
    return is_flat ? iff(equation, same_fields(left, right)) : nothing();
}

/// Of a value that is reached by fields, halves and elements from another value of a datatype.
Term is_lower_than_its_whole(Term height) {
    Term is_part = nothing();
    for (Term part = height[0]; is(part, DataOp::Field) || part.is(Op::First) ||
                                part.is(Op::Second) || part.is(Op::Select);
         part = part[0]) {
        is_part = is_part && (part.is(Op::Select) ? within(zero(), part[1], length(part[0]))
                              : part.is(Op::Data) ? is_defined(part)
                                                  : nothing());
        if (part[0].type().is(TypeKind::Data)) {
            return implies(is_part, less(height, make(DataOp::Height, {part[0]})));
        }
    }
    return nothing();
}

Term is_extreme(Term term) {
    const Term members = term[0];
    const Term is_bound = for_members(members, [&](Term member) {
        return is(term, DataOp::Least) ? at_most(term, member) : at_most(member, term);
    });
    return is_bound && (for_members(members, [](Term /*member*/) { return boolean(false); }) ||
                        is_in(term, members));
}

Term range_of_values(Term term, Term /*same*/) {
    switch (data_operator_of(term).value_or(DataOp::Head)) {
    case DataOp::Multiplicity: return non_negative(term);
    case DataOp::Height:
        return term[0].type().is(TypeKind::Data) ? positive(term) && is_lower_than_its_whole(term)
                                                 : nothing();
    case DataOp::Least:
    case DataOp::Greatest: return is_extreme(term);
    case DataOp::Code: {
        const Term back = make(DataOp::Character, {term});
        return is_defined(back) &&
               (is(term[0], DataOp::Character) ? nothing() : equal(back, term[0]));
    }
    case DataOp::Character:
        return is(term[0], DataOp::Code)
                   ? nothing()
                   : implies(is_defined(term), equal(make(DataOp::Code, {term}), term[0]));
    default: return nothing();
    }
}

Term last_element(Term term, Term /*same*/) {
    const std::optional<IntervalSequence> whole = IntervalSequence::of(term);
    if (!whole) {
        return nothing();
    }
    IntervalSequence before = *whole;
    before.high = whole->high - 1;
    const Term longer =
        make(DataOp::Concatenation,
             {before.term(), make(DataOp::Sequence, {body_at(whole->body, before.high)})});
    return ite(
        less(whole->low, whole->high),
        ite(body_at(whole->filter, before.high), equal(term, longer), equal(term, before.term())),
        equal(term, empty_like(term)));
}

Term element_is_member(Term read, Term /*same*/) {
    return read[0].is(Op::SeqOf)
               ? implies(within(zero(), read[1], length(read[0])), is_in(read, read[0]))
               : nothing();
}

/// Of the sums in a polynomial that are over members of one type, with their factors.
Term by_members(const Polynomial& polynomial) {
    std::optional<Term> member;
    Term total = zero();
    Term share = zero();
    for (const auto& [monomial, factor] : polynomial.terms()) {
        const std::optional<SetFold> sum = monomial.size() == 1 && monomial[0].is(Op::Sum)
                                               ? SetFold::of(monomial[0])
                                               : std::nullopt;
        if (sum && (!member || member->type() == sum->member().type())) {
            member = local("x", sum->member().type());
            total = total + numeral(factor) * monomial[0];
            share =
                share + ite(is_in(*member, sum->set), numeral(factor) * sum->at(*member), zero());
        }
    }
    if (!member) {
        return nothing();
    }
    const Terms names{*member};
    return implies(forall(names, non_negative(share)),
                   non_negative(total) && forall(names, at_most(share, total))) &&
           implies(forall(names, at_most(share, zero())),
                   at_most(total, zero()) && forall(names, at_most(total, share)));
}

Term one_sum(Term sum, Term /*same*/) {
    return by_members(Polynomial::of(sum));
}

Term two_sums(Term left, Term right) {
    return left < right ? by_members(Polynomial::of(left - right)) : nothing();
}

Term compared_sums(Term comparison, Term /*same*/) {
    return comparison.contains(Op::Data) && comparison.contains(Op::Sum)
               ? by_members(Polynomial::of(comparison[0] - comparison[1]))
               : nothing();
}

Term product_by_factors(Term term, Term /*same*/) {
    const SetFold product = *SetFold::of(term);
    const auto each = [&](const auto& holds) {
        return for_members(product.set, [&](Term member) { return holds(product.at(member)); });
    };
    const auto is_one = [](Term number) { return equal(number, one()); };
    const auto is_not_zero = [](Term number) { return !is_zero(number); };
    return all({implies(each(is_one), is_one(term)), implies(each(positive), positive(term)),
                implies(each(non_negative), non_negative(term)),
                iff(each(is_not_zero), is_not_zero(term))});
}

Term product_without_point(Term term, Term /*same*/) {
    const SetFold product = *SetFold::of(term);
    const Terms member{local("x", product.member().type())};
    const Term factor = product.at(member[0]);
    const auto special = find_point(factor, member[0]);
    if (!special) {
        return nothing();
    }
    const Term point = special->second;
    const SetFold plain{Op::Product, product.set,
                        abstract(substitute(factor, special->first, boolean(false)), member)};
    const SetFold others{Op::Product, product.set,
                         ite(equal(product.member(), point), one(), plain.body)};
    return ite(is_in(point, product.set),
               equal(term, others.term() * product.at(point)) &&
                   equal(plain.term(), others.term() * plain.at(point)),
               equal(term, plain.term()));
}

Term two_products(Term left, Term right) {
    const SetFold a = *SetFold::of(left);
    const SetFold b = *SetFold::of(right);
    if (!(left < right) || a.member() != b.member()) {
        return nothing();
    }
    const Terms member{local("x", a.member().type())};
    const auto share = [&](const SetFold& of) {
        return ite(is_in(member[0], of.set), of.at(member[0]), one());
    };
    return implies(forall(member, equal(share(a), share(b))), equal(left, right));
}

} // namespace

std::vector<Schema> data_schemas() {
    using enum Subject;
    return {
        // Sets with the same members are equal; so are maps with the same keys and values, and
        // values with the same constructor and fields. Each is a definition.
        {"data are equal when their parts are", 0, DataEquation, {}, extensionality},
        // 0 <= b[x]; a part is lower than its whole, which has one constructor more; `min` and
        // `max` are bounds, and members unless there is none; codes and characters correspond one
        // to one.
        {"what an operator on data can give", 0, Data, {}, range_of_values},
        // seq{i | a <= i < b & R @ E} is that up to b - 1, then E(b - 1) if R(b - 1); [] unless a <
        // b.
        {"a sequence's last element", 1, Data, {}, last_element},
        // 0 <= j < length(s)  =>  s[j] in s
        {"an element is a member", 1, Read, {}, element_is_member},
        // A linear combination of sums over finite sets is the sum of each value's share in them,
        // and all but finitely many shares are 0. So if none is negative, the whole is at least 0
        // and at
        // least each share; likewise the other way.
        {"sums over sets, member by member", 0, Comparison, {}, compared_sums},
        // The same, of one sum.
        {"a sum over a set, member by member", 1, SetSum, {}, one_sum},
        // The same, of the difference of two.
        {"two sums over sets, member by member", 2, SetSum, SetSum, two_sums},
        // A product is 1, positive, at least 0 or not 0 if all its factors are; only then is it not
        // 0.
        {"a product over a set, factor by factor", 1, SetProduct, {}, product_by_factors},
        // Of two products whose factors differ at one point at most, each is its factor there times
        // the product of the others. Where the point is no member, they are equal.
        {"a product over a set, without one point", 1, SetProduct, {}, product_without_point},
        // Products are equal if each value has the same share in both, which is 1 outside the set.
        {"two products over sets, member by member", 2, SetProduct, SetProduct, two_products},
    };
}

} // namespace uriel::obligations
