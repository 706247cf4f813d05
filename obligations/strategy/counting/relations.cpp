// Guesses linear relations between sums, such as `#{a[i] < v} + #{a[i] = v} = #{a[i] <= v}`. A
// relation holds if it does at every point. So a solver is asked for points, each of which rules
// out many guesses, until there is none that rules out more; those that are left are then proved.
#include "logic/algebra/polynomial.hpp"
#include "logic/algebra/ranges.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/strategy/counting/combination.hpp"
#include "obligations/strategy/counting/counting.hpp"
#include "obligations/strategy/matching/matched_instances.hpp"

#include <algorithm>
#include <map>
#include <ranges>

namespace uriel::obligations::counting {

using namespace logic;

namespace {

constexpr std::size_t most_sums = 6;
constexpr std::size_t most_yardsticks = 14;
constexpr std::size_t most_relations = 12;
constexpr int most_questions = 40;

/// Says that these multiples of the quantities, by their positions, add up to at most 0.
using Relation = std::map<std::size_t, int>;

Relation combined(Relation first, const Relation& second, int sign) {
    for (const auto& [position, factor] : second) {
        first[position] += sign * factor;
    }
    std::erase_if(first, [](const auto& entry) { return entry.second == 0; });
    return first;
}

/// What the terms of the sum may be bounded by: what a hypothesis compares them with, and the
/// factors of the goal.
Terms likely_bounds(const IntervalFold& sum, const Terms& denials, const Terms& hypotheses) {
    const Terms index{fresh_variable("i", Type::integer())};
    const Term element = sum.at(index[0]);
    const Term steps = bound(0, Type::integer()) - sum.low;
    Terms bounds{steps};
    if (!element.contains(Op::Sum) && element.is(Op::Select)) {
        bounds.push_back(sum.at(sum.low) + steps);
    }
    for (const Term hypothesis : hypotheses) {
        const bool is_alike = hypothesis.is(Op::Forall) && hypothesis.bindings().size() == 1 &&
                              hypothesis.bindings()[0].type == Type::integer();
        for (const Term part : is_alike ? disjuncts(open(hypothesis, index).body) : Terms()) {
            const Term atom = part.is(Op::Not) ? part[0] : part;
            if (subject_of(atom) != Subject::Comparison) {
                continue;
            }
            const int step = part.is(Op::Not) && atom[0].type() == Type::integer() ? 1 : 0;
            const Term read = element.is(Op::Ite) ? element[1] : element;
            if (const std::optional<Term> value = solve_for(read, atom[0], atom[1] + step)) {
                bounds.push_back(abstract(*value, index));
            }
        }
    }
    logic::visit(denials, [&](Term part) {
        if (part.loose() > 0 || subject_of(part) != Subject::Comparison) {
            return !part.is_binder();
        }
        const Polynomial gap = Polynomial::of(part[0]);
        for (const auto& [monomial, factor] : gap.terms()) {
            std::ranges::copy_if(monomial, std::back_inserter(bounds),
                                 [&](Term atom) { return !occurs(sum.term(), atom); });
            if (monomial.size() == 1 && factor.abs() != 1) {
                bounds.push_back(numeral(factor.abs()));
            }
        }
        return false;
    });
    return bounds;
}

/// The sequent's own sums, then the lengths and the bounds that they are measured against.
class Quantities {
public:
    Quantities(Terms sums, const Terms& denials, const Terms& hypotheses)
        : terms(std::move(sums)), own(terms.size()) {
        std::vector<std::size_t> wholes =
            std::views::iota(std::size_t(0), own) | std::ranges::to<std::vector>();
        for (std::size_t position = 0; position < own; ++position) {
            const IntervalFold sum = fold(position);
            guesses.append_range(std::vector<Relation>{{{position, 1}}, {{position, -1}}});
            if (sum.counts()) {
                const std::size_t length = yardstick(sum_of(sum.low, sum.high, one()));
                obvious.push_back({{position, 1}, {length, -1}});
                if (!std::ranges::contains(wholes, length)) {
                    wholes.push_back(length);
                }
            }
            for (const Term bound :
                 sum.counts() ? Terms() : likely_bounds(sum, denials, hypotheses)) {
                if (terms.size() < own + most_yardsticks) {
                    guess_order({{position, 1}}, yardstick(sum_of(sum.low, sum.high, bound)));
                }
            }
        }
        add_ranges_of(hypotheses);
        for (std::size_t first = 0; first < terms.size(); ++first) {
            for (std::size_t second = 0; second < first; ++second) {
                if (first < own || (is_natural(first) && is_natural(second))) {
                    guess_order({{first, 1}}, second);
                }
            }
        }
        for (std::size_t first = 0; first < own; ++first) {
            for (std::size_t second = 0; second < first; ++second) {
                for (const std::size_t whole : wholes) {
                    if (whole != first && whole != second) {
                        guess_order({{first, 1}, {second, 1}}, whole);
                    }
                }
            }
        }
    }

