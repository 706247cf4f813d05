// The heuristics of Gries and Kaldewaij: keep a conjunct of the postcondition, replace a constant
// in it by a variable, enlarge or narrow a range, or say what is still to be computed.
#include "engine/inference/learning/study.hpp"
#include "engine/inference/problem/ends.hpp"
#include "engine/program/names.hpp"
#include "logic/data/operators.hpp"
#include "logic/terms/notation.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/normal/interval_fold.hpp"

#include <algorithm>
#include <ranges>

namespace uriel::engine::inference {
namespace {

constexpr int textbook_cost = 6;

/// The term with each single occurrence of `from` replaced in turn.
Terms replaced_once(Term term, Term from, Term to) {
    if (term == from) {
        return {to};
    }
    Terms all;
    for (std::size_t i = 0; i < term.children().size(); ++i) {
        for (const Term changed :
             logic::occurs(from, term[i]) ? replaced_once(term[i], from, to) : Terms()) {
            Terms children(term.children().begin(), term.children().end());
            children[i] = changed;
            all.push_back(logic::rebuild(term, children));
        }
    }
    return all;
}

/// The term with one end of one of its binders moved.
Terms with_an_end_at(Term term, Term place) {
    Terms all;
    logic::visit(term, [&](Term part) {
        if (!part.is_binder() || part.loose() > 0) {
            return true;
        }
        const logic::OpenedBinder parts = logic::open(part);
        for (const End& end : ends_of(parts)) {
            const Term range = logic::substitute(parts.range, end.conjunct, end.moved_to(place));
            all.push_back(logic::substitute(
                term, part, logic::bind(part.op(), parts.variables, range, parts.body)));
        }
        return false;
    });
    return all;
}

/// The call with the loop's variables for its arguments, in every way.
Terms with_other_arguments(Term call, const Terms& variables) {
    constexpr std::size_t most_calls = 64;
    Terms all{call};
    for (std::size_t i = 0; !call.is_binder() && i < call.children().size(); ++i) {
        for (const Term earlier : Terms(all)) {
            for (const Term variable : variables) {
                Terms arguments(earlier.children().begin(), earlier.children().end());
                if (std::exchange(arguments[i], variable).type() == variable.type() &&
                    all.size() < most_calls) {
                    all.push_back(logic::rebuild(call, arguments));
                }
            }
        }
    }
    return all;
}

Term summed(Term summand, Term range, const Scope& scope) {
    const bool is_filtered = summand.is(Op::Ite) && summand[2] == logic::numeral(0);
    const Term body = is_filtered ? summand[1] : summand;
    return bound_over(body == logic::numeral(1) ? Op::Count : Op::Sum, any_index(),
                      is_filtered ? logic::both(range, summand[0]) : range, body, scope);
}

} // namespace

Terms Study::generalisations(Term term) const {
    using namespace logic::notation;
    Terms constants;
    for (const Term name : logic::free_names(term)) {
        if (!loop_.varies(name) && name.type() == logic::Type::integer()) {
            constants.push_back(name);
        } else if (!loop_.varies(name) && name.type().is(logic::TypeKind::Array) &&
                   logic::occurs(logic::length(name), term)) {
            constants.push_back(logic::length(name));
        }
    }
    for (const Counter& counter : vocabulary_.counters) {
        if (counter.limit && logic::occurs(*counter.limit, term)) {
            add_once(constants, *counter.limit);
        }
    }
    Terms all;
    // When the loop ends, the two sides of its guard have often just met.
    for (const Term test : atoms_in(loop_.guard)) {
        for (const Term variable : compares_numbers(test) ? loop_.changed : Terms()) {
            const std::optional<Term> then =
                logic::occurs(variable, term) ? obligations::solve_for(variable, test[0], test[1])
                                              : std::nullopt;
            if (then && loop_.varies(*then)) {
                all.push_back(logic::substitute(term, variable, *then));
            }
        }
    }
    for (const Term marker : markers()) {
        for (const Term place : {marker, marker + 1, marker - 1}) {
            for (const Term constant : constants) {
                all.push_back(logic::substitute(term, constant, place));
                all.append_range(place == marker ? replaced_once(term, constant, place) : Terms());
            }
            all.append_range(with_an_end_at(term, place));
        }
        for (const Term name : term.contains(Op::Data) ? logic::free_names(term) : Terms()) {
            if (!loop_.varies(name) && name.type().is(logic::TypeKind::Array)) {
                all.push_back(logic::substitute(
                    term, name, logic::make(logic::DataOp::Slice, {name, zero(), marker})));
                all.push_back(logic::substitute(
                    term, name,
                    logic::make(logic::DataOp::Slice, {name, marker, logic::length(name)})));
            }
        }
    }
    Terms distinct;
    for (const Term each : all) {
        if (loop_.can_say(each) && loop_.varies(each)) {
            add_once(distinct, tidied(each));
        }
    }
    return distinct;
}

void Study::guess_from_goals() {
    const auto consider = [&](Term formula, int cost) {
        if (!loop_.can_say(formula) || !loop_.varies(formula) || formula.contains(Op::Store)) {
            return false;
        }
        if (!holds(formula, always_.rows)) {
            add_once(near_misses_, formula);
            return false;
        }
        // With no run to test it on, it is only a shot in the dark.
        add(normalised(formula), observed_ == 0 ? cost + likely_cost / 2 : cost, always_);
        return true;
    };
    for (const Term goal : vocabulary_.goals) {
        const bool is_linear =
            compares_numbers(goal) && difference_of(goal).is_linear() && !is_opaque(goal);
        // An equation that runs teach is solved for a variable, and so reads better.
        const bool is_unsolved = goal.is(Op::Eq) && goal[0].is(Op::Add);
        // Bounds are learnt anyway, and every index would bring a dozen generalisations.
        const bool is_bound =
            is_linear && goal.is(logic::Family::Order) && goal.size() <= 3 && observed_ > 0;
        if ((!consider(goal, is_unsolved ? likely_cost : textbook_cost) || observed_ == 0) &&
            !is_bound) {
            for (const Term general : generalisations(goal)) {
                consider(general, is_linear
                                      ? likely_cost
                                      : textbook_cost + (general.size() > goal.size() ? 2 : 1));
            }
            restrict(goal, false);
        }
    }
    for (const Term fact : loop_.given) {
        consider(fact, likely_cost);
    }
    for (const auto& [variable, value] : loop_.entry) {
        consider(logic::equal(variable, value), likely_cost);
    }
    for (const Claim& claim : loop_.claims) {
        consider(logic::implies(logic::conjunction(claim.conditions), claim.goal), plausible_cost);
    }
    for (const Counter& counter : loop_.counters) {
        for (const auto& [end, is_last] :
             {std::pair(counter.start, false), std::pair(counter.limit, true)}) {
            if (end) {
                const Polynomial past = difference_of(logic::equal(counter.variable, *end));
                const Term bound =
                    at_most_zero(past * Number(is_last == (counter.step > 0) ? 1 : -1));
                // It may start beyond its limit, and then stays there.
                if (!consider(bound, counter_cost) && counter.start) {
                    consider(logic::either(bound, logic::equal(counter.variable, *counter.start)),
                             obvious_cost);
                }
            }
        }
    }
}

/// A universal goal, for only some of its points.
void Study::restrict(Term goal, bool twice) {
    constexpr std::size_t most_kept = 10;
    if (!goal.is(Op::Forall) || goal.bindings().size() < 2 || !loop_.can_say(goal) ||
        observed_ == 0) {
        return;
    }
    const logic::OpenedBinder parts = logic::open(goal);
    const auto narrowed = [&](Op op, Term test) {
        return logic::bind(op, parts.variables, logic::both(parts.range, test),
                           op == Op::Count ? logic::numeral(1) : parts.body);
    };
    Terms places = markers();
    for (const Counter& counter : vocabulary_.counters) {
        if (counter.limit && !counter.limit->is_name() && loop_.can_say(*counter.limit)) {
            add_once(places, *counter.limit);
        }
    }
    Terms passed;
    Terms failed;
    for (const auto [variable, place, op] : std::views::cartesian_product(
             parts.variables, places, std::array{Op::Lt, Op::Le, Op::Ge, Op::Gt, Op::Eq, Op::Ne})) {
        if (variable.type() == place.type()) {
            const Term test = logic::make(op, {variable, place});
            (holds(narrowed(Op::Forall, test), always_.rows) ? passed : failed).push_back(test);
        }
    }
    for (std::size_t second = 0; twice && second < failed.size(); ++second) {
        for (std::size_t first = 0; first < second; ++first) {
            if (const Term test = logic::both(failed[first], failed[second]);
                holds(narrowed(Op::Forall, test), always_.rows)) {
                passed.push_back(test);
            }
        }
    }
    // The more points one covers, the more it says.
    std::map<std::int64_t, Term, std::greater<>> by_reach;
    for (const Term test : passed) {
        std::int64_t points = 0;
        for (std::size_t state = 0; state < observed_; state += 1 + observed_ / 25) {
            points += Entry(states_.value(state, narrowed(Op::Count, test))).rough;
        }
        if (points > 0 && (twice == test.is(Op::And))) {
            by_reach.emplace(points, test);
        }
    }
    for (const Term test : by_reach | std::views::values | std::views::take(most_kept)) {
        add(narrowed(Op::Forall, test), twice ? plausible_cost : likely_cost - 2, always_);
    }
}

/// The folds and calls that depend on how far the loop has come.
Terms Study::running_values() const {
    Terms all;
    for (const Term call : vocabulary_.calls) {
        all.append_range(generalisations(call));
        all.append_range(with_other_arguments(call, loop_.changed));
    }
    // What a polynomial goal is off by may be a small term.
    for (const Term goal : vocabulary_.goals) {
        if (goal.is(Op::Eq) && compares_numbers(goal) && !is_opaque(goal) &&
            degree_of(difference_of(goal)) > 1) {
            all.push_back(written(difference_of(goal)));
        }
    }
    for (const Counter& counter : loop_.counters) {
        for (const Term summand : vocabulary_.summands) {
            all.push_back(summed(summand, counter.has_passed(any_index(), counter.variable),
                                 loop_.site->scope));
        }
    }
    Terms distinct;
    for (const Term each : all) {
        if (loop_.can_say(each) && loop_.varies(each)) {
            add_once(distinct, each);
        }
    }
    return distinct;
}

Terms Study::fixed_values() const {
    constexpr std::size_t most_values = 6;
    Terms all = vocabulary_.calls;
    for (const Counter& counter : vocabulary_.counters) {
        for (const Term summand : vocabulary_.summands) {
            for (const Term now : {counter.limit.value_or(counter.variable), counter.variable}) {
                all.push_back(
                    summed(summand, counter.has_passed(any_index(), now), loop_.site->scope));
            }
        }
    }
    for (const Term call : vocabulary_.calls) {
        for (const Counter& counter : vocabulary_.counters) {
            all.push_back(counter.limit ? logic::substitute(call, *counter.limit, counter.variable)
                                        : call);
        }
        all.push_back(at_start(call, loop_.changed));
    }
    Terms distinct;
    for (const Term each : all) {
        if (loop_.can_say(each) && !loop_.varies(each) && distinct.size() < most_values) {
            add_once(distinct, each);
        }
    }
    return distinct;
}

} // namespace uriel::engine::inference
