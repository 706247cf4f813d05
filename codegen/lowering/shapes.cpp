#include "codegen/lowering/shapes.hpp"

#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"
#include "logic/values/value.hpp"

#include <algorithm>

namespace uriel::codegen {
namespace {

/// The operands of a literal, a constructor or a union are all in its value, so they have room too.
std::optional<Shape> shape_of_operand(const Expression& whole, std::size_t position,
                                      const Shape& wanted) {
    using enum Operation;
    switch (whole.operation) {
    case Collection: return wanted.parts[position % wanted.parts.size()];
    case Construct: return wanted.fields(whole.constructor)[position];
    case Conditional: return position == 0 ? whole[0].shape : wanted;
    case Filled: return position == 0 ? whole[0].shape : wanted.parts[0];
    case Gather:
        return position + 1 < whole.operands.size() ? whole[position].shape : wanted.parts[0];
    case Concatenate:
    case Union:
    case BagSum: return wanted;
    case Stored:
    case Updated:
    case WithMember:
    case WithField:
        if (!is_held_alike((whole[0].is(Convert) ? whole[0][0] : whole[0]).shape, wanted)) {
            return std::nullopt;
        }
        if (position == 0 || whole.is(WithMember) || whole.is(WithField)) {
            return position == 0 ? wanted : wanted.fields(whole.constructor)[whole.field];
        }
        return position == 2       ? wanted.parts.back()
               : whole.is(Updated) ? wanted.parts[0]
                                   : whole[1].shape;
    default: return std::nullopt;
    }
}

Number nearest_to_zero(const Range& range) {
    return range.contains(Range::point(0)) ? Number()
           : range.is_natural()            ? *range.low
                                           : *range.high;
}

/// As `wanted` is held, with what is known of `value`.
Shape held_as(const Shape& value, Shape wanted) {
    if (!wanted.is(Shape::Kind::Int) || !value.is(Shape::Kind::Int)) {
        return wanted;
    }
    wanted.range = meet(wanted.width.range(), value.range);
    wanted.is_literal = false;
    return wanted;
}

} // namespace

Shape Shapes::of(const logic::Domain& domain) {
    using enum Shape::Kind;
    using logic::TypeKind;
    const logic::Type type = domain.type();
    Shape shape;
    for (std::size_t position = 0; position < type.parts().size(); ++position) {
        shape.parts.push_back(of(position < domain.parts().size()
                                     ? domain.parts()[position]
                                     : logic::Domain(type.parts()[position])));
    }
    switch (type.kind()) {
    case TypeKind::Bool: break;
    case TypeKind::Int: return declared_integer(domain);
    case TypeKind::Real: return {Real};
    case TypeKind::Char: return {Char};
    case TypeKind::Declared: return {.kind = Opaque, .name = type.name()};
    case TypeKind::Array: shape.kind = Seq; break;
    case TypeKind::FiniteSet: shape.kind = Set; break;
    case TypeKind::Bag: shape.kind = Bag; break;
    case TypeKind::Map: shape.kind = Map; break;
    case TypeKind::Pair: shape.kind = Tuple; break;
    case TypeKind::Data:
        shape.kind = type.datatype().name.empty() ? Tuple : Data;
        if (shape.is(Data)) {
            const DataShape& data = data_of(type);
            shape.data = domain.is_constrained() ? &data : data.unconstrained;
        }
        break;
    default: throw CannotCompile("the type " + type.to_string() + " has no values in code");
    }
    return shape;
}

bool Shapes::has(const logic::Domain& domain) {
    try {
        of(domain);
        return true;
    } catch (const CannotCompile&) {
        return false;
    }
}

/// A machine type keeps its own width, and so does a subset of one.
Shape Shapes::declared_integer(const logic::Domain& domain) const {
    const logic::Term member = logic::variable("#member", domain.type());
    Range range;
    std::optional<Width> own;
    for (const logic::Term part : logic::conjuncts(domain.contains(member))) {
        range = meet(range, bounds_in(part, member));
        for (const int bits : {8, 16, 32, 64}) {
            for (const Width width : {Width{bits, true}, Width{bits, false}}) {
                own = !own && width.range() == range ? width : own;
            }
        }
    }
    const Width width = own.value_or(Width::holding(range));
    return Shape::integer(has_machine_integers_ && width.is_word() ? width : Width(), range);
}

const DataShape& Shapes::data_of(logic::Type type) {
    const logic::Datatype& datatype = type.datatype();
    if (const auto known = datatypes_.find(&datatype); known != datatypes_.end()) {
        return *known->second;
    }
    const auto* symbol =
        names_.find(engine::syntax::Space::Function, datatype.constructors[0].name);
    const auto* constructor =
        symbol != nullptr ? symbol->as<engine::syntax::Constructor>() : nullptr;
    std::vector<logic::Type> parameters;
    for (std::size_t count = 1; count <= datatype.parameter_count; ++count) {
        parameters.push_back(logic::Type::declared("T" + std::to_string(count)));
    }
    // Where its constructors are hidden, its fields are taken to have all their types' values.
    logic::Domain generic(type.with_parts(parameters));
    if (constructor != nullptr && constructor->of->shape == &datatype) {
        const std::vector<logic::Type>& written = constructor->of->parameters;
        generic = logic::Domain::data(constructor->of, {written.begin(), written.end()});
    }
    DataShape& declared = unit_.datatypes.emplace_back(datatype.name);
    DataShape& loose = generic.is_constrained()
                           ? unit_.datatypes.emplace_back(datatype.name + "_unbounded")
                           : declared;
    datatypes_.emplace(&datatype, &declared);
    declared.declared = loose.declared = &declared;
    declared.unconstrained = loose.unconstrained = &loose;
    describe(declared, generic);
    if (&loose != &declared) {
        describe(loose, logic::Domain(generic.type()));
    }
    return declared;
}

void Shapes::describe(DataShape& data, const logic::Domain& generic) {
    const logic::Datatype& datatype = generic.type().datatype();
    data.is_recursive = datatype.is_recursive;
    data.base = datatype.base;
    for (const logic::Type parameter : generic.type().parts()) {
        data.parameters.push_back(parameter.name());
    }
    const auto has_fields = [](const auto& each) { return !each.fields.empty(); };
    if (std::ranges::none_of(datatype.constructors, has_fields) && data.parameters.empty()) {
        data.form = DataShape::Form::Enumeration;
    } else if (datatype.constructors.size() == 1 && !datatype.is_recursive &&
               has_fields(datatype.constructors[0])) {
        data.form = DataShape::Form::Record;
    }
    for (std::size_t which = 0; which < datatype.constructors.size(); ++which) {
        DataShape::Constructor made{datatype.constructors[which].name};
        for (const logic::Domain& field : generic.fields(which)) {
            made.fields.push_back(
                {datatype.constructors[which].fields[made.fields.size()].name, of(field)});
        }
        data.constructors.push_back(std::move(made));
    }
}

Shape Shapes::integer(const Range& range) const {
    return Shape::integer(has_machine_integers_ ? Width::holding(range) : Width(), range);
}

Expression Shapes::numeral(const Number& value) const {
    Expression numeral{Operation::Numeral, integer(Range::point(value)), {}, value};
    numeral.shape.is_literal = true;
    return numeral;
}

/// In place of the first member of a type parameter: that of the type which stands for it.
Expression Shapes::first_value(const Shape& shape) const {
    using enum Shape::Kind;
    switch (shape.kind) {
    case Bool: return Expression::truth(false);
    case Int: return convert(numeral(nearest_to_zero(shape.range)), shape);
    case Real: return {Operation::Numeral, shape};
    case Char: return {Operation::Character, shape, {}, std::int64_t{'a'}};
    case Opaque: return {Operation::Default, shape};
    case Tuple:
    case Data: break;
    default: return {Operation::Collection, shape};
    }
    Expression made{.operation = Operation::Construct,
                    .shape = shape,
                    .constructor = shape.is(Data) ? shape.data->base : 0};
    for (const Shape& field : shape.fields(made.constructor)) {
        made.operands.push_back(first_value(field));
    }
    return made;
}

Expression Shapes::literal(const logic::Value& value, const Shape& shape) const {
    using enum Shape::Kind;
    if (value.kind() == logic::ValueKind::Element) {
        return first_value(shape);
    }
    Expression made{Operation::Collection, shape};
    switch (shape.kind) {
    case Bool: return Expression::truth(value.truth());
    case Int: return convert(numeral(value.number()), shape);
    case Real: return {Operation::Numeral, shape, {}, value.number()};
    case Char: return {Operation::Character, shape, {}, value.number()};
    case Tuple:
    case Data:
        made.operation = Operation::Construct;
        made.constructor = static_cast<std::size_t>(*value.number().to_int64());
        for (const Shape& field : shape.fields(made.constructor)) {
            made.operands.push_back(literal(value.items()[made.operands.size()], field));
        }
        return made;
    default: break;
    }
    for (const logic::Value& item : value.items()) {
        for (std::size_t half = 0; half < shape.parts.size(); ++half) {
            made.operands.push_back(
                literal(shape.is(Map) ? item.items()[half] : item, shape.parts[half]));
        }
    }
    return made;
}

Expression convert(Expression value, const Shape& wanted) {
    if (is_held_alike(value.shape, wanted)) {
        return value;
    }
    const Shape shape = held_as(value.shape, wanted);
    if (value.is(Operation::Numeral) && has_room(wanted, value.shape)) {
        value.shape = shape;
        return value;
    }
    if (value.is(Operation::Convert) && !value.shape.is(Shape::Kind::Real)) {
        return convert(std::move(value[0]), wanted);
    }
    const bool is_built = value.is(Operation::Collection) || value.is(Operation::Construct);
    if (!is_built && !shape_of_operand(value, 0, wanted)) {
        return {Operation::Convert, shape, {std::move(value)}};
    }
    for (std::size_t position = 0; position < value.operands.size(); ++position) {
        const Shape part = *shape_of_operand(value, position, wanted);
        value[position] = convert(std::move(value[position]), part);
    }
    value.shape = shape;
    return value;
}

} // namespace uriel::codegen
