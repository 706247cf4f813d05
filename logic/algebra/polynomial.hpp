#pragma once

#include "logic/terms/term.hpp"

#include <optional>
#include <utility>
#include <vector>

namespace uriel::logic {

/// A product of atoms, sorted, each as often as its power. Empty for 1.
using Monomial = Terms;

/// A sum of monomials with exact coefficients. Atoms are the subterms that are not `+ - *`, a small
/// constant power, a division by a numeral, or `ToReal`.
class Polynomial {
public:
    /// In the order of the monomials. No coefficient is 0.
    using Summands = std::vector<std::pair<Monomial, Number>>;

    Polynomial() = default;
    explicit Polynomial(const Number& value);
    Polynomial(Monomial monomial, const Number& coefficient);
    /// A product whose expansion would be very large stays an atom.
    static Polynomial of(Term term);

    [[nodiscard]] const Summands& terms() const { return terms_; }
    [[nodiscard]] Number coefficient(const Monomial& monomial) const;
    [[nodiscard]] std::optional<Number> as_number() const;
    [[nodiscard]] bool is_zero() const { return terms_.empty(); }
    [[nodiscard]] bool is_linear() const;
    /// Whether every atom is an integer; coefficients may still be fractions.
    [[nodiscard]] bool has_integer_atoms() const;
    /// The positive number that, divided out, leaves coprime whole coefficients. The constant
    /// term is not counted.
    [[nodiscard]] Number content() const;
    /// Equal polynomials give equal terms.
    [[nodiscard]] Term to_term() const;

    Polynomial operator+(const Polynomial& other) const;
    Polynomial operator-(const Polynomial& other) const;
    Polynomial operator*(const Polynomial& other) const;
    Polynomial operator*(const Number& factor) const;
    Polynomial& operator*=(const Number& factor);
    bool operator==(const Polynomial& other) const = default;

    /// The monomial is sorted.
    void add(std::span<const Term> monomial, const Number& coefficient);
    /// The other is not this one.
    void add_multiple(const Polynomial& other, const Number& factor);

private:
    Summands terms_;
};

} // namespace uriel::logic
