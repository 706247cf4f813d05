#include "engine/lucid/encoding/partial.hpp"

#include "logic/terms/build.hpp"
#include "logic/terms/substitute.hpp"

#include <stdexcept>

namespace uriel::engine::lucid {
namespace {

using logic::Op;
using logic::Term;

Term either_of(Term condition, Term then, Term otherwise) {
    if (condition.is(Op::True) || then == otherwise) {
        return then;
    }
    return condition.is(Op::False) ? otherwise : logic::ite(condition, then, otherwise);
}

Term equals(Term a, Term b) {
    if (a == b) {
        return logic::boolean(true);
    }
    return a.type().is(logic::TypeKind::Bool) ? logic::iff(a, b) : logic::equal(a, b);
}

Partial truth_value(Term value, Term yes, Term no) {
    return {any_of(yes, no), value, yes, no};
}

Partial negate(const Partial& a) {
    return {a.defined, opposite(a.value), a.no, a.yes};
}

Partial disjoin(const Partial& a, const Partial& b) {
    const Term value = any_of(a.value, b.value);
    return a.is_total() && b.is_total()
               ? Partial::of(value)
               : truth_value(value, any_of(a.yes, b.yes), all_of(a.no, b.no));
}

/// The paper's `A => B` is `not (A = true) or B`.
Partial entail(const Partial& a, const Partial& b) {
    const Term value = provided(a.yes, b.value);
    return b.is_total() ? Partial::of(value)
                        : truth_value(value, provided(a.yes, b.yes), all_of(a.yes, b.no));
}

Partial strict(const Stream& stream, std::span<const Partial> operands) {
    logic::Substitution values;
    Term defined;
    for (const Partial& operand : operands) {
        values.emplace(placeholder(values.size(), operand.value.type()), operand.value);
        defined = all_of(defined, operand.defined);
    }
    return Partial::of(logic::substitute(stream.term, values),
                       all_of(defined, logic::substitute(stream.guard, values)));
}

Partial bind(const Stream& stream, const Partial& range, const Partial& body) {
    const auto over = [&](Op op, Term within, Term inner) {
        return logic::bind(op, stream.binds, within, inner);
    };
    if (stream.op == Op::Forall) {
        const Term yes = over(Op::Forall, range.yes, body.yes);
        return body.is_total() ? Partial::of(yes)
                               : truth_value(yes, yes, over(Op::Exists, range.yes, body.no));
    }
    const bool total = range.is_total() && body.is_total();
    if (stream.op == Op::Exists) {
        const Term yes = over(Op::Exists, range.yes, body.yes);
        return total ? Partial::of(yes)
                     : truth_value(yes, yes, over(Op::Forall, opposite(range.no), body.no));
    }
    const Term value = over(stream.op, range.value, body.value);
    return total ? Partial::of(value)
                 : Partial::of(value, over(Op::Forall, opposite(range.no),
                                           all_of(range.defined, body.defined)));
}

} // namespace

Partial Partial::of(Term value, Term defined) {
    if (!value.type().is(logic::TypeKind::Bool)) {
        return {defined, value, {}, {}};
    }
    return {defined, value, all_of(defined, value), all_of(defined, opposite(value))};
}

Partial Partial::undefined(logic::Type type) {
    const Term no = logic::boolean(false);
    if (type.is_numeric()) {
        return of(logic::coerce(logic::numeral(0), type), no);
    }
    return of(type.is(logic::TypeKind::Bool) ? no : logic::variable("@undefined", type), no);
}

Term all_of(Term a, Term b) {
    if (a.is(Op::False) || a == b) {
        return a;
    }
    return b.is(Op::False) ? b : logic::both(a, b);
}

Term any_of(Term a, Term b) {
    if (a.is(Op::True) || a == b) {
        return a;
    }
    return b.is(Op::True) ? b : logic::either(a, b);
}

Term opposite(Term formula) {
    if (formula.is(Op::True) || formula.is(Op::False)) {
        return logic::boolean(formula.is(Op::False));
    }
    return formula.is(Op::Not) ? formula[0] : logic::negation(formula);
}

Term provided(Term condition, Term formula) {
    return condition.is(Op::False) || formula.is(Op::True) ? logic::boolean(true)
                                                           : logic::implies(condition, formula);
}

Partial conjoin(const Partial& a, const Partial& b) {
    const Term value = all_of(a.value, b.value);
    return a.is_total() && b.is_total()
               ? Partial::of(value)
               : truth_value(value, all_of(a.yes, b.yes), any_of(a.no, b.no));
}

Partial only_if(Term condition, const Partial& a) {
    return Partial::of(a.value, all_of(condition, a.defined));
}

Partial choose(Term condition, const Partial& then, const Partial& otherwise) {
    const Term value = either_of(condition, then.value, otherwise.value);
    if (then.is_total() && otherwise.is_total()) {
        return Partial::of(value);
    }
    return {either_of(condition, then.defined, otherwise.defined), value,
            either_of(condition, then.yes, otherwise.yes),
            either_of(condition, then.no, otherwise.no)};
}

Term identical(const Partial& a, const Partial& b) {
    const Term same_value = equals(a.value, b.value);
    if (a.is_total() || b.is_total()) {
        return all_of(all_of(a.defined, b.defined), same_value);
    }
    return all_of(equals(a.defined, b.defined), provided(a.defined, same_value));
}

Partial combine(const Stream& stream, std::span<const Partial> operands) {
    switch (stream.form) {
    case Form::Value: return Partial::of(stream.term);
    case Form::Undefined: return Partial::undefined(stream.type);
    case Form::Strict: return strict(stream, operands);
    case Form::Not: return negate(operands[0]);
    case Form::And: return conjoin(operands[0], operands[1]);
    case Form::Or: return disjoin(operands[0], operands[1]);
    case Form::Same: return Partial::of(identical(operands[0], operands[1]));
    case Form::Implies: return entail(operands[0], operands[1]);
    case Form::Binder: return bind(stream, operands[0], operands[1]);
    case Form::If: {
        Partial chosen = choose(operands[0].value, operands[1], operands[2]);
        chosen.value = logic::coerce(chosen.value, stream.type);
        const Term known = operands[0].defined;
        return {all_of(known, chosen.defined), chosen.value, all_of(known, chosen.yes),
                all_of(known, chosen.no)};
    }
    default: throw std::logic_error("a Lucid operator over time was taken for a pointwise one");
    }
}

} // namespace uriel::engine::lucid
