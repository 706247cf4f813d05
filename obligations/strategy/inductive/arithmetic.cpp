#include "obligations/strategy/inductive/arithmetic.hpp"

#include <algorithm>
#include <ranges>

namespace uriel::obligations::inductive {
namespace {

std::uint32_t place_of(Ref monomial) {
    return monomial == nullptr ? UINT32_MAX : monomial->id;
}

void add_factors(Ref monomial, Refs& factors) {
    for (; monomial != nullptr && monomial->is(Kind::Mul); monomial = monomial->at(1)) {
        factors.push_back(monomial->at(0));
    }
    if (monomial != nullptr) {
        factors.push_back(monomial);
    }
}

Number factor_in(const Sum& sum, Ref monomial) {
    const auto found = std::ranges::find(sum.summands, monomial, &Sum::Summand::monomial);
    return found == sum.summands.end() ? 0 : found->factor;
}

/// Gives the atoms.
Refs add_bounds(std::vector<Sum>& constraints) {
    Refs atoms;
    for (std::size_t next = 0; next < constraints.size(); ++next) {
        for (std::size_t each = 0; each < constraints[next].summands.size(); ++each) {
            const Ref atom = constraints[next].summands[each].monomial;
            if (atom == nullptr || std::ranges::contains(atoms, atom)) {
                continue;
            }
            atoms.push_back(atom);
            if (atom->is(Kind::Size)) {
                constraints.push_back(Sum::of(atom));
            } else if (atom->is(Kind::Other) && atom->head->prototype.is(logic::Op::Div) &&
                       atom->at(1)->is(Kind::Numeral) && atom->at(1)->head->number > 0) {
                const Number& divisor = atom->at(1)->head->number;
                const Sum remainder = Sum::of(atom->at(0)).plus(Sum::of(atom), -divisor);
                constraints.push_back(remainder);
                constraints.push_back(remainder.negated().plus(divisor - 1));
            }
        }
    }
    return atoms;
}

} // namespace

Sum Sum::of(Ref normal) {
    Sum sum;
    const auto take = [&](Ref part) {
        if (part->is(Kind::Numeral)) {
            sum.add(nullptr, part->head->number);
        } else if (part->is(Kind::Mul) && part->at(0)->is(Kind::Numeral)) {
            sum.add(part->at(1), part->at(0)->head->number);
        } else {
            sum.add(part, 1);
        }
    };
    for (; normal->is(Kind::Add); normal = normal->at(1)) {
        take(normal->at(0));
    }
    take(normal);
    return sum;
}

Ref Sum::to_node(Store& store) const {
    Ref whole = nullptr;
    for (const auto& [monomial, factor] : summands | std::views::reverse) {
        const Ref part = monomial == nullptr ? store.numeral(factor)
                         : factor == 1       ? monomial
                                             : store.multiply(store.numeral(factor), monomial);
        whole = whole == nullptr ? part : store.add(part, whole);
    }
    return whole != nullptr ? whole : store.numeral(0);
}

Number Sum::constant() const {
    return summands.empty() || summands.back().monomial != nullptr ? 0 : summands.back().factor;
}

void Sum::add(Ref monomial, const Number& factor) {
    const auto place = std::ranges::find_if(summands, [&](const Summand& each) {
        return place_of(each.monomial) >= place_of(monomial);
    });
    if (place == summands.end() || place->monomial != monomial) {
        if (!factor.is_zero()) {
            summands.insert(place, {monomial, factor});
        }
    } else if ((place->factor = place->factor + factor).is_zero()) {
        summands.erase(place);
    }
}

Sum Sum::plus(const Sum& other, const Number& factor) const {
    Sum sum = *this;
    for (const Summand& each : other.summands) {
        sum.add(each.monomial, each.factor * factor);
    }
    return sum;
}

Sum Sum::plus(const Number& amount) const {
    Sum sum = *this;
    sum.add(nullptr, amount);
    return sum;
}

Sum Sum::times(const Sum& other, Store& store) const {
    Sum product;
    for (const Summand& left : summands) {
        store.spend(other.summands.size() *
                    (1 + product.summands.size() / 16 + left.factor.bits() / 64));
        for (const Summand& right : other.summands) {
            Refs factors;
            add_factors(left.monomial, factors);
            add_factors(right.monomial, factors);
            std::ranges::sort(factors, std::greater(), &Node::id);
            Ref monomial = nullptr;
            for (const Ref factor : factors) {
                monomial = monomial == nullptr ? factor : store.multiply(factor, monomial);
            }
            product.add(monomial, left.factor * right.factor);
        }
    }
    return product;
}

Sum Sum::reduced(bool& is_exact) const {
    Number divisor = 0;
    for (const Summand& each : summands) {
        if (each.monomial != nullptr && divisor != 1) {
            divisor = divisor.gcd(each.factor);
        }
    }
    is_exact = divisor <= 1 || constant().mod(divisor).is_zero();
    if (divisor <= 1) {
        return *this;
    }
    Sum sum;
    for (const Summand& each : summands) {
        sum.add(each.monomial, each.factor.div(divisor));
    }
    return sum;
}

std::optional<Equation> Sum::solved(Store& store, Variables variables) const {
    for (const auto& [atom, factor] : summands) {
        const auto is_below = [&](const Summand& other) {
            return other.monomial == nullptr || other.monomial == atom ||
                   is_greater(atom, other.monomial, variables);
        };
        if (atom != nullptr && !atom->is(Kind::Mul) && factor.abs() == 1 &&
            std::ranges::all_of(summands, is_below)) {
            return Equation{atom, Sum::of(atom).plus(*this, -factor).to_node(store)};
        }
    }
    return std::nullopt;
}

bool is_infeasible(std::vector<Sum> constraints, Store& store) {
    constexpr std::size_t most_constraints = 80;
    Refs atoms = add_bounds(constraints);
    const auto pairs_for = [&](Ref atom) {
        std::array<std::size_t, 3> signs{};
        for (const Sum& sum : constraints) {
            ++signs.at(static_cast<std::size_t>(factor_in(sum, atom).sign() + 1));
        }
        return signs[0] * signs[2];
    };
    const auto is_absurd = [](const Sum& sum) { return sum.is_constant() && sum.constant() < 0; };
    while (std::ranges::none_of(constraints, is_absurd)) {
        if (atoms.empty() || constraints.size() > most_constraints) {
            return false;
        }
        store.spend(1 + constraints.size() * (2 + atoms.size()) / 4);
        const Ref atom = std::ranges::min(atoms, {}, pairs_for);
        std::erase(atoms, atom);
        std::vector<Sum> rest;
        std::vector<Sum> lower;
        std::vector<Sum> upper;
        for (Sum& sum : constraints) {
            const int sign = factor_in(sum, atom).sign();
            (sign == 0 ? rest : sign > 0 ? lower : upper).push_back(std::move(sum));
        }
        for (const auto& [low, high] : std::views::cartesian_product(lower, upper)) {
            bool is_exact = false;
            rest.push_back(Sum()
                               .plus(low, -factor_in(high, atom))
                               .plus(high, factor_in(low, atom))
                               .reduced(is_exact));
        }
        constraints = std::move(rest);
    }
    return true;
}

} // namespace uriel::obligations::inductive
