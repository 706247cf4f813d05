#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace uriel::logic {

enum class TypeKind : std::uint8_t {
    Bool,
    Int,
    Real,
    Declared,
    Array, ///< a sequence too: `seq of T` is `array of T`
    Bag,
    Set, ///< of B, which may be infinite
    Pair,
    Record, ///< of B
    Char,
    FiniteSet,
    Map,
    Data,    ///< a datatype, a record, an enumeration, or a tuple of three or more
    Unknown, ///< still to be inferred, as the element type of `[]`; no claim holds one
};

struct Datatype;

/// An interned type. `N` and array lengths are constraints on top of a type: see `Domain`.
class Type {
public:
    /// The default is `Bool`.
    Type();

    static Type boolean();
    static Type integer();
    static Type real();
    static Type declared(std::string_view name);
    static Type array(Type element);
    static Type bag(Type element);
    static Type set(Type element);
    static Type pair(Type first, Type second);
    static Type record(std::vector<std::string> labels, std::vector<Type> fields);

    static Type character();
    static Type finite_set(Type element);
    static Type map(Type key, Type value);
    /// An argument for each of its `parameter_count`.
    static Type data(const Datatype& datatype, std::vector<Type> arguments);
    /// Unlike every other.
    static Type unknown();
    /// The same kind of type over other parts.
    [[nodiscard]] Type with_parts(std::vector<Type> parts) const;

    [[nodiscard]] TypeKind kind() const { return node_->kind; }
    [[nodiscard]] bool is(TypeKind wanted) const { return kind() == wanted; }
    [[nodiscard]] bool is_numeric() const { return is(TypeKind::Int) || is(TypeKind::Real); }
    /// Whether a value has no parts: a truth value, a number, or a member of a declared type.
    [[nodiscard]] bool is_scalar() const {
        return is(TypeKind::Bool) || is_numeric() || is(TypeKind::Declared);
    }
    /// An array, a bag or a finite set.
    [[nodiscard]] bool is_collection() const {
        return is(TypeKind::Array) || is(TypeKind::Bag) || is(TypeKind::FiniteSet);
    }
    [[nodiscard]] bool has_unknown() const { return node_->has_unknown; }
    [[nodiscard]] const Datatype& datatype() const { return *node_->datatype; }
    /// Of a declared type.
    [[nodiscard]] const std::string& name() const { return node_->labels.at(0); }
    /// Of an array, a bag or a set.
    [[nodiscard]] Type element() const { return node_->parts.at(0); }
    /// The halves of a pair, the fields of a record, a map's key and value, a datatype's arguments.
    [[nodiscard]] const std::vector<Type>& parts() const { return node_->parts; }
    [[nodiscard]] const std::vector<std::string>& labels() const { return node_->labels; }
    /// The same in every run.
    [[nodiscard]] std::size_t hash() const { return node_->hash; }
    [[nodiscard]] std::string to_string() const;

    friend bool operator==(Type a, Type b) { return a.node_ == b.node_; }

private:
    struct Node {
        TypeKind kind;
        std::vector<Type> parts;
        std::vector<std::string> labels;
        std::size_t hash;
        const Datatype* datatype;
        bool has_unknown;
    };
    Type(TypeKind kind, std::vector<Type> parts, std::vector<std::string> labels,
         const Datatype* datatype = nullptr);

    const Node* node_;
};

} // namespace uriel::logic

template <> struct std::hash<uriel::logic::Type> {
    std::size_t operator()(uriel::logic::Type type) const noexcept { return type.hash(); }
};
