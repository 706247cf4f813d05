// Takes `#{i, j | x <= i <= j <= y & P} = #{i, j | x < i <= j <= y & P} + 1` as an example. The two
// counts agree off the line `i = x`, so the goal becomes `#{j | x <= j <= y & P(x, j)} = 1`. That
// count has nothing off the points `x` and `y`, which leaves a goal with no sum in it.
#include "logic/algebra/polynomial.hpp"
#include "logic/algebra/ranges.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/strategy/counting/combination.hpp"
#include "obligations/strategy/counting/counting.hpp"

#include <algorithm>

namespace uriel::obligations::counting {

using namespace logic;

namespace {

constexpr std::size_t most_lines = 6;
constexpr std::size_t most_multiples = 24;
constexpr std::size_t most_plans = 7;

/// `gap op 0`
struct Comparison {
    Op op = Op::Eq;
    Term gap;

    static std::optional<Comparison> of(Term formula) {
        const Term atom = formula.is(Op::Not) ? formula[0] : formula;
        if (subject_of(atom) != Subject::Comparison || !atom.contains(Op::Sum) ||
            (formula.is(Op::Not) && atom.is(Op::Eq))) {
            return std::nullopt;
        }
        if (!formula.is(Op::Not)) {
            return Comparison{atom.op(), atom[0] - atom[1]};
        }
        if (atom[0].type() == Type::integer()) {
            return Comparison{Op::Le, atom[1] + 1 - atom[0]};
        }
        return Comparison{atom.is(Op::Le) ? Op::Lt : Op::Le, atom[1] - atom[0]};
    }
};

struct Plan {
    Combination sums;
    /// The one exception is a point of which nothing is known but that it is one, if any is.
    bool has_stray_point = false;
    /// Each sum over pairs stands for the mean of itself and its transpose.
    bool is_symmetric = false;
};

void add_line(Terms& lines, Term line) {
    if (lines.size() < most_lines && !std::ranges::contains(lines, line)) {
        lines.push_back(line);
    }
}

/// Where ranges end a little apart, then where the goal reads, and then where ranges end.
Terms special_points(const Combination& sums, const Terms& formulas) {
    constexpr int widest_gap = 2;
    Terms lines;
    const auto add = [&](Term point) {
        add_line(lines, at_index(Polynomial::of(point).to_term()));
    };
    std::vector<IntervalFold> folds;
    for (const Multiple& each : sums.multiples) {
        if (const std::optional<IntervalFold> fold = IntervalFold::of(each.sum)) {
            folds.push_back(*fold);
        }
    }
    Terms ends;
    for (const IntervalFold& fold : folds) {
        ends.append_range(Terms{fold.low, fold.high});
    }
    for (const Term from : ends) {
        for (const Term to : ends) {
            const Number gap = Polynomial::of(to - from).as_number().value_or(0);
            for (int offset = 0; offset < gap && gap <= widest_gap; ++offset) {
                add(from + offset);
            }
        }
    }
    for (const IntervalFold& fold : folds) {
        std::ranges::for_each(indices_read_for(fold.term(), formulas), add);
    }
    for (const IntervalFold& fold : folds) {
        add(fold.high - 1);
        add(fold.low);
    }
    return lines;
}

/// The rows and columns at which a store changes an element, or that only some of the ranges have.
Terms special_lines(const Combination& sums) {
    const std::size_t count = sums.bindings().size();
    Terms lines;
    for (std::size_t position = 0; position < count; ++position) {
        const Term coordinate = bound(std::uint32_t(count - 1 - position), Type::integer());
        const auto add = [&](Term value) {
            add_line(lines, equal(coordinate, Polynomial::of(value).to_term()));
        };
        for (const Multiple& each : sums.multiples) {
            logic::visit(each.sum.children(), [&](Term part) {
                const auto value =
                    part.is(Op::Eq) ? solve_for(coordinate, part[0], part[1]) : std::nullopt;
                if (value && value->loose() == 0) {
                    add(*value);
                }
                return !part.is_binder();
            });
        }
        // The first variable's bounds that only follow from the second's are the second's affair.
        for (const Multiple& wider : sums.multiples) {
            for (const Term limit : conjuncts(wider.sum.range())) {
                const bool is_lower = limit.is(Op::Not);
                const Term atom = is_lower ? limit[0] : limit;
                if (!atom.is(Op::Le) || atom[0].type() != Type::integer()) {
                    continue;
                }
                const Term tighter = is_lower ? !at_most(atom[0], numeral(atom[1].number() + 1))
                                              : at_most(atom[0], numeral(atom[1].number() - 1));
                const auto edge = solve_for(coordinate, atom[0], is_lower ? atom[1] + 1 : atom[1]);
                const auto has_it = [&](const Multiple& other) {
                    return std::ranges::contains(conjuncts(other.sum.range()), tighter);
                };
                if (edge && (edge->loose() == 0 || position + 1 == count) &&
                    std::ranges::any_of(sums.multiples, has_it)) {
                    add(*edge);
                }
            }
        }
    }
    return lines;
}

/// The same number, with a part of the rest spread evenly over an interval.
Plan spread(Combination sums, Term each, Term low, Term high) {
    const Term length = sum_of(low, high, one());
    sums.multiples.push_back({each, length});
    sums.rest = sums.rest - each * length;
    return {std::move(sums)};
}

/// The rest may be a multiple of the range's length, or else what a count says it is: the length of
/// some interval.
void add_spreads(const Combination& sums, const Terms& hypotheses, std::vector<Plan>& plans) {
    const std::optional<IntervalFold> fold = IntervalFold::of(sums.multiples[0].sum);
    if (!fold) {
        return;
    }
    const Polynomial rest = Polynomial::of(sums.rest);
    const Polynomial length = Polynomial::of(fold->high - fold->low);
    if (const auto& [unit, scale] =
            length.is_zero() ? std::pair(Monomial(), Number(1)) : length.terms().back();
        unit.size() == 1) {
        Polynomial each;
        for (auto [monomial, factor] : rest.terms()) {
            if (const auto place = std::ranges::find(monomial, unit[0]); place != monomial.end()) {
                monomial.erase(place);
                each.add(monomial, factor / scale);
            }
        }
        if (!each.is_zero()) {
            plans.insert(plans.begin(), spread(sums, each.to_term(), fold->low, fold->high));
        }
    }
    const std::optional<Number> weight = Polynomial::of(sums.multiples[0].weight).as_number();
    if (sums.multiples.size() > 1 || !weight) {
        return;
    }
    if (const Number limit = -rest.coefficient({}); limit > 1 && !fold->counts()) {
        for (const Term hypothesis : hypotheses) {
            if (hypothesis.is(Op::Le) && hypothesis[0].is_name() && hypothesis[1].is(Op::Numeral) &&
                hypothesis[1].number() > 0) {
                plans.push_back(spread(sums, numeral(-(limit / hypothesis[1].number()).floor()),
                                       fold->low, fold->high));
            }
        }
    }
    const Polynomial points = rest * (Number(-1) / *weight);
    if (!fold->counts() || points.as_number() || points.to_term().type() != Type::integer()) {
        return;
    }
    Terms starts{fold->low, fold->high - points.to_term()};
    for (const auto& [monomial, factor] : points.terms()) {
        if (monomial.size() == 1 && factor == -1) {
            starts.insert(starts.begin(), {monomial[0], monomial[0] + 1});
        }
    }
    for (const Term start : starts) {
        plans.push_back(spread(sums, numeral(-*weight), start, start + points.to_term()));
    }
}

std::vector<Plan> plans_for(const Comparison& claim, const Terms& hypotheses) {
    const Combination sums = Combination::of(claim.gap);
    if (sums.multiples.empty() || sums.multiples.size() > most_multiples) {
        return {};
    }
    std::vector<Plan> plans{{sums}};
    add_spreads(sums, hypotheses, plans);
    if (sums.bindings().size() == 1 && Polynomial::of(sums.rest).as_number() == Number(-1)) {
        plans.push_back({sums, true});
    }
    if (sums.bindings().size() == 2) {
        plans.push_back({.sums = sums, .is_symmetric = true});
    }
    // It is enough that the claim is no worse than something that is known.
    for (const Term hypothesis : hypotheses) {
        const std::optional<Comparison> known = Comparison::of(hypothesis);
        for (const int sign : {-1, 1}) {
            if (known && (known->op == Op::Eq || (sign < 0 && claim.op != Op::Eq))) {
                const Combination both = Combination::of(claim.gap + numeral(sign) * known->gap);
                if (!both.multiples.empty() && both.multiples.size() <= most_multiples) {
                    plans.push_back({both});
                }
            }
        }
    }
    plans.resize(std::min(plans.size(), most_plans));
    return plans;
}

/// Names a point at which the comparison fails, if it does at any.
std::optional<Term> stray_point(Reduction& reduction, Op op, const Combination& sums,
                                Session& session) {
    const Term holds = make(op, {sums.at_a_point(), zero()});
    const Term is_worst =
        binder(Op::Exists, sums.bindings(), boolean(true),
               implies(holds, binder(Op::Forall, sums.bindings(), boolean(true), holds)));
    const bool exists = reduction.cut(is_worst, [&](const kernel::Sequent& sequent) {
        Reduction plain(sequent);
        plain.then(Rules::weaken(sequent, {}));
        return plain.conclude(Rounds(session, {}, plain.open()).by_rounds(2));
    });
    return exists ? std::optional(
                        reduction.then(Rules::choose(reduction.open(), is_worst, "witness"))[0])
                  : std::nullopt;
}

/// Twice the sums, as each of them and its transpose, which it is then known to equal.
Combination symmetrised(const Combination& sums, Reduction& reduction) {
    Combination both{.rest = numeral(2) * sums.rest};
    for (const Multiple& each : sums.multiples) {
        const Term fact =
            reduction.assume_schema("a fold with its two variables exchanged", each.sum);
        both.multiples.append_range(
            std::array{each, Multiple{each.weight, fact[1], each.condition}});
    }
    return both;
}

std::optional<Theorem> follow(Plan plan, Op op, Term denial, Rounds& goal) {
    const Op at_each = op == Op::Eq ? Op::Eq : Op::Le;
    Reduction whole = goal.normalised();
    Terms formulas = goal.form().negated_goal();
    std::erase(formulas, denial);
    assume_denials(whole, formulas);
    formulas.insert(formulas.begin(), denial);
    formulas.append_range(goal.form().hypotheses());
    if (plan.is_symmetric) {
        plan.sums = symmetrised(plan.sums, whole);
    }
    Terms lines;
    if (!plan.has_stray_point) {
        lines = plan.sums.bindings().size() == 1 ? special_points(plan.sums, formulas)
                                                 : special_lines(plan.sums);
    } else if (const auto point = stray_point(whole, at_each, plan.sums, goal.session())) {
        lines = {at_index(*point)};
    }
    const Terms known = whole.open().local;
    if (!cut_comparison(whole, at_each, plan.sums, lines, goal, Care::Thorough)) {
        return std::nullopt;
    }
    const Term remaining = make(op, {plan.sums.on(lines).total() + plan.sums.rest, zero()});
    const bool holds = whole.cut(remaining, [&](const kernel::Sequent& sequent) {
        Reduction smaller(sequent);
        smaller.then(Rules::weaken(sequent, known));
        if (plan.sums.bindings().size() > 1) {
            Rounds next = goal.on(smaller.open());
            return smaller.conclude(
                prove_point_by_point(next).or_else([&] { return next.by_rounds(2); }));
        }
        kernel::Branch normal(smaller.open());
        if (normal.form().is_plainly_true()) {
            return smaller.conclude(normal.absurd());
        }
        smaller.then(normal.normalised());
        return smaller.conclude(prove_without_sums(goal, smaller.open(), {}, Care::Thorough));
    });
    if (!holds) {
        return std::nullopt;
    }
    whole.keep_if([](Term each) { return !each.is(Op::Forall); });
    return whole.conclude(goal.on(whole.open()).by_rounds(1));
}

} // namespace
} // namespace uriel::obligations::counting

namespace uriel::obligations {

std::optional<Theorem> prove_point_by_point(Rounds& goal) {
    if (goal.form().is_plainly_true()) {
        return goal.branch().absurd();
    }
    for (const Term denial : goal.form().negated_goal()) {
        const auto claim = counting::Comparison::of(negate(denial));
        for (const counting::Plan& plan :
             claim ? plans_for(*claim, goal.form().hypotheses()) : std::vector<counting::Plan>()) {
            if (auto proof = goal.session().is_over() ? std::nullopt
                                                      : follow(plan, claim->op, denial, goal)) {
                return proof;
            }
        }
    }
    return std::nullopt;
}

} // namespace uriel::obligations
