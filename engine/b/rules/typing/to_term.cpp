#include "engine/b/rules/typing/meaning.hpp"
#include "engine/b/rules/typing/translation.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/substitute.hpp"

namespace uriel::engine::b::rules {
namespace {

using logic::Op;
using logic::Term;
using logic::Terms;
namespace sets = logic::sets;

/// Pairs each variable of the tuple with its part of the value.
void assign(Term tuple, Term value, Terms& names, Terms& values) {
    if (tuple.is(Op::Pair)) {
        const bool written = value.is(Op::Pair);
        assign(tuple[0], written ? value[0] : logic::make(Op::First, {value}), names, values);
        assign(tuple[1], written ? value[1] : logic::make(Op::Second, {value}), names, values);
    } else if (tuple.is_name()) {
        names.push_back(tuple);
        values.push_back(value);
    } else {
        throw logic::TypeError("only a variable can be bound");
    }
}

Term binder(const Formula& formula, const Terms& parts) {
    const bool substitutes = formula.is(Shape::Substitution);
    Terms names;
    Terms values;
    assign(parts[0], parts[substitutes ? 1 : 0], names, values);
    const std::string& keyword = formula.text();
    if (substitutes) {
        return logic::substitute(parts[2], names, values);
    }
    if (keyword == "!" || keyword == "#") {
        return keyword == "!" ? logic::forall(names, parts[1]) : logic::exists(names, parts[1]);
    }
    if (keyword == "SET" || keyword == "%") {
        return logic::bind(Op::SetOf, names, parts[1],
                           keyword == "%" ? sets::maplet(parts[0], parts[2]) : parts[0]);
    }
    if (keyword == "UNION" || keyword == "INTER") {
        return keyword == "UNION" ? sets::quantified_union(names, parts[1], parts[2])
                                  : sets::quantified_intersection(names, parts[1], parts[2]);
    }
    return logic::bind(keyword.ends_with("PI") ? Op::Product : Op::Sum, names, parts[1], parts[2]);
}

Term leaf(const TypedFormula& typed, const Interpretation& unknowns,
          const sets::IntegerBounds& bounds) {
    const Formula& formula = typed.formula;
    const std::string& text = formula.text();
    if (formula.term()) {
        return *formula.term();
    }
    switch (formula.shape()) {
    case Shape::Joker:
    case Shape::Name: return unknowns.at(text);
    case Shape::String: return sets::string_literal(text);
    case Shape::Number:
        return logic::coerce(logic::numeral(logic::Number::parse(text).value()), typed.type);
    default: break;
    }
    if (text == "btrue" || text == "bfalse") {
        return logic::boolean(text == "btrue");
    }
    return text == "{}" ? sets::empty_set(typed.type.element()) : *sets::builtin(text, bounds);
}

Term record(const Formula& formula, const Terms& parts) {
    std::vector<std::string> labels;
    for (const Formula& field : formula.children()) {
        labels.push_back(field[0].text());
    }
    return formula.is_call("rec") ? sets::record(labels, parts) : sets::record_set(labels, parts);
}

Term operation(const TypedFormula& typed, const Terms& parts) {
    const Formula& formula = typed.formula;
    if (formula.is_infix(":") && sets::is(parts[1], sets::SetOp::Fin) && parts[1][0] == parts[0]) {
        return sets::make(sets::SetOp::Finite, {parts[0]});
    }
    const bool on_sets =
        (formula.is_infix("-") || formula.is_infix("*")) && typed.type.is(logic::TypeKind::Set);
    const Meaning meaning = meaning_of(formula, on_sets).value();
    const Term result = std::holds_alternative<Op>(meaning.op)
                            ? logic::make(std::get<Op>(meaning.op), parts)
                            : sets::make(std::get<sets::SetOp>(meaning.op), parts);
    return meaning.negated ? logic::negation(result) : result;
}

} // namespace

Term term_of(const TypedFormula& typed, const Interpretation& unknowns,
             const sets::IntegerBounds& bounds) {
    const Formula& formula = typed.formula;
    Terms parts;
    for (const TypedFormula& child : typed.children) {
        parts.push_back(term_of(child, unknowns, bounds));
    }
    if (parts.empty()) {
        return leaf(typed, unknowns, bounds);
    }
    if (formula.binds()) {
        return binder(formula, parts);
    }
    if (formula.is_call("{") || formula.is_call("[")) {
        return sets::make(formula.is_call("{") ? sets::SetOp::Enumeration : sets::SetOp::Sequence,
                          parts);
    }
    if (formula.is_call("rec") || formula.is_call("struct")) {
        return record(formula, parts);
    }
    if (formula.is_infix("==")) {
        return parts[0].type().is(logic::TypeKind::Bool) ? logic::iff(parts[0], parts[1])
                                                         : logic::equal(parts[0], parts[1]);
    }
    if (formula.is_infix("'")) {
        return sets::field(parts[0], formula[1].text());
    }
    return formula.is_call("bool") ? parts[0] : operation(typed, parts);
}

} // namespace uriel::engine::b::rules
