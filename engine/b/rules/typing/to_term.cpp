#include "engine/b/rules/formulas/notation.hpp"
#include "engine/b/rules/typing/building.hpp"
#include "engine/b/rules/typing/translation.hpp"
#include "logic/sets/notation.hpp"
#include "logic/terms/build.hpp"
#include "logic/terms/substitute.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>

#include <fmt/format.h>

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

Term substitution(const Terms& parts) {
    Terms names;
    Terms values;
    assign(parts[0], parts[1], names, values);
    return logic::substitute(parts[2], names, values);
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
    if (text == generic::whole_type) {
        return sets::universe(typed.type.element());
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

Term applied(const std::string& spelling, const Terms& operands) {
    const Meaning meaning = meaning_of(spelling, operands).value();
    Term result;
    if (const auto* op = std::get_if<sets::SetOp>(&meaning.op)) {
        result = sets::make(*op, operands);
    } else {
        try {
            result = logic::make(std::get<Op>(meaning.op), operands);
        } catch (const logic::TypeError&) {
            throw logic::TypeError(
                fmt::format("`{}` cannot take {}{}", spelling, sets::to_b(operands[0].type()),
                            operands.size() == 1 ? "" : " and " + sets::to_b(operands[1].type())));
        }
    }
    return meaning.negated ? logic::negation(result) : result;
}

logic::Type some_integers(std::size_t /*ordinal*/) {
    return logic::Type::integer();
}

bool holds_empty_set(Term term) {
    return logic::any_subterm(term, [](Term part) { return sets::is(part, sets::SetOp::Empty); });
}

/// The expression with no type on its empty sets. The parts that have none stay terms.
Formula loosened(Term term) {
    using sets::SetOp;
    if (sets::is(term, SetOp::Empty)) {
        return constant("{}");
    }
    const Formula whole(Shape::Name, "", term);
    if (term.type().is(logic::TypeKind::Bool) || !holds_empty_set(term)) {
        return whole;
    }
    if (term.is(Op::SetOf)) {
        const logic::OpenedBinder opened = logic::open(term);
        const Formula truth(Shape::Name, "", opened.range);
        return {Shape::Binder,
                generic::values,
                {{Shape::Name, "", sets::tuple(opened.variables)},
                 call(generic::holds, truth),
                 loosened(opened.body)}};
    }
    Formulas parts;
    for (const Term part : term.is_binder() ? std::span<const Term>() : term.children()) {
        parts.push_back(
            sets::is(term, SetOp::Record)
                ? infix({Shape::Label, term.type().labels()[parts.size()]}, ":", loosened(part))
                : loosened(part));
    }
    if (sets::is(term, SetOp::Record)) {
        return {Shape::Call, "rec", parts};
    }
    if (sets::is(term, SetOp::Enumeration) || sets::is(term, SetOp::Sequence)) {
        return {Shape::Call, sets::is(term, SetOp::Sequence) ? "[" : "{", parts};
    }
    const std::optional<Formula> head = term.is_binder() ? std::nullopt : operator_of(term);
    return head ? head->with_children(parts) : whole;
}

/// Files give empty sets wrong or generic types, so where the operands do not fit, those are
/// inferred anew.
Term fitting_empty_sets(Shape shape, const std::string& spelling, const Terms& operands,
                        const std::function<Term()>& build) {
    try {
        return build();
    } catch (const logic::TypeError& error) {
        if (std::ranges::none_of(operands, holds_empty_set)) {
            throw;
        }
        Formulas parts;
        std::ranges::transform(operands, std::back_inserter(parts), loosened);
        try {
            // `==` takes predicates and expressions alike.
            const Formula claim = infix({shape, spelling, parts}, "==", joker("it"));
            return term_of(readings_of({claim}, some_integers).front().predicates[0].children[0],
                           {}, {});
        } catch (const IllTyped&) {
            throw error;
        } catch (const Unsupported&) {
            throw error;
        }
    }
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
        return formula.is(Shape::Substitution)
                   ? substitution(parts)
                   : binder(formula.text(), parts[0], parts[1], parts.back()).value();
    }
    if (formula.is_call("{") || formula.is_call("[")) {
        return sets::make(formula.is_call("{") ? sets::SetOp::Enumeration : sets::SetOp::Sequence,
                          parts);
    }
    if (formula.is_call(generic::distinct)) {
        return sets::make(sets::SetOp::Distinct, parts);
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
    if (formula.is_infix(":") && sets::is(parts[1], sets::SetOp::Fin) && parts[1][0] == parts[0]) {
        return sets::make(sets::SetOp::Finite, {parts[0]});
    }
    return formula.is_call("bool") || formula.is_call(generic::holds) ||
                   formula.is_infix(generic::of_type)
               ? parts[0]
               : applied(formula.text(), parts);
}

std::optional<Meaning> meaning_of(const std::string& spelling, const Terms& operands) {
    const logic::Type first = operands.at(0).type();
    const bool on_sets = (spelling == "-" || spelling == "*") && first.is(logic::TypeKind::Set);
    const bool divides_reals = spelling == "/" && first.is(logic::TypeKind::Real);
    return meaning_of(divides_reals ? "rdiv" : spelling, operands.size(), on_sets);
}

Term operation(const std::string& spelling, const Terms& operands) {
    return fitting_empty_sets(operands.size() == 2 ? Shape::Infix : Shape::Call, spelling, operands,
                              [&] { return applied(spelling, operands); });
}

Term literal(const std::string& bracket, const Terms& items) {
    return fitting_empty_sets(Shape::Call, bracket, items, [&] {
        return sets::make(bracket == "{" ? sets::SetOp::Enumeration : sets::SetOp::Sequence, items);
    });
}

std::optional<Term> binder(const std::string& keyword, Term variables, Term predicate, Term value) {
    Terms names;
    Terms ignored;
    assign(variables, variables, names, ignored);
    if (keyword == "!" || keyword == "#") {
        return keyword == "!" ? logic::forall(names, predicate) : logic::exists(names, predicate);
    }
    if (keyword == "SET" || keyword == "%") {
        return logic::bind(Op::SetOf, names, predicate,
                           keyword == "%" ? sets::maplet(variables, value) : variables);
    }
    if (keyword == generic::values) {
        return logic::bind(Op::SetOf, names, predicate, value);
    }
    if (keyword == "UNION" || keyword == "INTER") {
        return keyword == "UNION" ? sets::quantified_union(names, predicate, value)
                                  : sets::quantified_intersection(names, predicate, value);
    }
    if (keyword.ends_with("PI") || keyword.ends_with("SIGMA")) {
        return logic::bind(keyword.ends_with("PI") ? Op::Product : Op::Sum, names, predicate,
                           value);
    }
    return std::nullopt;
}

std::optional<Term> inferred(const Formula& predicate) {
    const std::vector<Reading> readings = readings_of({predicate}, some_integers);
    const Reading& reading = readings.front();
    if (readings.size() > 1 || reading.polymorphic) {
        return std::nullopt;
    }
    Interpretation variables;
    for (const auto& [name, type] : reading.unknowns) {
        variables.emplace(name, logic::variable(written_name(name), type));
    }
    return term_of(reading.predicates.front(), variables, {});
}

} // namespace uriel::engine::b::rules
