#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace uriel::logic {

enum class TypeKind : std::uint8_t { Bool, Int, Real, Declared, Array, Bag, Set, Pair, Record };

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

    [[nodiscard]] TypeKind kind() const { return node_->kind; }
    [[nodiscard]] bool is(TypeKind wanted) const { return kind() == wanted; }
    [[nodiscard]] bool is_numeric() const { return is(TypeKind::Int) || is(TypeKind::Real); }
    /// Whether a value has no parts: a truth value, a number, or a member of a declared type.
    [[nodiscard]] bool is_scalar() const {
        return is(TypeKind::Bool) || is_numeric() || is(TypeKind::Declared);
    }
    /// Of a declared type.
    [[nodiscard]] const std::string& name() const { return node_->labels.at(0); }
    /// Of an array, a bag or a set.
    [[nodiscard]] Type element() const { return node_->parts.at(0); }
    /// The halves of a pair, or the fields of a record.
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
    };
    Type(TypeKind kind, std::vector<Type> parts, std::vector<std::string> labels);

    const Node* node_;
};

} // namespace uriel::logic

template <> struct std::hash<uriel::logic::Type> {
    std::size_t operator()(uriel::logic::Type type) const noexcept { return type.hash(); }
};
