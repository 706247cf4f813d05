#include "engine/inference/learning/table.hpp"

#include <algorithm>

namespace uriel::engine::inference {
namespace {

std::uint64_t residue_of(const Number& integer) {
    const Number rest = integer.mod(static_cast<std::int64_t>(modulus));
    return static_cast<std::uint64_t>(rest.to_int64().value_or(0));
}

} // namespace

std::uint64_t modular_product(std::uint64_t a, std::uint64_t b) {
    __extension__ using Wide = unsigned __int128;
    const Wide whole = static_cast<Wide>(a) * b;
    const std::uint64_t sum =
        static_cast<std::uint64_t>(whole & modulus) + static_cast<std::uint64_t>(whole >> 61U);
    return sum >= modulus ? sum - modulus : sum;
}

std::uint64_t modular_inverse(std::uint64_t a) {
    std::uint64_t result = 1;
    for (std::uint64_t exponent = modulus - 2; exponent > 0; exponent /= 2) {
        result = exponent % 2 == 1 ? modular_product(result, a) : result;
        a = modular_product(a, a);
    }
    return result;
}

Entry::Entry(const std::optional<Value>& value) : is_defined(value.has_value()) {
    constexpr std::int64_t far = std::int64_t{1} << 40U;
    if (!value) {
        return;
    }
    const Number& number = value->number();
    rough = std::clamp(number.to_int64().value_or(number.sign() * far), -far, far);
    residue = number.is_integer()
                  ? residue_of(number)
                  : modular_product(residue_of(number.numerator()),
                                    modular_inverse(residue_of(number.denominator())));
}

bool Column::is_defined(const Rows& rows) const {
    return std::ranges::all_of(rows, [&](std::uint32_t row) { return entries[row].is_defined; });
}

Column column_of(Term term, States& states) {
    Column column{term};
    column.entries.reserve(states.size());
    constexpr int most_too_costly = 3;
    int too_costly = 0;
    for (std::size_t state = 0; state < states.size() && too_costly < most_too_costly; ++state) {
        too_costly += !column.entries.emplace_back(states.value(state, term)).is_defined &&
                              states.was_too_costly()
                          ? 1
                          : 0;
    }
    column.entries.resize(states.size());
    return column;
}

std::int64_t Combination::at(std::size_t row) const {
    std::int64_t sum = 0;
    for (const auto& [factor, column] : parts) {
        sum += factor * column->entries[row].rough;
    }
    return sum;
}

std::int64_t Combination::greatest(const Rows& rows) const {
    std::int64_t most = at(rows.front());
    for (const std::uint32_t row : rows) {
        most = std::max(most, at(row));
    }
    return most;
}

Polynomial Combination::polynomial() const {
    Polynomial sum;
    for (const auto& [factor, column] : parts) {
        sum.add_multiple(Polynomial::of(column->term), factor);
    }
    return sum;
}

Term Combination::at_most(const Number& bound) const {
    return at_most_zero(polynomial() - Polynomial(bound));
}

} // namespace uriel::engine::inference
