// The normaliser's rules for folds: intervals, single points, and linearity.
#include "logic/algebra/ranges.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/normal/normaliser.hpp"

#include <algorithm>

namespace uriel::obligations {

using namespace logic;

namespace {

constexpr std::int64_t longest_written_out = 8;
constexpr int most_points = 12;

Term abstract_one(Term term, Term variable) {
    return abstract(term, std::span(&variable, 1));
}

/// The factors that mention the variable, and the others.
std::pair<Monomial, Monomial> parted(const Terms& factors, Term variable) {
    std::pair<Monomial, Monomial> parts;
    for (const Term factor : factors) {
        (occurs(variable, factor) ? parts.first : parts.second).push_back(factor);
    }
    return parts;
}

/// Where the range gives one variable its value, the points correspond one to one to those of the
/// others.
std::optional<Term> with_one_variable_fewer(Op op, const OpenedBinder& fold, Term range) {
    if ((op != Op::Sum && op != Op::Product) || fold.variables.size() < 2) {
        return std::nullopt;
    }
    for (const Term part : conjuncts(range)) {
        for (const Term variable : part.is(Op::Eq) ? fold.variables : Terms()) {
            if (const std::optional<Term> value = solve_for(variable, part[0], part[1])) {
                Terms others = fold.variables;
                std::erase(others, variable);
                const Term fewer = bind(op, others, substitute(range, variable, *value),
                                        substitute(fold.body, variable, *value));
                return has_finite_range(fewer) ? std::optional(fewer) : std::nullopt;
            }
        }
    }
    return std::nullopt;
}

} // namespace

Term Normaliser::fold(Term term) {
    if (const auto kept =
            kept_bodies_.contains(term.body()) ? IntervalFold::of(term) : std::nullopt) {
        const Term low = normalise(kept->low);
        return kept->over(low, normalise(kept->high));
    }
    if (const Term value = evaluated(term); value != term) {
        return value;
    }
    if (const std::optional<Term> over_data =
            term.contains(Op::Data) ? fold_over_data(term) : std::nullopt) {
        return *over_data;
    }
    const Op op = term.is(Op::Count) ? Op::Sum : term.op();
    Scope scope(*this);
    const OpenedBinder opened = scope.open(term);
    const Term range = normalise(opened.range);
    if ((op == Op::Sum || op == Op::Product) && range.is(Op::False)) {
        return op == Op::Sum ? zero() : one();
    }
    if ((op == Op::Sum || op == Op::Product) && opened.variables.size() == 1 &&
        opened.variables[0].type() == Type::integer() &&
        has_finite_range(bind(op, opened.variables, range, one()))) {
        return interval_fold(op, opened.variables[0], range, opened.body);
    }
    if (const std::optional<Term> fewer = with_one_variable_fewer(op, opened, range)) {
        return normalise(*fewer);
    }
    scope.assume(range);
    return bind(op, opened.variables, range, normalise(opened.body));
}

Normaliser::Ends Normaliser::ends_of(Term variable, Term range) {
    const Interval interval = intervals(bind(Op::Sum, std::span(&variable, 1), range, one()))[0];
    Term inside = boolean(true);
    const auto tightest = [&](const Terms& bounds, Op pick) {
        std::optional<Term> best;
        for (const Term loose : bounds) {
            const Term end = instantiate(loose, Terms{zero()});
            inside = inside && (pick == Op::Max ? at_most(end, variable) : at_most(variable, end));
            best = best ? make(pick, {*best, end}) : end;
        }
        return *best;
    };
    const Term low = normalise(tightest(interval.lower, Op::Max));
    const Term high = normalise(tightest(interval.upper, Op::Min) + 1);
    return {low, high, inside};
}

Term Normaliser::interval_fold(Op op, Term variable, Term range, Term body) {
    const auto [low, high, inside] = ends_of(variable, range);
    IntervalFold whole{op, low, high};
    const Term unit = op == Op::Sum ? zero() : one();
    const Term element = ite(range, body, unit);
    if (normalise(at_most(whole.high, whole.low)).is(Op::True)) {
        return unit;
    }
    if (const auto count = Polynomial::of(whole.high - whole.low).as_number();
        count && *count <= longest_written_out) {
        Term total = unit;
        for (int offset = 0; offset < *count; ++offset) {
            total = make(op == Op::Sum ? Op::Add : Op::Mul,
                         {total, substitute(element, variable, whole.low + offset)});
        }
        return normalise(total);
    }
    {
        Scope scope(*this);
        scope.assume(normalise(inside));
        whole.body = abstract_one(normalise(element), variable);
    }
    return op == Op::Sum ? sum_by_points(whole, variable, most_points) : whole.term();
}

/// A body that is special at one point is the plain body, and a correction for that point.
Term Normaliser::sum_by_points(const IntervalFold& sum, Term variable, int points_left) {
    const Term summand = sum.at(variable);
    const auto found = points_left > 0 ? find_point(summand, variable) : std::nullopt;
    if (!found) {
        return Polynomial::of(sum_by_linearity(sum, variable, boolean(true), summand)).to_term();
    }
    const auto [condition, point] = *found;
    IntervalFold plain = sum;
    plain.body = abstract_one(normalise(substitute(summand, condition, boolean(false))), variable);
    const Term correction =
        normalise(ite(within(sum.low, point, sum.high), sum.at(point) - plain.at(point), zero()));
    return Polynomial::of(sum_by_points(plain, variable, points_left - 1) + correction).to_term();
}

/// The sum, over the interval, of the summand where the filter holds.
Term Normaliser::sum_by_linearity(const IntervalFold& sum, Term variable, Term filter,
                                  Term summand) {
    if (const auto [varying, fixed] = parted(conjuncts(filter), variable); !fixed.empty()) {
        const Term rest = sum_by_linearity(sum, variable, conjunction(varying), summand);
        return ite(conjunction(fixed), Polynomial::of(rest).to_term(), zero());
    }
    const auto sum_of = [&](Term condition, Term value) {
        const Term body = condition.is(Op::True) ? value : ite(condition, value, zero());
        return IntervalFold{Op::Sum, sum.low, sum.high, abstract_one(body, variable)}.term();
    };
    Term total = zero();
    const Polynomial expanded = Polynomial::of(summand);
    for (const auto& [monomial, factor] : expanded.terms()) {
        const auto [varying, fixed] = parted(monomial, variable);
        const Term core = Polynomial(varying, 1).to_term();
        Term part;
        if (core.is(Op::Ite) && (is_number(core[1]) || is_number(core[2]))) {
            part = sum_by_linearity(sum, variable, filter && core[0], core[1]);
            part = part + sum_by_linearity(sum, variable, filter && negate(core[0]), core[2]);
        } else if (varying.empty() && (filter.is(Op::True) || filter.is(Op::Not))) {
            part = normalise(interval_length(sum.low, sum.high));
            part = filter.is(Op::True) ? part : part - sum_of(filter[0], core);
        } else {
            part = sum_of(filter, core);
        }
        total = total + Polynomial(fixed, factor).to_term() * part;
    }
    return total;
}

} // namespace uriel::obligations
