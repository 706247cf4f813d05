// Private to uriel: not installed.
#pragma once

#include "codegen/ir/range.hpp"

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <vector>

namespace uriel::codegen {

struct Class;
struct DataShape;
struct Shape;
/// For the opaque types of these names.
using TypeArguments = std::map<std::string, Shape>;

/// How the values of a type are held in generated code, and what is known of their integers.
struct Shape {
    enum class Kind : std::uint8_t {
        Bool,
        Int,
        Real,
        Char,
        Opaque,
        Seq,
        Set,
        Bag,
        Map,
        Tuple,
        Data,
        Object ///< of a class, with an argument for each of its parameters
    };

    Kind kind = Kind::Bool;
    std::vector<Shape> parts; ///< the element, the key and value, the members, or the arguments
    Width width;
    Range range;
    /// The integer comes of literals alone, so it may as well take the width of its neighbour.
    bool is_literal = false;
    std::string name; ///< of an opaque type, which is a parameter of the generated code
    const DataShape* data = nullptr;
    const Class* object = nullptr;

    static Shape integer(Width width, Range range) {
        return {Kind::Int, {}, width, std::move(range)};
    }

    [[nodiscard]] bool is(Kind wanted) const { return kind == wanted; }
    [[nodiscard]] bool is_string() const {
        return is(Kind::Seq) && !parts.empty() && parts[0].is(Kind::Char);
    }
    /// Whether a value has no parts.
    [[nodiscard]] bool is_scalar() const;
    /// Whether a copy costs no more than a reference.
    [[nodiscard]] bool is_small() const;
    /// Of a tuple or of one constructor of a datatype.
    [[nodiscard]] std::vector<Shape> fields(std::size_t constructor) const;
    [[nodiscard]] Shape substituted(const TypeArguments& arguments) const;
    /// Whether it, or a shape that its values may hold, passes the test.
    [[nodiscard]] bool holds(const std::function<bool(const Shape&)>& test) const;
};

/// A declared datatype. Its fields' shapes have its parameters as opaque types.
struct DataShape {
    struct Field {
        std::string name;
        Shape shape;
    };
    struct Constructor {
        std::string name;
        std::vector<Field> fields;
    };
    enum class Form : std::uint8_t { Enumeration, Record, Sum };

    std::string name;
    Form form = Form::Sum;
    bool is_recursive = false;
    std::size_t base = 0; ///< a constructor by which a value ends
    std::vector<std::string> parameters;
    std::vector<Constructor> constructors;
    /// Code owes that fields lie in their types only where a value is stored. So a datatype with
    /// constrained fields has a twin without the constraints, for other values. Else both are
    /// itself.
    const DataShape* declared = nullptr;
    const DataShape* unconstrained = nullptr;
};

/// Whether they are one type of the generated code.
bool is_held_alike(const Shape& a, const Shape& b);
/// Whether each value of `narrow` can be held as `wide` is.
bool has_room(const Shape& wide, const Shape& narrow);
/// Whether all that `declared` says of its values is known of `value`.
bool admits(const Shape& declared, const Shape& value);
/// A shape for the values of both.
Shape join(const Shape& a, const Shape& b);
/// With each integer changed.
Shape with_integers(Shape shape, const std::function<Shape(Shape)>& change);
/// With nothing known of its integers but their widths.
Shape any_held_as(Shape shape);
/// For a value of both shapes: held as declared, unless that has no bound.
Shape refined(Shape declared, const Shape& actual);
/// Widens what is `found` for the pattern's opaque types, until it has room for `actual`.
void infer_types(const Shape& pattern, const Shape& actual, TypeArguments& found);
bool are_held_alike(const TypeArguments& a, const TypeArguments& b);
/// Visits the shape and all its parts.
void each_part(const Shape& shape, const std::function<void(const Shape&)>& visitor);

} // namespace uriel::codegen