    [[nodiscard]] IntervalFold fold(std::size_t position) const {
        return *IntervalFold::of(terms[position]);
    }
    [[nodiscard]] bool is_natural(std::size_t position) const {
        return fold(position).counts() || fold(position).body == one();
    }
    [[nodiscard]] Combination combination(const Relation& relation) const {
        Combination sums;
        for (const auto& [position, factor] : relation) {
            sums.multiples.push_back({numeral(factor), terms[position]});
        }
        return sums;
    }

    Terms terms;
    std::size_t own;
    /// The simplest first.
    std::vector<Relation> guesses;
    std::vector<Relation> obvious{{}};

private:
    std::size_t yardstick(Term sum) {
        if (!std::ranges::contains(terms, sum)) {
            terms.push_back(sum);
        }
        return static_cast<std::size_t>(std::ranges::find(terms, sum) - terms.begin());
    }

    void add_ranges_of(const Terms& hypotheses) {
        for (const Term hypothesis : hypotheses) {
            if (hypothesis.is(Op::Forall) && hypothesis.bindings().size() == 1 &&
                terms.size() < own + most_yardsticks) {
                const Interval range = intervals(hypothesis)[0];
                if (!range.lower.empty() && !range.upper.empty()) {
                    yardstick(sum_of(range.lower[0], range.upper[0] + 1, one()));
                }
            }
        }
    }

