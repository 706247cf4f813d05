// Private to uriel: not installed.
#pragma once

#include "logic/terms/term.hpp"

#include <optional>

namespace uriel::codegen {

using logic::Number;

/// The integers from `low` to `high`; a missing end is infinitely far. It is never empty.
struct Range {
    std::optional<Number> low;
    std::optional<Number> high;

    static Range point(const Number& value) { return {value, value}; }

    [[nodiscard]] bool is_bounded() const { return low && high; }
    [[nodiscard]] bool is_natural() const { return low && low->sign() >= 0; }
    [[nodiscard]] bool contains(const Range& other) const;
    /// The formula that says that the value lies in it.
    [[nodiscard]] logic::Term contains(logic::Term value) const;

    bool operator==(const Range& other) const = default;
};

Range hull(const Range& a, const Range& b);
/// Of two ranges that both hold a value. They are disjoint only in dead code, and it is then `a`.
Range meet(const Range& a, const Range& b);
/// Holds each defined result of an operator on integers. A unary one ignores `b`.
Range range_of(logic::Op op, const Range& a, const Range& b = {});
/// The bounds that the formula's conjuncts put on the term by comparing it with a number.
Range bounds_in(logic::Term formula, logic::Term subject);

/// Of any collection in memory: no machine has more bytes.
Range sizes();

/// How an integer is held. With 0 bits, the default, there is no bound.
struct Width {
    int bits = 0;
    bool is_signed = true;

    /// The narrowest that arithmetic is done in: 32 bits or more.
    static Width holding(const Range& range);

    [[nodiscard]] bool is_big() const { return bits == 0; }
    [[nodiscard]] bool is_word() const { return bits > 0 && bits <= 64; }
    [[nodiscard]] Range range() const;

    bool operator==(const Width& other) const = default;
};
inline constexpr Width word{64, true};

} // namespace uriel::codegen
