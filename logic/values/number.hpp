#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <string_view>

namespace uriel::logic {

/// An exact rational. Machine-sized integers never touch GMP. A result of more than
/// `max_number_bits` throws `LimitExceeded`.
class Number {
public:
    Number() = default;
    Number(std::int64_t value) : small_(value) {} // NOLINT(google-explicit-constructor)

    /// Reads `12`, `-3`, `2.50` or `1/3`.
    static std::optional<Number> parse(std::string_view text);

    [[nodiscard]] bool is_integer() const;
    [[nodiscard]] bool is_zero() const { return !big_ && small_ == 0; }
    [[nodiscard]] int sign() const;
    [[nodiscard]] std::optional<std::int64_t> to_int64() const {
        return big_ ? std::nullopt : std::optional(small_);
    }
    [[nodiscard]] Number numerator() const;
    [[nodiscard]] Number denominator() const;
    [[nodiscard]] Number floor() const;
    [[nodiscard]] Number ceiling() const { return -(-*this).floor(); }
    [[nodiscard]] Number abs() const { return sign() < 0 ? -*this : *this; }
    /// Euclidean quotient and remainder of integers. The divisor is not 0.
    [[nodiscard]] Number div(const Number& divisor) const;
    [[nodiscard]] Number mod(const Number& divisor) const;
    [[nodiscard]] Number gcd(const Number& other) const;
    /// The exponent is a natural number.
    [[nodiscard]] Number pow(const Number& exponent) const;
    /// A decimal where one is exact, else `p/q`.
    [[nodiscard]] std::string to_string() const;
    [[nodiscard]] std::size_t hash() const;
    /// Roughly the room that it takes, and so the cost of computing with it.
    [[nodiscard]] std::size_t bits() const;

    friend Number operator+(const Number& a, const Number& b) {
        std::int64_t sum = 0;
        return a.big_ || b.big_ || __builtin_add_overflow(a.small_, b.small_, &sum)
                   ? slow('+', a, b)
                   : Number(sum);
    }
    friend Number operator-(const Number& a, const Number& b) {
        std::int64_t difference = 0;
        return a.big_ || b.big_ || __builtin_sub_overflow(a.small_, b.small_, &difference)
                   ? slow('-', a, b)
                   : Number(difference);
    }
    friend Number operator*(const Number& a, const Number& b) {
        std::int64_t product = 0;
        return a.big_ || b.big_ || __builtin_mul_overflow(a.small_, b.small_, &product)
                   ? slow('*', a, b)
                   : Number(product);
    }
    /// The divisor is not 0.
    friend Number operator/(const Number& a, const Number& b) { return slow('/', a, b); }
    Number operator-() const { return Number() - *this; }

    friend std::strong_ordering operator<=>(const Number& a, const Number& b) {
        return a.big_ || b.big_ ? slow_compare(a, b) <=> 0 : a.small_ <=> b.small_;
    }
    friend bool operator==(const Number& a, const Number& b) { return std::is_eq(a <=> b); }

private:
    struct Big;
    static Number slow(char operation, const Number& a, const Number& b);
    static int slow_compare(const Number& a, const Number& b);

    std::int64_t small_ = 0;
    std::shared_ptr<const Big> big_; // set only when the value is no 64-bit integer
};

} // namespace uriel::logic