    void guess_order(const Relation& left, std::size_t right) {
        guesses.push_back(combined(left, {{right, 1}}, -1));
        guesses.push_back(combined({{right, 1}}, left, -1));
    }
};

/// The guesses that hold at every point that a solver can find.
std::vector<Relation> surviving(const Quantities& quantities, const kernel::Sequent& sequent,
                                const Rounds& goal) {
    constexpr std::uint32_t effort = 60;
    const Terms point{variable("%point", Type::integer())};
    Terms values;
    for (std::size_t position = 0; position < quantities.terms.size(); ++position) {
        values.push_back(instantiate(quantities.combination({{position, 1}}).at_a_point(), point));
    }
    Substitution totals;
    Terms hypotheses = sequent.hypotheses();
    for (const Term sum : std::span(quantities.terms).first(quantities.own)) {
        totals.emplace(sum, variable("%total" + std::to_string(totals.size()), sum.type()));
    }
    for (Terms* formulas : {&hypotheses, &values}) {
        std::ranges::transform(*formulas, formulas->begin(),
                               [&](Term each) { return substitute(each, totals); });
    }
    std::erase_if(hypotheses, [](Term each) { return each.contains(Op::Sum); });
    kernel::Branch branch(
        {nullptr, hypotheses, !symbol("%asked", values, Type::boolean()), sequent.theory});
    if (branch.form().is_plainly_true()) {
        return {};
    }
    Saturator saturator(branch, goal.guidance(), {point});
    while (saturator.round() < 3) {
        saturator.advance();
    }
    // With a quantifier left to it, the solver would give no model.
    smt::Query facts = branch.leaf(Arithmetic::Linear, {}, false).query();
    facts.assertions.append_range(std::exchange(facts.tracked, {}));
    for (const Term value : values) {
        facts.probes.push_back(branch.lifted(branch.normalise(value), Arithmetic::Linear));
    }
    std::vector<Relation> guesses = quantities.guesses;
    for (int question = 0; question < most_questions && !guesses.empty(); ++question) {
        smt::Query query = facts;
        Term some_fails = boolean(false);
        for (const Relation& guess : guesses) {
            some_fails = some_fails ||
                         positive(std::ranges::fold_left(guess, zero(), [&](Term sum, auto entry) {
                             return sum + numeral(entry.second) * facts.probes[entry.first];
                         }));
        }
        query.assertions.push_back(some_fails);
        const smt::Answer answer = goal.session().check(
            smt::Script(query), std::array{smt::Attempt{smt::Method::Z3Linear, effort}});
        if (answer.status == smt::Status::Unsat) {
            return guesses;
        }
        if (answer.status != smt::Status::Sat ||
            std::ranges::contains(answer.values, false, &std::optional<Value>::has_value)) {
            break;
        }
        std::erase_if(guesses, [&](const Relation& guess) {
            return std::ranges::fold_left(guess, Number(), [&](const Number& sum, auto entry) {
                       return sum + answer.values[entry.first]->number() * entry.second;
                   }) > 0;
        });
    }
    return {};
}

/// Whether it is the sum of two that are known, less some counts.
bool follows(const Relation& relation, const std::vector<Relation>& known,
             const Quantities& quantities) {
    const auto is_idle = [&](const auto& entry) {
        return entry.second < 0 && quantities.is_natural(entry.first);
    };
    return std::ranges::any_of(known, [&](const Relation& first) {
        const Relation left = combined(relation, first, -1);
        return std::ranges::any_of(known, [&](const Relation& second) {
            return std::ranges::all_of(combined(left, second, -1), is_idle);
        });
    });
}

void cut_relations(Reduction& reduction, const Quantities& quantities, const Rounds& goal) {
    const std::vector<Relation> valid = surviving(quantities, reduction.open(), goal);
    std::vector<Relation> known = quantities.obvious;
    std::size_t cuts = 0;
    for (const Relation& relation : valid) {
        const Relation converse = combined({}, relation, -1);
        const bool is_exact = std::ranges::contains(valid, converse);
        if (cuts == most_relations || follows(relation, known, quantities)) {
            continue;
        }
        const bool is_of_lengths = relation.begin()->first >= quantities.own;
        if (is_of_lengths ||
            cut_comparison(reduction, is_exact ? Op::Eq : Op::Le, quantities.combination(relation),
                           {}, goal, Care::Brief)) {
            known.push_back(relation);
            known.push_back(is_exact ? converse : Relation());
        }
        cuts += is_of_lengths ? 0 : 1;
    }
}

/// A sum of what is never negative is at least what the goal reads of it.
void cut_read_points(Reduction& reduction, const Terms& sums, const Rounds& goal) {
    constexpr std::size_t most_points = 4;
    for (const Term sum : sums) {
        Terms lines = indices_read_for(sum, goal.form().negated_goal());
        std::ranges::transform(lines, lines.begin(), at_index);
        if (lines.size() > (IntervalFold::of(sum)->counts() ? 1U : 0U) &&
            lines.size() <= most_points) {
            cut_comparison(reduction, Op::Le, {{{numeral(-1), sum}}}, lines, goal, Care::Brief);
        }
        // Likewise a count falls short of its range by the points that it is known to miss.
        if (const IntervalFold count = *IntervalFold::of(sum); count.counts()) {
            lines = indices_read_for(sum, {sum});
            std::ranges::transform(lines, lines.begin(), at_index);
            if (!lines.empty() && lines.size() <= most_points) {
                cut_comparison(
                    reduction, Op::Le,
                    {{{one(), sum}, {numeral(-1), sum_of(count.low, count.high, one())}}}, lines,
                    goal, Care::Brief);
            }
        }
    }
}

/// Counts that differ only in a threshold are in the order of their thresholds, and differ by at
/// least the points that are read.
void cut_thresholds(Reduction& reduction, const Terms& sums, const Rounds& goal) {
    constexpr std::size_t most_points = 3;
    for (const auto [left, right] : std::views::cartesian_product(sums, sums)) {
        const Skeleton first = Skeleton::of(left);
        const Skeleton second = Skeleton::of(right);
        if (left == right || first.shape != second.shape || left.range() != right.range() ||
            !IntervalFold::of(left)->counts() || !left.body()[0].is(Op::Le)) {
            continue;
        }
        const auto [low, high] = std::ranges::mismatch(first.parameters, second.parameters);
        Terms lines = indices_read_for(left, {left, right});
        if (low != first.parameters.end() && low->type().is_numeric() && !lines.empty() &&
            lines.size() <= most_points) {
            std::ranges::transform(lines, lines.begin(), at_index);
            const Term is_lower = at_most(*low, *high);
            cut_comparison(reduction, Op::Le,
                           {{{one(), left, is_lower}, {numeral(-1), right, is_lower}}}, lines, goal,
                           Care::Brief);
        }
    }
}

Terms folds_in(const Rounds& goal) {
    Terms formulas = goal.form().negated_goal();
    formulas.append_range(goal.form().hypotheses());
    Terms folds;
    logic::visit(formulas, [&](Term part) {
        if (part.loose() == 0 && IntervalFold::of(part) && folds.size() < most_sums) {
            folds.push_back(part);
        }
        return true;
    });
    return folds;
}

/// An equation between sums may define a name, after which more of them have one range.
std::optional<Theorem> with_relations(Rounds& goal, int passes) {
    if (goal.form().is_plainly_true()) {
        return goal.branch().absurd();
    }
    const Terms& denials = goal.form().negated_goal();
    Reduction whole = goal.normalised();
    const std::size_t given = whole.open().local.size();
    assume_denials(whole, denials);
    Terms sums = folds_in(goal);
    sums.append_range(cut_permutations(whole, sums, goal));
    std::erase_if(sums, [](Term fold) { return !fold.is(Op::Sum) || !IntervalFold::of(fold); });
    if (!sums.empty()) {
        cut_relations(whole, Quantities(sums, denials, goal.form().hypotheses()), goal);
        cut_read_points(whole, sums, goal);
        cut_thresholds(whole, sums, goal);
    }
    whole.keep_if([&](Term each) { return !std::ranges::contains(denials, each); });
    if (whole.open().local.size() <= given) {
        return std::nullopt;
    }
    Rounds next = goal.on(whole.open());
    std::optional<Theorem> proof = next.by_rounds(1);
    if (!proof) {
        const Reduction normal = next.normalised();
        proof = normal.conclude(prove_without_sums(goal, normal.open(), {}, Care::Thorough));
    }
    if (!proof && passes > 1 &&
        next.branch().equations().size() > goal.branch().equations().size()) {
        proof = with_relations(next, passes - 1);
    }
    return whole.conclude(proof.or_else([&] { return next.by_rounds(2); }));
}

} // namespace
} // namespace uriel::obligations::counting

namespace uriel::obligations {

std::optional<Theorem> prove_by_relating_sums(Rounds& goal) {
    if (goal.form().is_plainly_true()) {
        return goal.branch().absurd();
    }
    Reduction whole = goal.normalised();
    const auto has_sum = [](Term each) { return each.is(Op::Forall) && each.contains(Op::Sum); };
    counting::assume_denials(whole, goal.form().negated_goal() | std::views::filter(has_sum) |
                                        std::ranges::to<Terms>());
    const bool has_more = counting::cut_double_counts(whole, counting::folds_in(goal), goal);
    if (!assume_matches(whole, has_sum) && !has_more) {
        return counting::with_relations(goal, 2);
    }
    Rounds instantiated = goal.on(whole.open());
    return whole.conclude(counting::with_relations(instantiated, 2));
}

} // namespace uriel::obligations
