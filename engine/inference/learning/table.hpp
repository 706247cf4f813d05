// Private to uriel: not installed.
#pragma once

#include "engine/inference/problem/states.hpp"
#include "engine/inference/problem/wording.hpp"

namespace uriel::engine::inference {

/// Linear algebra is done modulo this prime, 2^61 - 1, and its results are read back as fractions.
inline constexpr std::uint64_t modulus = (std::uint64_t{1} << 61U) - 1;

std::uint64_t modular_product(std::uint64_t a, std::uint64_t b);
std::uint64_t modular_inverse(std::uint64_t a);

/// A number in a table.
struct Entry {
    Entry() = default;
    explicit Entry(const std::optional<Value>& value);

    bool is_defined = false;
    std::int64_t rough = 0; ///< exact for an integer of up to 40 bits
    std::uint64_t residue = 0;
};

/// Positions in a table.
using Rows = std::vector<std::uint32_t>;

/// The values of a term, one for each row.
struct Column {
    Term term;
    std::vector<Entry> entries;

    [[nodiscard]] bool is_defined(const Rows& rows) const;
    [[nodiscard]] bool is_whole() const { return term.type() == logic::Type::integer(); }
};
using Columns = std::vector<const Column*>;

Column column_of(Term term, States& states);

/// A sum of multiples of columns.
struct Combination {
    std::vector<std::pair<std::int64_t, const Column*>> parts;

    [[nodiscard]] std::int64_t at(std::size_t row) const;
    /// There is a row.
    [[nodiscard]] std::int64_t greatest(const Rows& rows) const;
    [[nodiscard]] Polynomial polynomial() const;
    /// The formula that bounds it from above.
    [[nodiscard]] Term at_most(const Number& bound) const;
};

} // namespace uriel::engine::inference
