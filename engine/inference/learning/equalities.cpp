#include "engine/inference/learning/equalities.hpp"

#include <algorithm>
#include <ranges>
#include <unordered_set>

namespace uriel::engine::inference {
namespace {

constexpr std::size_t most_monomials = 170;
constexpr std::size_t most_rows = 260;

/// `target -= factor * source`
void subtract_multiple(std::vector<std::uint64_t>& target, std::uint64_t factor,
                       const std::vector<std::uint64_t>& source) {
    std::uint64_t* entry = target.data();
    for (const std::uint64_t *each = source.data(), *end = each + source.size(); each != end;
         ++each, ++entry) {
        const std::uint64_t part = modular_product(factor, *each);
        *entry = *entry >= part ? *entry - part : *entry + modulus - part;
    }
}

/// The small fraction with this residue, by Euclid's algorithm stopped half way.
std::optional<Number> fraction_of(std::uint64_t residue) {
    constexpr std::int64_t largest_numerator = std::int64_t{1} << 36U;
    constexpr std::int64_t largest_denominator = 1000;
    std::pair<std::int64_t, std::int64_t> earlier{modulus, 0};
    std::pair<std::int64_t, std::int64_t> later{residue, 1};
    while (later.first > largest_numerator) {
        const std::int64_t times = earlier.first / later.first;
        earlier = {earlier.first - times * later.first, earlier.second - times * later.second};
        std::swap(earlier, later);
    }
    if (std::abs(later.second) > largest_denominator) {
        return std::nullopt;
    }
    return Number(later.first) / Number(later.second);
}

logic::Monomial atoms_of(const Columns& monomial) {
    logic::Monomial atoms(std::from_range, monomial | std::views::transform(&Column::term));
    std::sort(atoms.begin(), atoms.end());
    return atoms;
}

/// Nothing for one that is so large that it only fits the rows by chance.
std::optional<Equality> equality_of(const Columns& subject,
                                    const std::vector<std::uint64_t>& recipe,
                                    const std::vector<Columns>& monomials) {
    constexpr std::size_t most_summands = 14;
    constexpr std::int64_t largest_coefficient = 2000;
    Polynomial polynomial(atoms_of(subject), 1);
    for (std::size_t i = 0; i < recipe.size(); ++i) {
        const std::optional<Number> coefficient =
            recipe[i] == 0 ? Number() : fraction_of(recipe[i]);
        if (!coefficient || polynomial.terms().size() > most_summands) {
            return std::nullopt;
        }
        polynomial.add(atoms_of(monomials[i]), -*coefficient);
    }
    polynomial *= Number(1) / polynomial.content();
    polynomial *= polynomial.coefficient({}).denominator();
    const bool is_large = std::ranges::any_of(polynomial.terms(), [](const auto& summand) {
        return summand.first.size() > 1 && summand.second.abs() > largest_coefficient;
    });
    return is_large ? std::nullopt : std::optional(Equality{polynomial, atoms_of(subject)});
}

} // namespace

Equalities::Equalities(Columns columns, const Rows& rows) : columns_(std::move(columns)) {
    std::erase_if(columns_, [&](const Column* column) { return !column->is_defined(rows); });
    std::unordered_set<std::uint64_t> seen;
    Rows distinct;
    for (const std::uint32_t row : rows) {
        std::uint64_t hash = 0;
        for (const Column* column : columns_) {
            hash = modular_product(hash, 0x1F35'A7BD'0C49'E621) + column->entries[row].residue;
        }
        if (seen.insert(hash).second) {
            distinct.push_back(row);
        }
    }
    const std::size_t kept = std::min(distinct.size(), most_rows);
    for (std::size_t i = 0; i < kept; ++i) {
        rows_.push_back(distinct[kept == 1 ? 0 : i * (distinct.size() - 1) / (kept - 1)]);
    }
}

Equalities::Vector Equalities::values_of(const Columns& monomial) const {
    Vector values(rows_.size(), 1);
    for (const Column* column : monomial) {
        for (std::size_t i = 0; i < rows_.size(); ++i) {
            values[i] = modular_product(values[i], column->entries[rows_[i]].residue);
        }
    }
    return values;
}

std::optional<Equalities::Vector> Equalities::express(const Columns& monomial, Span& span,
                                                      bool extends) const {
    Vector rest = values_of(monomial);
    Vector recipe(span.monomials.size());
    for (std::size_t i = 0; i < span.reduced.size(); ++i) {
        if (const std::uint64_t factor = rest[span.pivots[i]]; factor != 0) {
            subtract_multiple(rest, factor, span.reduced[i]);
            subtract_multiple(recipe, modulus - factor, span.recipes[i]);
        }
    }
    const auto pivot = std::ranges::find_if(rest, [](std::uint64_t each) { return each != 0; });
    if (pivot == rest.end()) {
        return recipe;
    }
    if (extends) {
        const std::uint64_t scale = modular_inverse(*pivot);
        recipe.push_back(modulus - 1);
        span.pivots.push_back(static_cast<std::size_t>(pivot - rest.begin()));
        span.monomials.push_back(monomial);
        subtract_multiple(span.reduced.emplace_back(rest.size()), modulus - scale, rest);
        subtract_multiple(span.recipes.emplace_back(recipe.size()), scale, recipe);
    }
    return std::nullopt;
}

std::vector<Equality> Equalities::extend(Span& span, const Columns& basis,
                                         std::size_t degree) const {
    using Positions = std::vector<std::size_t>;
    std::vector<Equality> found;
    std::vector<Positions> dependent;
    std::vector<Positions> layer{{}};
    express({}, span, true);
    for (std::size_t reached = 0; reached < degree; ++reached) {
        std::vector<Positions> next;
        for (std::size_t last = 0; last < basis.size(); ++last) {
            for (Positions positions : layer) {
                positions.push_back(last);
                const auto divides = [&](const Positions& other) {
                    return std::ranges::includes(positions, other);
                };
                if (!std::ranges::is_sorted(positions) || std::ranges::any_of(dependent, divides)) {
                    continue;
                }
                // With nearly as many monomials as rows, anything would seem to depend on them.
                if (reached > 0 &&
                    span.monomials.size() >= std::min(most_monomials, rows_.size() * 3 / 4)) {
                    return found;
                }
                const Columns monomial(
                    std::from_range,
                    positions | std::views::transform([&](std::size_t i) { return basis[i]; }));
                const std::optional<Vector> recipe = express(monomial, span, true);
                (recipe ? dependent : next).push_back(positions);
                if (const auto equality =
                        recipe ? equality_of(monomial, *recipe, span.monomials) : std::nullopt) {
                    found.push_back(*equality);
                }
            }
        }
        layer = std::move(next);
    }
    return found;
}

std::vector<Equality> Equalities::linear() {
    Span span;
    std::vector<Equality> found = extend(span, columns_, 1);
    std::erase_if(columns_, [&](const Column* column) {
        return !std::ranges::contains(span.monomials, Columns{column});
    });
    return found;
}

std::vector<Equality> Equalities::closed_forms(const Columns& basis, std::size_t degree) {
    Columns inside = columns_;
    std::erase_if(inside,
                  [&](const Column* column) { return !std::ranges::contains(basis, column); });
    std::vector<Equality> found;
    if (inside.empty() || inside.size() == columns_.size()) {
        return found;
    }
    Span span;
    extend(span, inside, degree);
    std::erase_if(columns_, [&](const Column* column) {
        const auto recipe =
            std::ranges::contains(inside, column) ? std::nullopt : express({column}, span, false);
        const auto equality =
            recipe ? equality_of({column}, *recipe, span.monomials) : std::nullopt;
        return equality && (found.push_back(*equality), true);
    });
    return found;
}

std::vector<Equality> Equalities::implicit(std::size_t degree) {
    Span span;
    return extend(span, columns_, degree);
}

std::optional<Equality> Equalities::involving(const Column& other) {
    if (!other.is_defined(rows_) || rows_.size() < 2 * columns_.size() + 4) {
        return std::nullopt;
    }
    if (!quadratic_) {
        extend(quadratic_.emplace(), columns_, 2);
    }
    for (std::size_t factor = 0; factor <= columns_.size(); ++factor) {
        const Columns monomial =
            factor == 0 ? Columns{&other} : Columns{&other, columns_[factor - 1]};
        if (const std::optional<Vector> recipe = express(monomial, *quadratic_, false)) {
            return equality_of(monomial, *recipe, quadratic_->monomials);
        }
    }
    return std::nullopt;
}

} // namespace uriel::engine::inference
