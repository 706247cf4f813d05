// Collections, tuples, datatypes and characters.
#include "codegen/lowering/expressions.hpp"
#include "engine/program/names.hpp"
#include "engine/program/parts.hpp"
#include "engine/semantics/testing/judge.hpp"
#include "engine/semantics/testing/values.hpp"
#include "logic/data/operators.hpp"
#include "logic/terms/build.hpp"
#include "logic/text/printer.hpp"

#include <algorithm>

namespace uriel::codegen {

using logic::DataOp;
using logic::Op;
using logic::Term;

namespace {

/// Of two collections of one type.
Expression combined(Operation operation, Expression left, Expression right) {
    const Shape shape = join(left.shape, right.shape);
    return {operation,
            operation == Operation::Subset ? Shape() : shape,
            {convert(std::move(left), shape), convert(std::move(right), shape)}};
}

Expression reshaped(Operation operation, Expression whole) {
    return {operation, whole.shape, {whole}};
}

/// In place of a bag, its members with their repetitions.
Expression items_of(Expression collection) {
    return collection.shape.is(Shape::Kind::Bag) ? reshaped(Operation::Items, std::move(collection))
                                                 : collection;
}

/// Widens the arguments of a generic type until `pattern` has room for `value`.
void widen_arguments(const Shape& pattern, const Shape& value, Shape& whole) {
    if (pattern.is(Shape::Kind::Opaque)) {
        const auto& names = whole.data->parameters;
        Shape& argument = whole.parts[std::ranges::find(names, pattern.name) - names.begin()];
        argument = join(argument, value);
    }
    for (std::size_t position = 0; position < pattern.parts.size(); ++position) {
        widen_arguments(pattern.parts[position], value.parts[position], whole);
    }
}

/// A shape like `whole` in which the field can have the value.
Shape with_room(Shape whole, std::size_t constructor, std::size_t field, const Shape& value) {
    if (whole.is(Shape::Kind::Tuple)) {
        whole.parts[field] = join(whole.parts[field], value);
    } else {
        widen_arguments(whole.data->constructors[constructor].fields[field].shape, value, whole);
        if (!admits(whole.fields(constructor)[field], value)) {
            whole.data = whole.data->unconstrained;
        }
    }
    return whole;
}

} // namespace

/// For a type of which there is no value here, such as that of the elements of `[]`.
Shape TermLowering::shape_of_nothing(logic::Type type) {
    const auto least = [&](this const auto& self, Shape shape) -> Shape {
        for (Shape& part : shape.parts) {
            part = self(std::move(part));
        }
        shape.data = shape.data != nullptr ? shape.data->declared : nullptr;
        return shape.is(Shape::Kind::Int) ? context_.shapes.numeral(0).shape : shape;
    };
    return least(context_.shapes.of(logic::Domain(type))).substituted(types_);
}

Expression TermLowering::place(Term target) {
    return engine::is_part(target) ? data(target) : lower(target);
}

Expression TermLowering::collection(Term term) {
    Expression made{Operation::Collection, shape_of_nothing(term.type())};
    std::vector<Shape>& parts = made.shape.parts;
    for (const Term item : term.children()) {
        const std::size_t position = made.operands.size();
        made.operands.push_back(lower(item));
        Shape& part = parts[position % parts.size()];
        part = position < parts.size() ? made.operands.back().shape
                                       : join(part, made.operands.back().shape);
    }
    for (std::size_t position = 0; position < made.operands.size(); ++position) {
        made[position] = convert(std::move(made[position]), parts[position % parts.size()]);
    }
    return made;
}

Expression TermLowering::construction(Term term) {
    Expression made{Operation::Construct, shape_of_nothing(term.type())};
    if (made.shape.is(Shape::Kind::Data)) {
        made.constructor = *term.type().datatype().constructor_named(term.name());
    }
    for (const Term field : term.children()) {
        made.operands.push_back(lower(field));
        made.shape = with_room(made.shape, made.constructor, made.operands.size() - 1,
                               made.operands.back().shape);
    }
    const std::vector<Shape> fields = made.shape.fields(made.constructor);
    for (std::size_t position = 0; position < fields.size(); ++position) {
        made[position] = convert(std::move(made[position]), fields[position]);
    }
    return made;
}

/// `x in c` and `b[x]`, where `x` may be too large for the collection.
Expression TermLowering::search(Operation operation, Term collection, Term item) {
    const bool in_keys = operation == Operation::Contains && logic::is(collection, DataOp::Keys);
    Expression whole = lower(in_keys ? collection[0] : collection);
    Expression sought = lower(item);
    const Shape result = operation == Operation::Contains ? Shape() : context_.shapes.size();
    operation = whole.shape.is(Shape::Kind::Seq) ? Operation::Occurs : operation;
    const Shape element = whole.shape.parts[0];
    if (has_room(element, sought.shape)) {
        return {operation, result, {std::move(whole), convert(std::move(sought), element)}};
    }
    if (!element.is(Shape::Kind::Int) || element.is_literal) {
        Shape wider = whole.shape;
        wider.parts[0] = join(element, sought.shape);
        return {operation,
                result,
                {convert(std::move(whole), wider), convert(std::move(sought), wider.parts[0])}};
    }
    Expression fits = lower(element.width.range().contains(item));
    Expression found{operation, result, {std::move(whole), convert(std::move(sought), element)}};
    return operation == Operation::Multiplicity
               ? Expression{Operation::Conditional,
                            result,
                            {std::move(fits), std::move(found),
                             convert(context_.shapes.numeral(0), result)}}
               : Expression{Operation::And, {}, {std::move(fits), std::move(found)}};
}

/// `a[i := x]`, `m[k := v]` and `r.(field := x)`.
Expression TermLowering::updated(Term term) {
    Expression whole = lower(term[0]);
    Expression value = lower(term.children().back());
    Shape shape = whole.shape;
    if (logic::is(term, DataOp::WithField)) {
        const auto [constructor, field] = *term.type().datatype().field_named(term.name());
        shape = with_room(shape, constructor, field, value.shape);
        return {.operation =
                    shape.is(Shape::Kind::Tuple) ? Operation::WithMember : Operation::WithField,
                .shape = shape,
                .operands = {convert(std::move(whole), shape),
                             convert(std::move(value), shape.fields(constructor)[field])},
                .constructor = constructor,
                .field = field};
    }
    shape.parts.back() = join(shape.parts.back(), value.shape);
    Expression key = term.is(Op::Store) ? index(term[1]) : lower(term[1]);
    if (!term.is(Op::Store)) {
        shape.parts[0] = join(shape.parts[0], key.shape);
        key = convert(std::move(key), shape.parts[0]);
    }
    return {term.is(Op::Store) ? Operation::Stored : Operation::Updated,
            shape,
            {convert(std::move(whole), shape), std::move(key),
             convert(std::move(value), shape.parts.back())}};
}

/// `sum(c)`, `min(c)` and `max(c)`.
Expression TermLowering::reduction(Term term) {
    Expression items = lower(term[0]);
    Shape shape = items.shape.parts[0];
    if (!logic::is(term, DataOp::SumOf)) {
        return {logic::is(term, DataOp::Least) ? Operation::Least : Operation::Greatest,
                shape,
                {std::move(items)}};
    }
    if (shape.is(Shape::Kind::Int)) {
        const Range range = range_of(Op::Mul, sizes(), shape.range);
        shape = shape.width.is_big() ? Shape::integer({}, range) : context_.shapes.integer(range);
    }
    return {Operation::Total, shape, {items_of(std::move(items))}};
}

Expression TermLowering::data(Term term) {
    using enum Operation;
    const auto operand = [&](std::size_t position) { return lower(term[position]); };
    const auto both = [&](Operation operation) {
        Expression left = operand(0);
        return combined(operation, std::move(left), operand(1));
    };
    if (engine::is_part(term)) {
        Expression whole = operand(0);
        const Shape shape = whole.shape;
        if (term.is(Op::Select)) {
            // It is evaluated, so it is defined.
            const Term length = logic::length(term[0]);
            knowledge_.assume(logic::both(logic::within(logic::numeral(0), term[1], length),
                                          sizes().contains(length)));
            return {Index, shape.parts[0], {std::move(whole), index(term[1])}};
        }
        if (engine::is_indexed(term)) {
            return {Lookup, shape.parts[1], {std::move(whole), lower_as(term[1], shape.parts[0])}};
        }
        const auto [constructor, field] = engine::position_of_field(term);
        return {.operation = shape.is(Shape::Kind::Tuple) ? Member : Field,
                .shape = shape.fields(constructor)[field],
                .operands = {std::move(whole)},
                .constructor = constructor,
                .field = field};
    }
    switch (term.op()) {
    case Op::Store: return updated(term);
    case Op::Length: return {Size, context_.shapes.size(), {operand(0)}};
    case Op::BagLiteral: return collection(term);
    case Op::Pair: return construction(term);
    case Op::Symbol:
        return {Subsets, {Shape::Kind::Set, {operand(0).shape}}, {operand(0)}}; // see folds.cpp
    case Op::Data: break;
    default: throw CannotCompile("`" + logic::to_string(term) + "` cannot be executed");
    }
    switch (const DataOp op = *logic::data_operator_of(term)) {
    case DataOp::Sequence:
    case DataOp::Set:
    case DataOp::Map: return collection(term);
    case DataOp::Construct: return construction(term);
    case DataOp::Concatenation: return both(Concatenate);
    case DataOp::Union: return both(Union);
    case DataOp::Intersection: return both(Intersection);
    case DataOp::Difference: return both(Difference);
    case DataOp::Subset: return both(Subset);
    case DataOp::BagSum: return both(BagSum);
    case DataOp::BagDifference: return both(BagDifference);
    case DataOp::Reverse: return reshaped(Reverse, operand(0));
    case DataOp::Tail: return reshaped(Tail, operand(0));
    case DataOp::Multiplicity: return search(Multiplicity, term[0], term[1]);
    case DataOp::In: return search(Contains, term[1], term[0]);
    case DataOp::Size: return {Size, context_.shapes.size(), {operand(0)}};
    case DataOp::SumOf:
    case DataOp::Least:
    case DataOp::Greatest: return reduction(term);
    case DataOp::Update:
    case DataOp::WithField: return updated(term);
    case DataOp::Slice: {
        Expression slice = reshaped(Slice, operand(0));
        slice.operands.push_back(index(term[1]));
        slice.operands.push_back(index(term[2]));
        return slice;
    }
    case DataOp::Head: {
        const Expression whole = operand(0);
        return {Head, whole.shape.parts[0], {whole}};
    }
    case DataOp::ToSet:
    case DataOp::ToBag: {
        const Expression whole = operand(0);
        const Shape shape{op == DataOp::ToSet ? Shape::Kind::Set : Shape::Kind::Bag,
                          whole.shape.parts};
        return whole.shape.is(shape.kind) ? whole : Expression{Collected, shape, {whole}};
    }
    case DataOp::Keys:
    case DataOp::Values: {
        const Expression whole = operand(0);
        const bool are_keys = op == DataOp::Keys;
        return {are_keys ? Keys : Values,
                {Shape::Kind::Set, {whole.shape.parts[are_keys ? 0 : 1]}},
                {whole}};
    }
    case DataOp::Without: {
        Expression whole = operand(0);
        Expression keys = operand(1);
        Shape shape = whole.shape;
        shape.parts[0] = join(shape.parts[0], keys.shape.parts[0]);
        return {Without,
                shape,
                {convert(std::move(whole), shape),
                 convert(std::move(keys), {Shape::Kind::Set, {shape.parts[0]}})}};
    }
    case DataOp::Is:
        return term[0].type().datatype().constructors.size() == 1
                   ? Expression::truth(true)
                   : Expression{.operation = Is,
                                .operands = {operand(0)},
                                .constructor =
                                    *term[0].type().datatype().constructor_named(term.name())};
    case DataOp::Code:
        return {Code, context_.shapes.integer({0, logic::last_character}), {operand(0)}};
    case DataOp::Character: {
        const Expression code =
            lower_as(term[0], context_.shapes.integer({0, logic::last_character}));
        const bool is_literal = code.is(Numeral) && engine::semantics::value_of(term, {});
        return is_literal ? Expression{Character, {Shape::Kind::Char}, {}, code.number}
                          : Expression{OfCode, {Shape::Kind::Char}, {code}};
    }
    case DataOp::Height: return {Height, {Shape::Kind::Int}, {operand(0)}};
    default: throw CannotCompile("`" + logic::to_string(term) + "` cannot be executed");
    }
}

std::optional<Expression> TermLowering::start_value(const logic::Domain& domain,
                                                    const Shape& shape) {
    if (!domain.length() || domain.predicate()) {
        const Term subject = logic::variable("#member", domain.type());
        for (const logic::Value& value : engine::semantics::a_few_values(domain)) {
            const auto fits =
                engine::semantics::value_of(domain.contains(subject), {{subject, value}});
            if (fits && fits->truth()) {
                return context_.shapes.literal(value, shape);
            }
        }
    }
    if (domain.predicate()) {
        return std::nullopt;
    }
    if (domain.length()) {
        const auto item = start_value(domain.element(), shape.parts[0]);
        // A length that no machine has room for must fail, not be cut short.
        const Expression count = lower(logic::make(Op::Max, {*domain.length(), logic::numeral(0)}));
        return item ? std::optional(Expression{Operation::Filled, shape, {count, *item}})
                    : std::nullopt;
    }
    if (!shape.is(Shape::Kind::Data) && !shape.is(Shape::Kind::Tuple)) {
        return Expression{Operation::Collection, shape};
    }
    Expression made{.operation = Operation::Construct,
                    .shape = shape,
                    .constructor = shape.data != nullptr ? shape.data->base : 0};
    for (const logic::Domain& field : domain.fields(made.constructor)) {
        const auto value = start_value(field, shape.fields(made.constructor)[made.operands.size()]);
        if (!value) {
            return std::nullopt;
        }
        made.operands.push_back(*value);
    }
    return made;
}

} // namespace uriel::codegen
