#include "engine/inference/problem/wording.hpp"

#include "logic/terms/notation.hpp"
#include "logic/terms/traverse.hpp"
#include "logic/text/printer.hpp"

#include <algorithm>
#include <array>
#include <ranges>

namespace uriel::engine::inference {
namespace {

Term written_product(logic::Monomial monomial, const Number& coefficient) {
    std::ranges::stable_sort(monomial, {}, [](Term atom) {
        return std::pair(atom.size(), atom.is_name() ? logic::to_string(atom) : "");
    });
    std::optional<Term> product;
    if (coefficient != 1 || monomial.empty()) {
        product = logic::numeral(coefficient);
    }
    for (const auto same : monomial | std::views::chunk_by(std::equal_to())) {
        const Terms factors =
            same.size() > 2
                ? Terms{logic::notation::power(same[0], logic::numeral(std::ssize(same)))}
                : Terms(same.begin(), same.end());
        for (const Term factor : factors) {
            product = product ? logic::times(*product, factor) : factor;
        }
    }
    return *product;
}

/// The summands of that sign, made positive, but for the constant.
Polynomial side_of(const Polynomial& polynomial, int sign) {
    Polynomial side;
    for (const auto& [monomial, coefficient] : polynomial.terms()) {
        if (!monomial.empty() && coefficient.sign() == sign) {
            side.add(monomial, coefficient.abs());
        }
    }
    return side;
}

bool is_upward(Term formula) {
    return formula.is(Op::Le) || formula.is(Op::Lt);
}

/// Takes a chain out of the bounds, from one whose left side ends no other.
Term take_chain(Terms& bounds) {
    const auto continues = [](Term left, Term right) {
        return is_upward(left) && is_upward(right) && left[1] == right[0] &&
               !left[1].is(Op::Numeral);
    };
    auto next = std::ranges::find_if(bounds, [&](Term each) {
        return std::ranges::none_of(bounds, [&](Term other) { return continues(other, each); });
    });
    Term chain;
    for (next = next == bounds.end() ? bounds.begin() : next; next != bounds.end();) {
        const Term link = *next;
        bounds.erase(next);
        chain = logic::both(chain, link);
        next = std::ranges::find_if(bounds, [&](Term other) { return continues(link, other); });
    }
    return chain;
}

} // namespace

std::size_t degree_of(const Polynomial& polynomial) {
    std::size_t highest = 0;
    for (const auto& summand : polynomial.terms()) {
        highest = std::max(highest, summand.first.size());
    }
    return highest;
}

Polynomial difference_of(Term relation) {
    return Polynomial::of(relation[0]) - Polynomial::of(relation[1]);
}

bool compares_numbers(Term formula) {
    return formula.is_relation() && formula[0].type().is_numeric();
}

Term written(const Polynomial& polynomial) {
    Polynomial::Summands summands = polynomial.terms();
    std::ranges::stable_sort(summands, {}, [](const auto& summand) {
        const Term product = written_product(summand.first, 1);
        return std::tuple(-std::ssize(summand.first), product.size(), logic::to_string(product));
    });
    const auto first =
        std::ranges::find_if(summands, [](const auto& each) { return each.second > 0; });
    if (first != summands.end()) {
        std::rotate(summands.begin(), first, first + 1);
    }
    std::optional<Term> sum;
    for (const auto& [monomial, coefficient] : summands) {
        const Term size = written_product(monomial, coefficient.abs());
        sum = sum                 ? logic::make(coefficient > 0 ? Op::Add : Op::Sub, {*sum, size})
              : coefficient == -1 ? logic::make(Op::Neg, {size})
                                  : written_product(monomial, coefficient);
    }
    return sum.value_or(logic::numeral(0));
}

Term at_most_zero(const Polynomial& polynomial) {
    const Polynomial left = side_of(polynomial, 1);
    const Polynomial right = side_of(polynomial, -1);
    const Number constant = polynomial.coefficient({});
    if (left.is_zero()) {
        return logic::at_most(logic::numeral(constant), written(right));
    }
    if (constant == 1) {
        return logic::less(written(left), written(right));
    }
    return logic::at_most(written(left), written(right - Polynomial(constant)));
}

Term equals_zero(const Polynomial& polynomial, const logic::Monomial& subject) {
    const Polynomial oriented = polynomial * Number(polynomial.coefficient(subject).sign());
    const Polynomial own(subject, oriented.coefficient(subject));
    const bool stands_alone = subject.size() == 1 && !side_of(oriented, -1).is_zero();
    const Polynomial left = stands_alone ? own : side_of(oriented, 1);
    return logic::equal(written(left), written(left - oriented));
}

Term tidied(Term term) {
    return logic::rewrite(term, [](Term part) {
        if (!part.is(logic::Family::Ring)) {
            return part;
        }
        const Term shorter = written(Polynomial::of(part));
        return shorter.size() < part.size() && shorter.type() == part.type() ? shorter : part;
    });
}

Term normalised(Term formula) {
    if (formula.is(Op::Not)) {
        const Term pushed = opposite(formula[0]);
        return pushed.is(Op::Not) ? pushed : normalised(pushed);
    }
    if (!formula.is(logic::Family::Order) || formula[0].type() != logic::Type::integer()) {
        return formula;
    }
    const bool is_strict = formula.is(Op::Lt) || formula.is(Op::Gt);
    const Term plain = at_most_zero(difference_of(formula) * Number(is_upward(formula) ? 1 : -1) +
                                    Polynomial(Number(is_strict ? 1 : 0)));
    return plain.size() < formula.size() ? plain : formula;
}

Term opposite(Term formula) {
    const auto swapped = [&](Op op) { return logic::make(op, {formula[1], formula[0]}); };
    switch (formula.op()) {
    case Op::True:
    case Op::False: return logic::boolean(formula.is(Op::False));
    case Op::Not: return formula[0];
    case Op::And: return logic::either(opposite(formula[0]), opposite(formula[1]));
    case Op::Or: return logic::both(opposite(formula[0]), opposite(formula[1]));
    case Op::Implies: return logic::both(formula[0], opposite(formula[1]));
    case Op::Eq: return logic::make(Op::Ne, formula.children());
    case Op::Ne: return logic::make(Op::Eq, formula.children());
    case Op::Lt: return swapped(Op::Le);
    case Op::Le: return swapped(Op::Lt);
    case Op::Gt: return logic::make(Op::Le, formula.children());
    case Op::Ge: return logic::make(Op::Lt, formula.children());
    default: return logic::negation(formula);
    }
}

Term arranged(Terms conjuncts) {
    Terms bounds;
    std::erase_if(conjuncts, [&](Term each) {
        return each.is(logic::Family::Order) && (bounds.push_back(each), true);
    });
    std::ranges::stable_sort(bounds, {}, &Term::size);
    Term whole;
    while (!bounds.empty()) {
        whole = logic::both(whole, take_chain(bounds));
    }
    std::ranges::stable_sort(conjuncts, {}, [](Term each) {
        return std::pair(each.contains(Op::Forall) || each.contains(Op::Exists),
                         !each.is_relation());
    });
    return std::ranges::fold_left(conjuncts, whole, logic::both);
}

std::string new_name(const Scope& scope, std::span<const std::string_view> usual,
                     const Terms& taken) {
    for (std::size_t tried = 0;; ++tried) {
        const std::string name =
            tried < usual.size() ? std::string(usual[tried])
                                 : std::string(usual[0]) + std::to_string(tried - usual.size() + 1);
        if (scope.is_new(name) && !std::ranges::contains(taken, name, &Term::name)) {
            return name;
        }
    }
}

Term bound_over(Op op, Term variable, Term range, Term body, const Scope& scope) {
    static constexpr auto usual = std::to_array<std::string_view>({"i", "j", "k", "p", "q"});
    const Term named = logic::variable(new_name(scope, usual), variable.type());
    return logic::bind(op, {&named, 1}, logic::substitute(range, variable, named),
                       logic::substitute(body, variable, named));
}

} // namespace uriel::engine::inference
