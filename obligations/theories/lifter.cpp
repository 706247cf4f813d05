#include "obligations/theories/lifter.hpp"

#include "logic/algebra/polynomial.hpp"
#include "logic/terms/substitute.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/theories/schema.hpp"

#include <algorithm>

namespace uriel::obligations {

using namespace logic;

namespace {

/// While a fold is taken apart, its variables are the only local names, so a term knows at once
/// whether it varies.
class SkeletonBuilder {
public:
    Term generalise_binder(Term binder) {
        Terms names;
        for (const Binding& binding : binder.bindings()) {
            names.push_back(local("%" + std::to_string(opened_++), binding.type));
        }
        const OpenedBinder opened = open(binder, names);
        const Term range = generalise(opened.range);
        return bind(binder.op(), names, range, generalise(opened.body));
    }

    Terms take_parameters() { return std::move(parameters_); }

private:
    Term generalise(Term term) {
        if (!term.contains(Op::Local)) {
            return term.is(Family::Literal) ? term : parameter(term);
        }
        if (term.is_binder()) {
            return generalise_binder(term);
        }
        if (term.is_relation() && term[0].type().is_numeric()) {
            const auto [varying, fixed] = parted(term[0] - term[1]);
            return make(term.op(), {varying, parameter((fixed * Number(-1)).to_term())});
        }
        if (term.is(Op::Add) || term.is(Op::Sub)) {
            const auto [varying, fixed] = parted(term);
            return coerce(fixed.is_zero() ? varying : varying + parameter(fixed.to_term()),
                          term.type());
        }
        return map_children(term, [this](Term child) { return generalise(child); });
    }

    /// The generalised part of a polynomial that varies, and the rest as it is.
    std::pair<Term, Polynomial> parted(Term term) {
        Term varying = zero();
        Polynomial fixed;
        const Polynomial whole = Polynomial::of(term);
        for (const auto& [monomial, factor] : whole.terms()) {
            if (std::none_of(monomial.begin(), monomial.end(),
                             [](Term atom) { return atom.contains(Op::Local); })) {
                fixed = fixed + Polynomial(monomial, factor);
                continue;
            }
            Term product = numeral(factor);
            for (const Term atom : monomial) {
                product = product * generalise(atom);
            }
            varying = varying + product;
        }
        return {varying, fixed};
    }

    Term parameter(Term value) {
        parameters_.push_back(value);
        return variable("?" + std::to_string(parameters_.size()), value.type());
    }

    Terms parameters_;
    int opened_ = 0;
};

} // namespace

Skeleton Skeleton::of(Term fold) {
    const std::optional<IntervalFold> interval = IntervalFold::of(fold);
    SkeletonBuilder builder;
    const Term shape = builder.generalise_binder(
        interval ? binder(fold.op(), fold.bindings(), boolean(true), fold.body()) : fold);
    return {shape, builder.take_parameters()};
}

Term sum_by_prefixes(Term low, Term high, Term prefix_at_low, Term prefix_at_high) {
    const Term difference = prefix_at_high - prefix_at_low;
    const std::optional<Number> count = Polynomial::of(high - low).as_number();
    return count && count->sign() > 0 ? difference : ite(less(low, high), difference, zero());
}

Term Lifter::lift(Term term) {
    if (term.children().empty()) {
        return term;
    }
    if (const auto known = lifted_.find(term); known != lifted_.end()) {
        return known->second;
    }
    const Term result = lift_anew(term);
    lifted_.emplace(term, result);
    return result;
}

Term Lifter::meaning_of(Term quantifier) {
    return implies(lift(quantifier), rebuild(quantifier, lift_all(quantifier.children())));
}

Term Lifter::lift_anew(Term term) {
    if (term.is(Op::Forall) && term.loose() == 0) {
        return private_symbol(name_for("quantifier", term), {}, Type::boolean());
    }
    if (term.is_binder() && !term.is_quantifier()) {
        return lift_fold(term);
    }
    if (arithmetic_ == Arithmetic::Linear) {
        if (term.is(Op::Mul) && !is_number(term[0]) && !is_number(term[1])) {
            return private_symbol("*", lift_all(factors_of(term)), term.type());
        }
        if ((term.is(Op::Div) || term.is(Op::Mod) || term.is(Op::Divide)) && !is_number(term[1])) {
            return private_symbol(term.is(Op::Mod) ? "mod" : "/", lift_all(term.children()),
                                  term.type());
        }
    }
    return rebuild(term, lift_all(term.children()));
}

Term Lifter::lift_fold(Term fold) {
    const Skeleton skeleton = Skeleton::of(fold);
    const auto at = [&](const char* stem, std::initializer_list<Term> ends) {
        Terms arguments = lift_all(skeleton.parameters);
        arguments.insert(arguments.end(), ends);
        return private_symbol(name_for(stem, skeleton.shape), arguments, fold.type());
    };
    const std::optional<IntervalFold> interval = IntervalFold::of(fold);
    if (!interval) {
        return at("fold", {});
    }
    const Term low = lift(interval->low);
    const Term high = lift(interval->high);
    return fold.is(Op::Sum) ? sum_by_prefixes(low, high, at("prefix", {low}), at("prefix", {high}))
                            : at("product", {low, high});
}

Terms Lifter::lift_all(std::span<const Term> terms) {
    Terms results;
    results.reserve(terms.size());
    for (const Term term : terms) {
        results.push_back(lift(term));
    }
    return results;
}

std::string Lifter::name_for(const char* stem, Term key) {
    return stem + std::to_string(numbers_.try_emplace(key, numbers_.size()).first->second);
}

} // namespace uriel::obligations
