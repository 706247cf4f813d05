#include "engine/inference/calculation/unfolding.hpp"

#include "engine/inference/problem/wording.hpp"
#include "engine/program/cost.hpp"
#include "logic/terms/notation.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/normal/interval_fold.hpp"

#include <algorithm>

namespace uriel::engine::inference {
namespace {

constexpr int deepest_unfolding = 3;

bool is_code(Term term) {
    return !costly_part(term) && !term.contains(Op::Initial);
}

/// A sum with a factor that does not depend on the point taken outside.
std::optional<Term> with_factor_outside(Term sum) {
    const logic::OpenedBinder parts = logic::open(sum);
    for (std::size_t side = 0; sum.is(Op::Sum) && parts.body.is(Op::Mul) && side < 2; ++side) {
        if (!logic::occurs_any(parts.variables, parts.body[side])) {
            return logic::times(parts.body[side], logic::bind(Op::Sum, parts.variables, parts.range,
                                                              parts.body[1 - side]));
        }
    }
    return std::nullopt;
}

} // namespace

Terms values_given_by(Term goal, Term occurrence) {
    if (goal.is(Op::And) || goal.is(Op::Implies)) {
        Terms all = values_given_by(goal[1], occurrence);
        all.append_range(goal.is(Op::And) ? values_given_by(goal[0], occurrence) : Terms());
        return all;
    }
    if (goal.is(Op::Forall) && goal.bindings().size() == 1) {
        const auto store = logic::find_subterm({&goal, 1}, [&](Term part) {
            return part.is(Op::Store) && part[2] == occurrence && part.loose() == 0;
        });
        if (!store || goal.bindings()[0].type != (*store)[1].type()) {
            return {};
        }
        const Term there = logic::open(goal, Terms{(*store)[1]}).body;
        return values_given_by(
            logic::substitute(there, logic::element_at(*store, (*store)[1]), occurrence),
            occurrence);
    }
    if (!goal.is(Op::Eq) && !goal.is(Op::Iff)) {
        return {};
    }
    for (std::size_t side = 0; side < 2; ++side) {
        if (goal[side] == occurrence) {
            return {tidied(goal[1 - side])};
        }
    }
    const std::optional<Term> solved = obligations::solve_for(occurrence, goal[0], goal[1]);
    return solved ? Terms{written(Polynomial::of(*solved))} : Terms();
}

std::optional<Term> Unfolding::known_as(Term term, const Points& points) {
    const Bank::Values wanted = bank_.values_of(term);
    const auto is_undefined = [&](std::size_t point) { return wanted[point] == Bank::undefined; };
    if (std::ranges::all_of(points, is_undefined)) {
        return std::nullopt;
    }
    // Two conditions agree by chance too often.
    const std::size_t count = bank_.up_to(term.type() == logic::Type::boolean() ? 2 : 3);
    for (std::size_t item = 0; item < count; ++item) {
        const auto agrees = [&](std::size_t point) {
            return is_undefined(point) || bank_[item].values[point] == wanted[point];
        };
        if (bank_[item].type == term.type() && std::ranges::all_of(points, agrees)) {
            return bank_.term(item);
        }
    }
    return std::nullopt;
}

Unfolding::Points Unfolding::where(Term condition, bool truth, const Points& points) {
    const Bank::Values truths = bank_.values_of(condition);
    Points found;
    std::ranges::copy_if(points, std::back_inserter(found),
                         [&](std::size_t point) { return truths[point] == (truth ? 1 : 0); });
    return found;
}

std::optional<Term> Unfolding::cheapened(Term term, const Points& points, int depth) {
    if (is_code(term) && !term.is(Op::Ite)) {
        return term;
    }
    if (const std::optional<Term> known =
            term.is(Op::Ite) ? std::nullopt : known_as(term, points)) {
        return known;
    }
    if (term.is(Op::Ite)) {
        return conditional(term, points, depth);
    }
    if (term.is_binder() || (term.is(Op::Apply) && costly_part(term) == term)) {
        return term.is_binder() ? binder(term, points, depth) : call(term, points, depth);
    }
    Terms parts;
    for (const Term part : term.children()) {
        const std::optional<Term> cheap = cheapened(part, points, depth);
        if (!cheap) {
            return std::nullopt;
        }
        parts.push_back(*cheap);
    }
    const Term whole = parts.empty() ? term : logic::rebuild(term, parts);
    return is_code(whole) ? std::optional(whole) : std::nullopt;
}

std::optional<Term> Unfolding::conditional(Term term, const Points& points, int depth) {
    Terms tests = logic::conjuncts(term[0]);
    std::erase_if(tests,
                  [&](Term each) { return where(each, true, points).size() == points.size(); });
    const Term condition = logic::conjunction(tests);
    const Points met = where(condition, true, points);
    const Points unmet = where(condition, false, points);
    // An equation that chance has never met is still worth testing.
    if (unmet.empty() || (met.empty() && !condition.contains(Op::Select))) {
        return cheapened(term[unmet.empty() ? 1 : 2], points, depth);
    }
    const std::optional<Term> test = cheapened(condition, points, depth);
    const std::optional<Term> then = test ? cheapened(term[1], met, depth) : std::nullopt;
    const std::optional<Term> otherwise = then ? cheapened(term[2], unmet, depth) : std::nullopt;
    return otherwise ? std::optional(logic::ite(*test, *then, *otherwise)) : std::nullopt;
}

std::optional<Term> Unfolding::call(Term term, const Points& points, int depth) {
    const std::size_t needed_before = needs.size();
    const logic::Function& function = term.function();
    const std::optional<Term> cheap =
        function.has_body && depth < deepest_unfolding - 1
            ? cheapened(tidied(function.at(function.body, term.children())), points, depth + 1)
            : std::nullopt;
    if (!cheap && (function.is_recursive() || needs.size() == needed_before)) {
        needs.resize(needed_before);
        needs.push_back({term, term});
    }
    return cheap;
}

std::optional<Term> Unfolding::binder(Term term, const Points& points, int depth) {
    const std::size_t needed_before = needs.size();
    if (const std::optional<Term> product = with_factor_outside(term); product && depth > 0) {
        return cheapened(*product, points, depth);
    }
    const logic::OpenedBinder parts = logic::open(term);
    std::vector<End> ends = depth < deepest_unfolding ? ends_of(parts) : std::vector<End>();
    std::ranges::stable_sort(ends, {}, [](const End& end) {
        return std::pair(end.limit.is(Op::Numeral), !end.is_upper);
    });
    for (const End& end : ends) {
        if (const std::optional<Term> cheap = split(term, parts, end, points, depth)) {
            return cheap;
        }
    }
    if (needs.size() == needed_before) {
        needs.push_back({term, tidied(logic::substitute(term, earlier_))});
    }
    return std::nullopt;
}

std::optional<Term> Unfolding::split(Term term, const logic::OpenedBinder& parts, const End& end,
                                     const Points& points, int depth) {
    const Term last = end.inside();
    const Term shorter = End{{}, end.variable, last, end.is_upper, true}.moved_to(last);
    const Term others =
        logic::bind(term.op(), parts.variables,
                    logic::substitute(parts.range, end.conjunct, shorter), parts.body);
    const std::optional<Term> rest = known_as(others, points);
    if (!rest) {
        return std::nullopt;
    }
    Terms variables = parts.variables;
    std::erase(variables, end.variable);
    Term within;
    Term when;
    for (const Term each :
         logic::conjuncts(tidied(logic::substitute(parts.range, end.variable, last)))) {
        Term& side = logic::occurs_any(variables, each) ? within : when;
        side = logic::both(side, each);
    }
    const Term body = tidied(logic::substitute(parts.body, end.variable, last));
    const Term point = variables.empty() ? over_one_point(term, body)
                                         : logic::bind(term.op(), variables, within, body);
    Term whole = end.is_upper || point.is(Op::Numeral) ? over_both(term, *rest, point)
                                                       : over_both(term, point, *rest);
    if (const std::optional<Stretch> stretch = stretch_of(parts); stretch && !unit_of(term)) {
        const Term first =
            end.is_upper ? stretch->low : tidied(logic::minus(stretch->high, logic::numeral(1)));
        whole = logic::ite(logic::equal(last, first), point, whole);
    }
    const Terms moving = logic::free_names(last);
    if (depth == 0 && moving.size() == 1 && !end.is_strict) {
        earlier_ = {{moving[0], tidied(logic::minus(logic::plus(moving[0], moving[0]), last))}};
    }
    return cheapened(logic::ite(when, whole, *rest), points, depth + 1);
}

} // namespace uriel::engine::inference
