#include "logic/algebra/polynomial.hpp"

#include "logic/terms/build.hpp"

#include <algorithm>
#include <iterator>
#include <unordered_map>

namespace uriel::logic {
namespace {

constexpr std::size_t most_terms = 400;
constexpr std::size_t highest_degree = 16;

std::size_t degree(const Polynomial& polynomial) {
    std::size_t highest = 0;
    for (const auto& term : polynomial.terms()) {
        highest = std::max(highest, term.first.size());
    }
    return highest;
}

std::optional<Polynomial> modest_product(const Polynomial& a, const Polynomial& b) {
    const bool scaling = a.as_number() || b.as_number();
    if (!scaling && (a.terms().size() * b.terms().size() > most_terms ||
                     degree(a) + degree(b) > highest_degree)) {
        return std::nullopt;
    }
    return a * b;
}

class Expander {
public:
    Polynomial of(Term term) {
        // Only large terms are remembered: shared ones would cost their size as trees.
        if (term.size() < large) {
            return compute(term);
        }
        const auto known = memo_.find(term);
        return known != memo_.end() ? known->second
                                    : memo_.emplace(term, compute(term)).first->second;
    }

private:
    static constexpr std::uint32_t large = 64;

    Polynomial compute(Term term) {
        Polynomial sum;
        add_parts(term, 1, sum);
        return sum;
    }

    void add(Term term, const Number& factor, Polynomial& sum) {
        if (term.size() < large) {
            add_parts(term, factor, sum);
        } else {
            sum.add_multiple(of(term), factor);
        }
    }

    void add_parts(Term term, const Number& factor, Polynomial& sum) {
        switch (term.op()) {
        case Op::Numeral: sum.add({}, term.number() * factor); break;
        case Op::ToReal: add(term[0], factor, sum); break;
        case Op::Neg: add(term[0], -factor, sum); break;
        case Op::Add:
        case Op::Sub:
            add(term[0], factor, sum);
            add(term[1], term.is(Op::Add) ? factor : -factor, sum);
            break;
        default:
            if (const std::optional<Polynomial> product = expand_product(term)) {
                sum.add_multiple(*product, factor);
            } else {
                sum.add(std::span(&term, 1), factor);
            }
        }
    }

    std::optional<Polynomial> expand_power(Term term) {
        const std::optional<Number> exponent = of(term[1]).as_number();
        if (!exponent || exponent->sign() < 0) {
            return std::nullopt;
        }
        const Polynomial base = of(term[0]);
        if (const std::optional<Number> value = base.as_number()) {
            constexpr std::int64_t largest_computed = 100'000;
            return *exponent <= largest_computed ? std::optional(Polynomial(value->pow(*exponent)))
                                                 : std::nullopt;
        }
        std::optional<Polynomial> result = Polynomial(Number(1));
        for (Number done = 0; result && done < *exponent; done = done + 1) {
            result = modest_product(*result, base);
        }
        return result;
    }

    std::optional<Polynomial> expand_product(Term term) {
        switch (term.op()) {
        case Op::Mul: return modest_product(of(term[0]), of(term[1]));
        case Op::Power: return expand_power(term);
        case Op::Divide:
            if (const auto divisor = of(term[1]).as_number(); divisor && !divisor->is_zero()) {
                return of(term[0]) * (Number(1) / *divisor);
            }
            return std::nullopt;
        default: return std::nullopt;
        }
    }

