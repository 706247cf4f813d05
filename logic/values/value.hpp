#pragma once

#include "logic/values/number.hpp"

#include <compare>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

namespace uriel::logic {

enum class ValueKind : std::uint8_t {
    Bool,
    Number,
    Element,
    Array,
    Bag,
    Set,
    Tuple,
    Char,
    Map,
    Data
};

/// An exact, finite value. Copies share their items until one is changed.
class Value {
public:
    /// The default is `false`.
    Value() = default;
    static Value of_bool(bool truth) { return {ValueKind::Bool, truth ? 1 : 0}; }
    static Value of_number(Number number) { return {ValueKind::Number, std::move(number)}; }
    /// The member of a declared type with this ordinal.
    static Value element(std::int64_t ordinal) { return {ValueKind::Element, ordinal}; }
    static Value array(std::vector<Value> items);
    /// Bags and sets keep their items sorted, so equal ones compare equal.
    static Value bag(std::vector<Value> items);
    static Value set(std::vector<Value> items);
    /// A pair, or a record's fields.
    static Value tuple(std::vector<Value> items);

    /// The code is a Unicode scalar value.
    static Value character(std::int64_t code) { return {ValueKind::Char, code}; }
    /// Of pairs of a key and a value; of equal keys the last counts. They are kept sorted by key.
    static Value map(std::vector<Value> entries);
    /// `number()` is then the constructor's position. A tuple of three or more has no name.
    static Value constructed(std::size_t position, std::string_view name,
                             std::vector<Value> fields);

    /// Of a `Data`.
    [[nodiscard]] const std::string& constructor() const;
    /// Of a map; null when it has no such key.
    [[nodiscard]] const Value* find(const Value& key) const;
    /// These change the value in place, unless a copy shares its items.
    void append(Value item);
    void store(const Value& key, Value value);

    [[nodiscard]] ValueKind kind() const { return kind_; }
    [[nodiscard]] bool truth() const { return !number_.is_zero(); }
    /// Also the ordinal of an element.
    [[nodiscard]] const Number& number() const { return number_; }
    [[nodiscard]] std::span<const Value> items() const {
        return items_ ? std::span<const Value>(*items_) : std::span<const Value>();
    }
    /// Where the index points among an array's items; nothing outside them.
    [[nodiscard]] std::optional<std::size_t> position_of(const Value& index) const;
    /// An array's item, to be changed in place.
    Value& item(std::size_t position);

    /// `3`, `true`, `[3, 1, 2]`, `bag{1, 1}`, `{1, 2}`, `(1, 2)`, `"text"`, `char("a")`,
    /// `map{1 |-> 2}`, `node(leaf, 1, leaf)`, and `#0` for an element. In a string, `\"`, `\\`,
    /// `\n`, `\t` and
    /// `\u{HEX}` are escapes.
    [[nodiscard]] std::string to_string() const;

    friend std::strong_ordering operator<=>(const Value& a, const Value& b);
    friend bool operator==(const Value& a, const Value& b) { return std::is_eq(a <=> b); }

private:
    Value(ValueKind kind, Number number) : kind_(kind), number_(std::move(number)) {}
    static Value holding(ValueKind kind, std::vector<Value> items);
    std::vector<Value>& own_items();

    ValueKind kind_ = ValueKind::Bool;
    std::uint32_t name_ = 0; // of a constructor, in a table of all
    Number number_;
    std::shared_ptr<std::vector<Value>> items_;
};

} // namespace uriel::logic
