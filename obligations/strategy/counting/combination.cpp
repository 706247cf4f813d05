#include "obligations/strategy/counting/combination.hpp"

#include "logic/algebra/polynomial.hpp"
#include "logic/algebra/ranges.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>

namespace uriel::obligations::counting {

using namespace logic;

namespace {

constexpr std::string_view row = "sums compared point by point";

bool is_sum_over_integers(Term term) {
    return term.is(Op::Sum) && has_finite_range(term) &&
           std::ranges::all_of(term.bindings(),
                               [](const Binding& each) { return each.type == Type::integer(); });
}

/// Adds the multiples of sums over that many variables, and gives the rest.
Term take_multiples(Term number, const Multiple& outer, std::size_t variables,
                    std::vector<Multiple>& found) {
    Term rest = zero();
    const Polynomial polynomial = Polynomial::of(number);
    for (auto [monomial, factor] : polynomial.terms()) {
        const auto place = std::ranges::find_if(monomial, [&](Term atom) {
            return atom.is(Op::Ite)
                       ? atom[1].contains(Op::Sum) || atom[2].contains(Op::Sum)
                       : is_sum_over_integers(atom) && atom.bindings().size() == variables;
        });
        if (place == monomial.end()) {
            rest = rest + Polynomial(monomial, factor).to_term();
            continue;
        }
        const Term atom = *place;
        monomial.erase(place);
        const Term cofactor = Polynomial(monomial, factor).to_term();
        const Term weight = Polynomial::of(outer.weight * cofactor).to_term();
        if (atom.is(Op::Sum)) {
            found.push_back({weight, atom, outer.condition});
            continue;
        }
        const auto branch = [&](Term value, Term condition) {
            return take_multiples(value, {weight, {}, outer.condition && condition}, variables,
                                  found);
        };
        const Term then = branch(atom[1], atom[0]);
        rest = rest + cofactor * ite(atom[0], then, branch(atom[2], negate(atom[0])));
    }
    return Polynomial::of(rest).to_term();
}

bool is_linear(const kernel::Sequent& sequent) {
    Terms formulas = sequent.hypotheses();
    formulas.push_back(sequent.goal);
    return !find_subterm(formulas, [](Term part) {
        return part.is(Op::Power) ||
               ((part.is(Op::Mul) || part.is(Op::Div) || part.is(Op::Mod) || part.is(Op::Divide)) &&
                !is_number(part[1]) && (!part.is(Op::Mul) || !is_number(part[0])));
    });
}

/// Of `forall x @ P`. On the lines P is a matter of cancelling.
std::optional<Theorem> at_any_point(const kernel::Sequent& sequent, Term on_a_line,
                                    const Rounds& goal, Care care) {
    Reduction opened(sequent);
    const Terms point = opened.then(Rules::split(sequent));
    if (on_a_line.is(Op::False)) {
        return opened.conclude(prove_without_sums(goal, opened.open(), point, care));
    }
    const Term is_special = instantiate(on_a_line, point);
    const kernel::Inference cases = Rules::cases(opened.open(), {!is_special, is_special});
    return opened.conclude(by_premises(cases, [&](const kernel::Sequent& premise) {
        if (&premise == &cases.premises()[1]) {
            return prove_without_sums(goal, premise, point, care);
        }
        Reduction plain(premise);
        plain.keep_if([&](Term each) { return each == is_special; });
        return plain.conclude(Rounds(goal.session(), {}, plain.open()).by_rounds(1));
    }));
}

} // namespace

Term Multiple::conditional() const {
    return binder(Op::Sum, sum.bindings(), sum.range() && condition, sum.body());
}

Combination Combination::of(Term number) {
    constexpr std::size_t most_variables = 3;
    Combination found;
    for (std::size_t variables = most_variables;
         variables > 0 && found.multiples.empty() && number.contains(Op::Sum); --variables) {
        found.rest = take_multiples(number, {one()}, variables, found.multiples);
    }
    found.rest = found.multiples.empty() ? number : found.rest;
    return found;
}

Term Combination::total() const {
    return std::ranges::fold_left(multiples, zero(), [](Term sum, const Multiple& each) {
        return sum + each.weight * each.conditional();
    });
}

Term Combination::at_a_point() const {
    return std::ranges::fold_left(multiples, zero(), [](Term sum, const Multiple& each) {
        return sum + ite(each.conditional().range(), each.weight * each.sum.body(), zero());
    });
}

Combination Combination::on(const Terms& lines) const {
    Combination pieces;
    Term is_new = boolean(true);
    for (const Term line : lines) {
        if (bindings().size() == 1) {
            pieces.multiples.push_back(
                {one(), binder(Op::Sum, bindings(), line, ite(is_new, at_a_point(), zero()))});
        } else {
            for (const Multiple& each : multiples) {
                pieces.multiples.push_back(
                    {each.weight, each.sum, each.condition && line && is_new});
            }
        }
        is_new = is_new && !line;
    }
    return pieces;
}

std::optional<Theorem> prove_without_sums(const Rounds& goal, const kernel::Sequent& sequent,
                                          const Terms& point, Care care) {
    constexpr std::uint32_t effort = 15;
    if (goal.session().is_over()) {
        return std::nullopt;
    }
    Terms formulas = sequent.hypotheses();
    formulas.push_back(sequent.goal);
    Terms sums;
    logic::visit(formulas, [&](Term part) {
        const bool is_idle = part.is(Op::Sum) && part.loose() == 0 && !occurs_any(point, part);
        if (is_idle) {
            sums.push_back(part);
        }
        return !is_idle && part.contains(Op::Sum);
    });
    Reduction reduction(sequent);
    reduction.then(Rules::generalise(sequent, sums, "total"));
    if (!reduction.open().goal.contains(Op::Sum)) {
        reduction.keep_if([](Term each) { return !each.contains(Op::Sum); });
    }
    Rounds work = goal.on(reduction.open());
    work.add_witnesses(point);
    std::optional<Theorem> proof = work.by_rounds(2);
    // The size of a product is known by the fourth round, which is cheap only among few facts.
    constexpr std::size_t few_facts = 60;
    if (!proof && care == Care::Thorough && !is_linear(reduction.open())) {
        proof = work.by_rounds(work.branch().size() <= few_facts ? 4 : 2).or_else([&] {
            return work.by_portfolio(effort);
        });
    } else if (!proof && care == Care::Thorough && work.branch().size() <= 2 * few_facts) {
        proof = work.by_rounds(3);
    }
    return reduction.conclude(proof);
}

bool cut_comparison(Reduction& reduction, Op op, const Combination& sums, const Terms& lines,
                    const Rounds& goal, Care care) {
    Combination off_the_lines = sums;
    for (Multiple piece : sums.on(lines).multiples) {
        piece.weight = numeral(-1) * piece.weight;
        off_the_lines.multiples.push_back(piece);
    }
    const Term subject = make(op, {off_the_lines.total(), zero()});
    const Term fact = schema_named(row)->instance(subject, subject);
    if (!fact.is(Op::Implies)) {
        return false;
    }
    const Terms within_each = conjuncts(fact[0]);
    const Term everywhere =
        binder(Op::Forall, sums.bindings(), boolean(true), within_each[0].body());
    return reduction.cut(fact[1], [&](const kernel::Sequent& sequent) -> std::optional<Theorem> {
        Reduction proof(sequent);
        if (!proof.cut(everywhere, [&](const kernel::Sequent& general) {
                return at_any_point(general, disjunction(lines), goal, care);
            })) {
            return std::nullopt;
        }
        proof.then(Rules::weaken(proof.open(), {everywhere}));
        for (const Term within_one : within_each) {
            proof.cut(within_one, [&](const kernel::Sequent& special) {
                Reduction instance(special);
                instance.instantiate(everywhere, instance.then(Rules::split(special)));
                return instance.conclude(Rules::assume(instance.open()));
            });
        }
        proof.assume_schema(row, subject);
        return proof.conclude(Rules::assume(proof.open()));
    });
}

void assume_denials(Reduction& reduction, const Terms& denials) {
    for (const Term denial : denials) {
        kernel::Inference cases = Rules::cases(reduction.open(), {denial});
        if (const std::optional<Theorem> follows = Rules::assume(cases.premises().front())) {
            reduction.then(std::move(cases), {*follows});
        }
    }
}

Term at_index(Term value) {
    return equal(bound(0, Type::integer()), value);
}

Term sum_of(Term low, Term high, Term body) {
    return IntervalFold{Op::Sum, low, high, body}.term();
}

Terms indices_read_for(Term sum, const Terms& formulas) {
    Terms indices;
    logic::visit(formulas, [&](Term part) {
        if (part.is(Op::Select) && part.loose() == 0 && !std::ranges::contains(indices, part[1]) &&
            occurs(element_at(part[0], bound(0, Type::integer())), sum.body())) {
            indices.push_back(part[1]);
        }
        return true;
    });
    return indices;
}

} // namespace uriel::obligations::counting