    std::unordered_map<Term, Polynomial> memo_;
};

/// Where the monomial is, or would be.
template <typename Summands> auto place_of(std::span<const Term> monomial, Summands& summands) {
    return std::partition_point(summands.begin(), summands.end(), [&](const auto& summand) {
        return std::lexicographical_compare(summand.first.begin(), summand.first.end(),
                                            monomial.begin(), monomial.end());
    });
}

Term scaled(const Monomial& monomial, const Number& coefficient) {
    if (monomial.empty()) {
        return numeral(coefficient);
    }
    Term product = monomial[0];
    for (std::size_t position = 1; position < monomial.size(); ++position) {
        product = times(product, monomial[position]);
    }
    if (coefficient.abs() == 1) {
        return coefficient == 1 ? product : make(Op::Neg, {product});
    }
    return times(numeral(coefficient), product);
}

} // namespace

Polynomial::Polynomial(const Number& value) {
    add({}, value);
}

Polynomial::Polynomial(Monomial monomial, const Number& coefficient) {
    std::sort(monomial.begin(), monomial.end());
    add(monomial, coefficient);
}

Polynomial Polynomial::of(Term term) {
    return Expander().of(term);
}

Number Polynomial::coefficient(const Monomial& monomial) const {
    const auto found = place_of(monomial, terms_);
    return found == terms_.end() || found->first != monomial ? Number() : found->second;
}

std::optional<Number> Polynomial::as_number() const {
    if (terms_.size() > 1 || (terms_.size() == 1 && !terms_.begin()->first.empty())) {
        return std::nullopt;
    }
    return coefficient({});
}

bool Polynomial::is_linear() const {
    return degree(*this) <= 1;
}

bool Polynomial::has_integer_atoms() const {
    return std::all_of(terms_.begin(), terms_.end(), [](const auto& term) {
        return std::all_of(term.first.begin(), term.first.end(),
                           [](Term atom) { return atom.type() == Type::integer(); });
    });
}

Number Polynomial::content() const {
    Number numerator = 0;
    Number denominator = 1;
    for (const auto& [monomial, factor] : terms_) {
        if (monomial.empty()) {
            continue;
        }
        if (numerator != 1) {
            numerator = factor.abs() == 1 ? Number(1) : numerator.gcd(factor.numerator());
        }
        if (!factor.is_integer()) {
            denominator =
                denominator * factor.denominator() / denominator.gcd(factor.denominator());
        }
    }
    if (numerator.is_zero()) {
        return 1;
    }
    return denominator == 1 ? numerator : numerator / denominator;
}

Term Polynomial::to_term() const {
    std::optional<Term> sum;
    const auto append = [&](const Monomial& monomial, const Number& factor) {
        sum = !sum ? scaled(monomial, factor)
                   : make(factor.sign() > 0 ? Op::Add : Op::Sub,
                          {*sum, scaled(monomial, factor.abs())});
    };
    for (const int sign : {1, -1}) {
        for (const auto& [monomial, factor] : terms_) {
            if (!monomial.empty() && factor.sign() == sign) {
                append(monomial, factor);
            }
        }
    }
    if (const Number rest = coefficient({}); !sum || !rest.is_zero()) {
        append({}, rest);
    }
    return *sum;
}

Polynomial Polynomial::operator+(const Polynomial& other) const {
    Polynomial sum = *this;
    sum.add_multiple(other, 1);
    return sum;
}

Polynomial Polynomial::operator-(const Polynomial& other) const {
    Polynomial difference = *this;
    difference.add_multiple(other, -1);
    return difference;
}

Polynomial Polynomial::operator*(const Polynomial& other) const {
    Polynomial product;
    for (const auto& [left, left_factor] : terms_) {
        for (const auto& [right, right_factor] : other.terms_) {
            Monomial merged;
            std::merge(left.begin(), left.end(), right.begin(), right.end(),
                       std::back_inserter(merged));
            product.add(merged, left_factor * right_factor);
        }
    }
    return product;
}

Polynomial Polynomial::operator*(const Number& factor) const {
    Polynomial product = *this;
    product *= factor;
    return product;
}

Polynomial& Polynomial::operator*=(const Number& factor) {
    if (factor.is_zero()) {
        terms_.clear();
    }
    for (auto& term : terms_) {
        term.second = term.second * factor;
    }
    return *this;
}

void Polynomial::add(std::span<const Term> monomial, const Number& coefficient) {
    if (coefficient.is_zero()) {
        return;
    }
    constexpr std::size_t usual_size = 4;
    terms_.reserve(usual_size);
    const auto place = place_of(monomial, terms_);
    if (place == terms_.end() || !std::ranges::equal(place->first, monomial)) {
        terms_.emplace(place, Monomial(monomial.begin(), monomial.end()), coefficient);
        return;
    }
    place->second = place->second + coefficient;
    if (place->second.is_zero()) {
        terms_.erase(place);
    }
}

void Polynomial::add_multiple(const Polynomial& other, const Number& factor) {
    for (const auto& [monomial, coefficient] : other.terms_) {
        add(monomial, coefficient * factor);
    }
}

} // namespace uriel::logic
