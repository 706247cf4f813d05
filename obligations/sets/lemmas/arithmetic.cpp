// Lemmas about `min`, `max`, sums, products and powers.
#include "obligations/sets/lemmas/lemmas.hpp"

#include <algorithm>

namespace uriel::obligations::sets {
namespace {

/// Beyond every machine integer.
Term far_away() {
    return num(Number(2).pow(128));
}

Term power(Term base, Term exponent) {
    return make(SetOp::Exponent, {base, exponent});
}

/// The integer expressions in a set that do not depend on its own variables, as magnitudes.
Term scale_of(Term set) {
    constexpr std::size_t most = 6;
    Term scale = far_away();
    std::size_t count = 0;
    logic::visit(set, [&](Term part) {
        const bool counts = part.loose() == 0 && part.type().is(TypeKind::Int);
        if (counts && !part.is(Op::Numeral) && count++ < most) {
            scale = scale + magnitude(part);
        }
        return !counts;
    });
    return scale;
}

/// Numerals between which the function's values are declared to lie, or are listed.
std::optional<std::pair<Term, Term>> limits_of(Term function, const Terms& facts) {
    Terms values;
    if (is(function, SetOp::Enumeration)) {
        std::ranges::transform(function.children(), std::back_inserter(values), second);
    } else if (is(function, SetOp::Sequence)) {
        values.assign(function.children().begin(), function.children().end());
    }
    for (const Term fact : values.empty() ? facts : Terms()) {
        if (is(fact, SetOp::Member) && fact[0] == function &&
            (b::arrow_of(fact[1]) || b::sequence_space_of(fact[1])) &&
            is(fact[1].children().back(), SetOp::Interval)) {
            values = {fact[1].children().back()[0], fact[1].children().back()[1]};
        }
    }
    for (Term& value : values) {
        value = evaluated(value).value_or(value);
    }
    if (values.empty() || !std::ranges::all_of(values, [](Term x) { return x.is(Op::Numeral); })) {
        return std::nullopt;
    }
    const auto [low, high] = std::ranges::minmax(values, std::less(), &Term::number);
    return std::pair(low, high);
}

/// Whether a fold's variable is subtracted from something, as in a reversed sequence.
bool runs_backward(Term body) {
    return logic::any_subterm(body, [](Term part) {
        return (part.is(Op::Sub) && part[1].is(Op::Bound)) || is(part, SetOp::Reverse);
    });
}

} // namespace

/// A reduced sum or product, or `card` as a sum of ones.
struct Lemmas::Fold {
    explicit Fold(Term folded)
        : total(folded), op(folded.is(Op::Product) ? Op::Product : Op::Sum),
          set(folded.is_fold() ? folded.range()[1] : folded[0]) {}

    [[nodiscard]] Term at(Term x) const {
        return total.is_fold() ? at_point(total, total.body(), x) : num(1);
    }
    [[nodiscard]] Term unit() const { return num(op == Op::Sum ? 0 : 1); }
    [[nodiscard]] Term share_of(Term x) const { return choose(in(x, set), at(x), unit()); }
    [[nodiscard]] Term combined(Term a, Term b) const { return op == Op::Sum ? a + b : a * b; }
    [[nodiscard]] Term over(Scope& scope, Term other) const {
        return scope.fold_over(op, other, [this](Term x) { return at(x); });
    }

