#include "codegen/ir/shape.hpp"

#include <algorithm>
#include <set>

namespace uriel::codegen {
namespace {

bool holds_within(const Shape& shape, const std::function<bool(const Shape&)>& test,
                  std::set<const DataShape*>& open) {
    const auto within = [&](const Shape& part) { return holds_within(part, test, open); };
    if (test(shape) || std::ranges::any_of(shape.parts, within)) {
        return true;
    }
    if (shape.data == nullptr || !open.insert(shape.data).second) {
        return false;
    }
    for (std::size_t which = 0; which < shape.data->constructors.size(); ++which) {
        if (std::ranges::any_of(shape.fields(which), within)) {
            return true;
        }
    }
    open.erase(shape.data);
    return false;
}

} // namespace

bool Shape::is_scalar() const {
    return is(Kind::Data) ? data->form == DataShape::Form::Enumeration
                          : parts.empty() && !is(Kind::Object);
}

bool Shape::is_small() const {
    return is(Kind::Int) ? !width.is_big() : is_scalar() && !is(Kind::Real) && !is(Kind::Opaque);
}

std::vector<Shape> Shape::fields(std::size_t constructor) const {
    if (!is(Kind::Data)) {
        return parts;
    }
    TypeArguments arguments;
    for (std::size_t position = 0; position < parts.size(); ++position) {
        arguments.emplace(data->parameters[position], parts[position]);
    }
    std::vector<Shape> shapes;
    for (const DataShape::Field& field : data->constructors[constructor].fields) {
        shapes.push_back(field.shape.substituted(arguments));
    }
    return shapes;
}

Shape Shape::substituted(const TypeArguments& arguments) const {
    if (is(Kind::Opaque) && arguments.contains(name)) {
        return arguments.at(name);
    }
    Shape shape = *this;
    for (Shape& part : shape.parts) {
        part = part.substituted(arguments);
    }
    return shape;
}

bool Shape::holds(const std::function<bool(const Shape&)>& test) const {
    std::set<const DataShape*> open;
    return holds_within(*this, test, open);
}

bool is_held_alike(const Shape& a, const Shape& b) {
    return a.kind == b.kind && a.width == b.width && a.name == b.name && a.data == b.data &&
           a.object == b.object && std::ranges::equal(a.parts, b.parts, is_held_alike);
}

bool has_room(const Shape& wide, const Shape& narrow) {
    return admits(with_integers(wide,
                                [](Shape integer) {
                                    integer.range = integer.width.range();
                                    return integer;
                                }),
                  narrow);
}

bool admits(const Shape& declared, const Shape& value) {
    return declared.range.contains(value.range) &&
           (declared.data == value.data || declared.data == value.data->unconstrained) &&
           std::ranges::equal(declared.parts, value.parts, admits);
}

Shape join(const Shape& a, const Shape& b) {
    Shape both = a;
    both.data = a.data == b.data ? a.data : a.data->unconstrained;
    for (std::size_t position = 0; position < a.parts.size(); ++position) {
        both.parts[position] = join(a.parts[position], b.parts[position]);
    }
    if (!a.is(Shape::Kind::Int)) {
        return both;
    }
    both.range = hull(a.range, b.range);
    both.is_literal = a.is_literal && b.is_literal;
    // Widening is free and narrowing is a cast, so the wider is tried first.
    const bool prefers_b =
        a.is_literal != b.is_literal ? a.is_literal : b.width.range().contains(a.width.range());
    for (const Width width : {prefers_b ? b.width : a.width, prefers_b ? a.width : b.width,
                              Width::holding(both.range)}) {
        if (width.range().contains(both.range)) {
            both.width = width;
            break;
        }
    }
    return both;
}

Shape with_integers(Shape shape, const std::function<Shape(Shape)>& change) {
    for (Shape& part : shape.parts) {
        part = with_integers(std::move(part), change);
    }
    return shape.is(Shape::Kind::Int) ? change(std::move(shape)) : shape;
}

Shape any_held_as(Shape shape) {
    return with_integers(std::move(shape), [](const Shape& integer) {
        return Shape::integer(integer.width, integer.width.range());
    });
}

Shape refined(Shape declared, const Shape& actual) {
    for (std::size_t position = 0; position < declared.parts.size(); ++position) {
        declared.parts[position] = refined(declared.parts[position], actual.parts[position]);
    }
    if (declared.data != nullptr && declared.data == declared.data->unconstrained) {
        declared.data = actual.data;
    }
    declared.width = declared.width.is_big() ? actual.width : declared.width;
    declared.range = meet(meet(declared.width.range(), declared.range), actual.range);
    return declared;
}

void infer_types(const Shape& pattern, const Shape& actual, TypeArguments& found) {
    if (pattern.is(Shape::Kind::Opaque)) {
        const auto [place, is_new] = found.emplace(pattern.name, actual);
        place->second = join(place->second, actual);
    }
    for (std::size_t position = 0; position < pattern.parts.size(); ++position) {
        infer_types(pattern.parts[position], actual.parts[position], found);
    }
}

bool are_held_alike(const TypeArguments& a, const TypeArguments& b) {
    return std::ranges::equal(a, b, [](const auto& one, const auto& other) {
        return one.first == other.first && is_held_alike(one.second, other.second);
    });
}

void each_part(const Shape& shape, const std::function<void(const Shape&)>& visitor) {
    visitor(shape);
    for (const Shape& part : shape.parts) {
        each_part(part, visitor);
    }
}

} // namespace uriel::codegen
