#include "logic/values/number.hpp"

#include "logic/hashing.hpp"
#include "logic/limits.hpp"

#include <algorithm>
#include <charconv>
#include <limits>

#include <gmpxx.h>

namespace uriel::logic {
namespace {

void check_bits(double bits) {
    if (bits > static_cast<double>(max_number_bits)) {
        throw LimitExceeded("a number has more than " + std::to_string(max_number_bits) + " bits");
    }
}

std::size_t bits_of(const mpq_class& value) {
    return std::max(mpz_sizeinbase(value.get_num_mpz_t(), 2),
                    mpz_sizeinbase(value.get_den_mpz_t(), 2));
}

bool is_digits(std::string_view text) {
    return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

mpz_class power_of(unsigned long base, unsigned long exponent) {
    mpz_class result;
    mpz_ui_pow_ui(result.get_mpz_t(), base, exponent);
    return result;
}

} // namespace

struct Number::Big {
    mpq_class value;

    static mpq_class of(const Number& number) {
        return number.big_ ? number.big_->value : mpq_class(static_cast<long>(number.small_));
    }

    static Number wrap(mpq_class exact) {
        if (exact.get_den() == 1 && exact.get_num().fits_slong_p()) {
            return exact.get_num().get_si();
        }
        check_bits(static_cast<double>(bits_of(exact)));
        Number number;
        number.big_ = std::make_shared<const Big>(Big{std::move(exact)});
        return number;
    }
};

std::optional<Number> Number::parse(std::string_view text) {
    std::int64_t small = 0;
    if (const auto [end, fault] = std::from_chars(text.begin(), text.end(), small);
        fault == std::errc() && end == text.end()) {
        return small;
    }
    const bool negative = text.starts_with('-');
    text.remove_prefix(negative ? 1 : 0);
    const std::size_t mark = text.find_first_of("./");
    const std::string before(text.substr(0, mark));
    const std::string after(mark == std::string_view::npos ? "1" : text.substr(mark + 1));
    if (!is_digits(before) || !is_digits(after)) {
        return std::nullopt;
    }
    const bool decimal = mark != std::string_view::npos && text[mark] == '.';
    mpq_class exact(mpz_class(decimal ? before + after : before, 10),
                    decimal ? power_of(10, after.size()) : mpz_class(after, 10));
    if (exact.get_den() == 0) {
        return std::nullopt;
    }
    exact.canonicalize();
    return Big::wrap(negative ? mpq_class(-exact) : exact);
}

bool Number::is_integer() const {
    return !big_ || big_->value.get_den() == 1;
}

std::size_t Number::bits() const {
    return big_ ? bits_of(big_->value) : 64;
}

int Number::sign() const {
    return big_ ? sgn(big_->value) : static_cast<int>(small_ > 0) - static_cast<int>(small_ < 0);
}

Number Number::numerator() const {
    return big_ ? Big::wrap(big_->value.get_num()) : *this;
}

Number Number::denominator() const {
    return big_ ? Big::wrap(big_->value.get_den()) : Number(1);
}

Number Number::floor() const {
    return is_integer() ? *this : numerator().div(denominator());
}

Number Number::div(const Number& divisor) const {
    if (!big_ && !divisor.big_ && divisor.small_ > 0) {
        return small_ / divisor.small_ - (small_ % divisor.small_ < 0 ? 1 : 0);
    }
    mpz_class quotient;
    mpz_fdiv_q(quotient.get_mpz_t(), Big::of(*this).get_num_mpz_t(),
               Big::of(divisor.abs()).get_num_mpz_t());
    return Big::wrap(mpz_class(quotient * divisor.sign()));
}

Number Number::mod(const Number& divisor) const {
    return *this - divisor * div(divisor);
}

Number Number::gcd(const Number& other) const {
    return Big::wrap(mpz_class(::gcd(Big::of(*this).get_num(), Big::of(other).get_num())));
}

Number Number::pow(const Number& exponent) const {
    if (exponent.is_zero()) {
        return 1;
    }
    if (is_zero() || abs() == 1) {
        return exponent.mod(2).is_zero() ? abs() : *this;
    }
    const mpq_class base = Big::of(*this);
    const std::int64_t times =
        exponent.to_int64().value_or(std::numeric_limits<std::int64_t>::max());
    check_bits(static_cast<double>(bits_of(base) - 1) * static_cast<double>(times));
    mpq_class result;
    mpz_pow_ui(result.get_num_mpz_t(), base.get_num_mpz_t(), static_cast<unsigned long>(times));
    mpz_pow_ui(result.get_den_mpz_t(), base.get_den_mpz_t(), static_cast<unsigned long>(times));
    return Big::wrap(std::move(result));
}

std::string Number::to_string() const {
    if (!big_) {
        return std::to_string(small_);
    }
    mpz_class rest = big_->value.get_den();
    const auto twos = mpz_remove(rest.get_mpz_t(), rest.get_mpz_t(), mpz_class(2).get_mpz_t());
    const auto fives = mpz_remove(rest.get_mpz_t(), rest.get_mpz_t(), mpz_class(5).get_mpz_t());
    const std::size_t places = std::max(twos, fives);
    if (rest != 1 || places == 0) {
        return big_->value.get_str();
    }
    std::string digits =
        mpz_class(::abs(big_->value.get_num()) * power_of(10, places) / big_->value.get_den())
            .get_str();
    digits.insert(0, places + 1 - std::min(digits.size(), places + 1), '0');
    digits.insert(digits.size() - places, ".");
    return (sign() < 0 ? "-" : "") + digits;
}

std::size_t Number::hash() const {
    constexpr unsigned long prime = 4'294'967'291;
    return big_ ? mix(mpz_fdiv_ui(big_->value.get_num_mpz_t(), prime),
                      mpz_fdiv_ui(big_->value.get_den_mpz_t(), prime))
                : mix(0, static_cast<std::uint64_t>(small_));
}

Number Number::slow(char operation, const Number& a, const Number& b) {
    const mpq_class left = Big::of(a);
    const mpq_class right = Big::of(b);
    switch (operation) {
    case '+': return Big::wrap(left + right);
    case '-': return Big::wrap(left - right);
    case '*': return Big::wrap(left * right);
    default: return Big::wrap(left / right);
    }
}

int Number::slow_compare(const Number& a, const Number& b) {
    return cmp(Big::of(a), Big::of(b));
}

} // namespace uriel::logic