    Term total;
    Op op;
    Term set;
};

/// An infinite set of integers has such a member, whatever the scale.
Term Lemmas::is_far(Term number, Term set) {
    return lt(scale_of(set), magnitude(number));
}

Terms Lemmas::about_extremum(Term subject, Detail detail) {
    const Term set = subject[0];
    const bool least = is(subject, SetOp::Least);
    const auto is_bound = [&](Term bound) {
        return scope_.every_in(set, [&](Term x) { return least ? le(bound, x) : le(x, bound); });
    };
    const Term attained = all({in(subject, set), is_bound(subject)});
    Term bounded = finite(set);
    if (subject.type().is(TypeKind::Int)) {
        bounded = any({bounded, is_bound(least ? num(0) - scale_of(set) : scale_of(set))});
    }
    Terms lemmas{given({no(is_empty(set)), bounded}, attained)};
    if (is(set, SetOp::Enumeration)) {
        return {attained};
    }
    if (detail == Detail::Thorough) {
        const Term has_bound = subject.type().is(TypeKind::Int)
                                   ? scope_.some(subject.type(), is_bound)
                                   : scope_.some_in(set, is_bound);
        lemmas.push_back(given({no(is_empty(set)), has_bound}, attained));
    }
    return lemmas;
}

Terms Lemmas::about_fold(Term subject, Detail detail) {
    const Fold fold(subject);
    const auto all_at_least = [&](int least) {
        return all({finite(fold.set),
                    scope_.every_in(fold.set, [&](Term x) { return le(num(least), fold.at(x)); })});
    };
    Terms lemmas{
        given({is_empty(fold.set)}, eq(subject, fold.unit())),
        given({all_at_least(0)}, le(num(0), subject)),
        given({finite(fold.set),
               scope_.every_in(fold.set, [&](Term x) { return eq(fold.at(x), fold.unit()); })},
              eq(subject, fold.unit()))};
    if (fold.op == Op::Product) {
        lemmas.push_back(given({all_at_least(1)}, le(num(1), subject)));
    }
    if (detail != Detail::Basic) {
        std::ranges::copy(fold_by_form(fold, detail), std::back_inserter(lemmas));
    }
    if (detail == Detail::Thorough && fold.op == Op::Sum) {
        lemmas.push_back(given({all_at_least(0)}, scope_.every_in(fold.set, [&](Term x) {
            return le(fold.at(x), subject);
        })));
        if (const Terms linear = sum_within_limits(fold); !linear.empty()) {
            lemmas.insert(lemmas.end(), linear.begin(), linear.end());
            return lemmas;
        }
        const Term is_inhabited = no(is_empty(fold.set));
        lemmas.push_back(
            given({finite(fold.set), is_inhabited}, scope_.some_in(fold.set, [&](Term x) {
                return le(subject, fold.at(x) * card(fold.set));
            })));
    }
    return lemmas;
}

Terms Lemmas::sum_within_limits(const Fold& sum) {
    const Term body = sum.total.body();
    const auto limits = is(body, SetOp::Application) && body.type().is(TypeKind::Int)
                            ? limits_of(body[0], facts_)
                            : std::nullopt;
    if (!limits) {
        return {};
    }
    const Term low = limits->first;
    const Term high = limits->second;
    const Term are_within =
        scope_.every_in(sum.set, [&](Term x) { return in(sum.at(x), interval(low, high)); });
    return {given({finite(sum.set), are_within},
                  in(sum.total, interval(low * card(sum.set), high * card(sum.set))))};
}

Terms Lemmas::fold_by_form(const Fold& fold, Detail detail) {
    const Term set = fold.set;
    const Term body = fold.total.body();
    const auto over = [&](SetOp op, Term a, Term b) { return fold.over(scope_, make(op, {a, b})); };
    const auto is_made_of = [&](Term a, Term b) { return eq(fold.total, fold.combined(a, b)); };
    Terms lemmas;
    if (is(set, SetOp::Interval)) {
        const Term is_inhabited = le(set[0], set[1]);
        lemmas.push_back(
            given({is_inhabited},
                  is_made_of(over(SetOp::Interval, set[0], set[1] - num(1)), fold.at(set[1]))));
        if (detail == Detail::Thorough) {
            lemmas.push_back(
                given({is_inhabited},
                      is_made_of(fold.at(set[0]), over(SetOp::Interval, set[0] + num(1), set[1]))));
        }
    } else if (is(set, SetOp::Union)) {
        lemmas.push_back(given({finite(set)}, is_made_of(fold.over(scope_, set[0]),
                                                         over(SetOp::Difference, set[1], set[0]))));
    } else if (is(set, SetOp::Difference)) {
        lemmas.push_back(
            given({finite(set[0])},
                  eq(fold.over(scope_, set[0]),
                     fold.combined(fold.total, over(SetOp::Intersection, set[0], set[1])))));
    }
    const auto of_part = [&](std::size_t side) {
        return logic::binder(fold.op, fold.total.bindings(), fold.total.range(), body[side]);
    };
    std::optional<Term> value;
    if (body.loose() == 0) {
        value = fold.op == Op::Sum ? body * card(set) : power(body, card(set));
    } else if (fold.op == Op::Sum && (body.is(Op::Add) || body.is(Op::Sub))) {
        value = logic::make(body.op(), {of_part(0), of_part(1)});
    } else if (fold.op == Op::Sum && body.is(Op::Mul) &&
               (body[0].loose() == 0 || body[1].loose() == 0)) {
        value = body[0].loose() == 0 ? body[0] * of_part(1) : of_part(0) * body[1];
    } else if (fold.op == Op::Sum && body.is(Op::Bound) && is(set, SetOp::Interval)) {
        lemmas.push_back(eq(num(2) * fold.total, card(set) * (set[0] + set[1])));
    }
    if (value) {
        lemmas.push_back(given({finite(set)}, eq(fold.total, *value)));
    }
    return lemmas;
}

/// Two folds that differ only at the points differ by their shares of them; or there is one more.
Term Lemmas::differing_at_few_points(const Fold& a, const Fold& b, const Terms& points,
                                     std::size_t most) {
    const Type type = a.set.type().element();
    const auto differs = [&](Term x) {
        Terms conditions{no(eq(a.share_of(x), b.share_of(x)))};
        for (const Term point : points) {
            conditions.push_back(no(eq(x, point)));
        }
        return all(conditions);
    };
    Term left = a.total;
    Term right = b.total;
    for (const Term point : points) {
        left = a.combined(left, b.share_of(point));
        right = a.combined(right, a.share_of(point));
    }
    if (points.size() == most) {
        return any({eq(left, right), scope_.some(type, differs)});
    }
    const Term one_more = scope_.some(type, [&](Term x) {
        Terms more = points;
        more.push_back(x);
        return all({differs(x), differing_at_few_points(a, b, more, most)});
    });
    return any({all({no(scope_.some(type, differs)), eq(left, right)}), one_more});
}

/// Of sums over intervals: that the one is the beginning or the end of the other.
Terms Lemmas::sum_as_part(const Fold& part, const Fold& whole) {
    const Term low = whole.set[0];
    const Term high = whole.set[1];
    if (part.set[0] != low || part.set[1] == high) {
        return {};
    }
    const Term end = part.set[1];
    const auto is_found = [&](Term shift) {
        return all({le(low, end + num(1)), le(end, high), scope_.every_in(part.set, [&](Term x) {
                        return eq(part.at(x), whole.at(x + shift));
                    })});
    };
    const auto over = [&](Term from, Term to) { return whole.over(scope_, interval(from, to)); };
    if (part.total.body() == whole.total.body()) {
        return {given({le(low, end + num(1)), le(end, high)},
                      eq(whole.total, part.total + over(end + num(1), high)))};
    }
    // The length of a concatenation is written as the sum of its halves'.
    if (!high.is(Op::Add) || (high[0] != end && high[1] != end)) {
        return {};
    }
    const bool begins = high[0] == end;
    const Term front = over(low, high[0]);
    const Term back = over(high[0] + num(1), high);
    return {given({le(low, high[0] + num(1)), le(high[0], high)}, eq(whole.total, front + back)),
            given({is_found(begins ? num(0) : high[0]), eq(low, num(1))},
                  eq(part.total, begins ? front : back))};
}

Terms Lemmas::relating_folds(Term a, Term b) {
    const Fold one(a);
    const Fold other(b);
    if (one.set.type() != other.set.type()) {
        return {};
    }
    Terms lemmas{given({finite(one.set), finite(other.set)},
                       differing_at_few_points(one, other, {}, a.is(Op::Sum) ? 2 : 1))};
    if (is(one.set, SetOp::Interval) && is(other.set, SetOp::Interval) &&
        one.set[0] != other.set[0]) {
        const Term shift = other.set[0] - one.set[0];
        const Term alike =
            scope_.every_in(one.set, [&](Term x) { return eq(one.at(x), other.at(x + shift)); });
        lemmas.push_back(given({eq(one.set[1] + shift, other.set[1]), alike}, eq(a, b)));
    }
    if (!a.is(Op::Sum)) {
        return lemmas;
    }
    for (const auto& pair : {std::pair(one, other), std::pair(other, one)}) {
        const Fold& small = pair.first;
        const Fold& large = pair.second;
        const Term below = scope_.every(small.set.type().element(), [&](Term x) {
            return le(small.share_of(x), large.share_of(x));
        });
        lemmas.push_back(
            given({finite(small.set), finite(large.set), below}, le(small.total, large.total)));
        if (is(small.set, SetOp::Interval) && is(large.set, SetOp::Interval)) {
            std::ranges::copy(sum_as_part(small, large), std::back_inserter(lemmas));
        }
    }
    if (is(one.set, SetOp::Interval) && one.set == other.set &&
        runs_backward(a.body()) != runs_backward(b.body())) {
        const Term mirrored = scope_.every_in(
            one.set, [&](Term x) { return eq(one.at(x), other.at(one.set[0] + one.set[1] - x)); });
        lemmas.push_back(given({mirrored}, eq(a, b)));
    }
    return lemmas;
}

Terms Lemmas::about_chain(Term fact, const Terms& points) {
    constexpr std::size_t most_ends = 3;
    if (!fact.is(Op::Forall) || fact.bindings().size() != 1 ||
        !fact.bindings()[0].type.is(TypeKind::Int) || !fact.body().is(Op::Implies)) {
        return {};
    }
    const Term order = fact.body()[1];
    if (!order.is_relation() || order.is(Op::Ne) || !is(order[0], SetOp::Application) ||
        !is(order[1], SetOp::Application) || order[0][0] != order[1][0] ||
        order[0][0].loose() > 0 || order[0][1].type() != Type::integer()) {
        return {};
    }
    const auto position = [&](std::size_t side) {
        return evaluated(logic::instantiate(order[side][1], Terms{num(0)}))
            .value_or(num(0))
            .number();
    };
    const Number gap = position(1) - position(0);
    if (gap.abs() != 1) {
        return {};
    }
    const auto ordered = [&](Term early, Term late) {
        return logic::make(order.op(), {image_at(order[0][0], gap == 1 ? early : late),
                                        image_at(order[0][0], gap == 1 ? late : early)});
    };
    Terms ends;
    for (const Term point : points) {
        if (point.type().is(TypeKind::Int) && ends.size() < most_ends) {
            ends.push_back(point);
        }
    }
    const Terms named = ends;
    ends.insert(ends.end(), {num(0), num(1)});
    Terms lemmas;
    for (const Term from : ends) {
        const auto carries_to = [&](Term to) {
            const Term stepwise = scope_.every_in(interval(from, to - num(1)),
                                                  [&](Term i) { return ordered(i, i + num(1)); });
            lemmas.push_back(given({lt(from, to), stepwise}, ordered(from, to)));
        };
        std::ranges::for_each(named, carries_to);
        carries_to(size_of(order[0][0]));
    }
    return lemmas;
}

/// What linear reasoning needs most often, so that the solver's own search seldom starts.
Terms Lemmas::about_nonlinear(Term subject) {
    const Term a = subject[0];
    const Term b = subject[1];
    const auto from = [](int least, Term number) { return le(num(least), number); };
    if (subject.is(Op::Div)) {
        return {given({from(0, a), from(1, b)}, all({from(0, subject), le(subject, a),
                                                     given({lt(a, b)}, eq(subject, num(0)))}))};
    }
    return {all({given({from(0, a), from(0, b)}, from(0, subject)),
                 given({from(1, a), from(0, b)}, le(b, subject)),
                 given({from(0, a), from(1, b)}, le(a, subject))})};
}

Terms Lemmas::about_remainders(Term formula) {
    constexpr std::size_t most_lemmas = 4;
    Terms lemmas;
    logic::visit(formula, [&](Term part) {
        if (!is(part, SetOp::Remainder) || part.loose() > 0 || part[1].is(Op::Numeral) ||
            (!part[0].is(Op::Add) && !part[0].is(Op::Mul))) {
            return true;
        }
        const Term modulus = part[1];
        Terms operands;
        Terms conditions{le(num(1), modulus)};
        for (const Term operand : part[0].children()) {
            const bool is_reduced = is(operand, SetOp::Remainder) && operand[1] == modulus;
            operands.push_back(is_reduced ? operand[0] : operand);
            conditions.push_back(le(num(0), operands.back()));
        }
        const Term plain = logic::make(part[0].op(), operands);
        if (plain != part[0] && lemmas.size() < most_lemmas) {
            lemmas.push_back(given(conditions, eq(part, make(SetOp::Remainder, {plain, modulus}))));
        }
        return true;
    });
    return lemmas;
}

Terms Lemmas::about_power(Term subject, Detail detail) {
    constexpr std::int64_t tabulated = 64;
    const Term base = subject[0];
    const Term exponent = subject[1];
    const Term defined = le(num(0), exponent);
    Terms lemmas{given({eq(exponent, num(0))}, eq(subject, num(1))),
                 given({eq(exponent, num(1))}, eq(subject, base)),
                 given({defined, eq(base, num(1))}, eq(subject, num(1))),
                 given({defined, le(num(0), base)}, le(num(0), subject)),
                 given({defined, le(num(1), base)}, le(num(1), subject)),
                 given({defined, no(eq(base, num(0)))}, no(eq(subject, num(0)))),
                 given({defined, le(num(2), base)}, lt(exponent, subject))};
    if (detail == Detail::Basic) {
        return {all(lemmas)};
    }
    lemmas.push_back(
        given({le(num(1), exponent)}, eq(subject, base * power(base, exponent - num(1)))));
    if (exponent.is(Op::Add) && !exponent[1].is(Op::Numeral)) {
        lemmas.push_back(given({le(num(0), exponent[0]), le(num(0), exponent[1])},
                               eq(subject, power(base, exponent[0]) * power(base, exponent[1]))));
    }
    if (exponent.is(Op::Mul)) {
        const Term both_natural = all({le(num(0), exponent[0]), le(num(0), exponent[1])});
        lemmas.push_back(
            given({both_natural}, eq(subject, power(power(base, exponent[0]), exponent[1]))));
    }
    if (is(base, SetOp::Exponent)) {
        lemmas.push_back(
            given({defined, le(num(0), base[1])}, eq(subject, power(base[0], base[1] * exponent))));
    } else if (base.is(Op::Mul)) {
        lemmas.push_back(
            given({defined}, eq(subject, power(base[0], exponent) * power(base[1], exponent))));
    }
    const bool has_table = base.is(Op::Numeral) && base.number() >= 2 && base.number() <= 256;
    for (std::int64_t n = 1; has_table && n <= tabulated; ++n) {
        const Term value = num(base.number().pow(n));
        lemmas.push_back(given({defined, le(exponent, num(n))}, le(subject, value)));
        lemmas.push_back(given({le(num(n), exponent)}, le(value, subject)));
    }
    return {all(lemmas)};
}

Terms Lemmas::relating_powers(Term a, Term b) {
    Terms lemmas;
    for (const auto& [x, y] : {std::pair(a, b), std::pair(b, a)}) {
        const Term defined = le(num(0), x[1]);
        if (x[0] == y[0]) {
            lemmas.push_back(given({defined, lt(x[1], y[1]), le(num(1), x[0])}, le(x[0] * x, y)));
        } else {
            lemmas.push_back(
                given({defined, eq(x[1], y[1]), le(num(0), x[0]), le(x[0], y[0])}, le(x, y)));
        }
    }
    return lemmas;
}

} // namespace uriel::obligations::sets
