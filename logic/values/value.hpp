#pragma once

#include "logic/values/number.hpp"

#include <atomic>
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
    /// Of a set.
    [[nodiscard]] bool has_member(const Value& member) const;
    /// These change a sequence, a map and a set in place, in constant or logarithmic time, unless a
    /// copy shares its items.
    void append(Value item);
    void store(const Value& key, Value value);
    void insert(Value member);

    [[nodiscard]] ValueKind kind() const { return kind_; }
    [[nodiscard]] bool truth() const { return !number_.is_zero(); }
    /// Also the ordinal of an element.
    [[nodiscard]] const Number& number() const { return number_; }
    [[nodiscard]] std::span<const Value> items() const {
        if (!items_) {
            return {};
        }
        if (items_->is_unsettled.load(std::memory_order_acquire)) {
            settle();
        }
        return items_->settled;
    }
    /// How many items there are. It takes constant time, even straight after a change.
    [[nodiscard]] std::size_t size() const { return items_ ? items_->size : 0; }
    /// Where the index points among an array's items; nothing outside them.
    [[nodiscard]] std::optional<std::size_t> position_of(const Value& index) const;
    /// An array's item, to be changed in place.
    Value& item(std::size_t position);

    /// `3`, `true`, `[3, 1, 2]`, `bag{1, 1}`, `{1, 2}`, `(1, 2)`, `"text"`, `char("a")`,
    /// `map{1 |-> 2}`, `node(leaf, 1, leaf)`, and `#0` for an element. In a string, `\"`, `\\`,
    /// `\n`, `\t` and `\u{HEX}` are escapes.
    [[nodiscard]] std::string to_string() const;

    friend std::strong_ordering operator<=>(const Value& a, const Value& b);
    friend bool operator==(const Value& a, const Value& b) { return std::is_eq(a <=> b); }

private:
    struct Newcomers;
    /// What is added to a map or a set waits in a search tree until someone asks for all the items
    /// in order.
    struct Items {
        std::vector<Value> settled;
        std::size_t size = 0;
        std::atomic<bool> is_unsettled = false;
        std::shared_ptr<Newcomers> newcomers;
    };

    Value(ValueKind kind, Number number) : kind_(kind), number_(std::move(number)) {}
    static Value holding(ValueKind kind, std::vector<Value> items);
    Items& own_items();
    void settle() const;
    [[nodiscard]] const Value* find_item(const Value& key) const;
    void add_item(Value item);

    ValueKind kind_ = ValueKind::Bool;
    std::uint32_t name_ = 0; // of a constructor, in a table of all
    Number number_;
    std::shared_ptr<Items> items_;
};

} // namespace uriel::logic
