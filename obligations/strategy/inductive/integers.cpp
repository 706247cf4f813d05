// Induction over an interval of integers, where no recursion shows the way.
#include "logic/terms/build.hpp"
#include "logic/terms/function.hpp"
#include "logic/terms/substitute.hpp"
#include "logic/terms/traverse.hpp"
#include "obligations/strategy/inductive/inductive.hpp"

#include <algorithm>

namespace uriel::obligations::inductive {
namespace {

void add_point(Term point, Terms& points) {
    if (point.type() == Type::integer() && point.loose() == 0 &&
        !std::ranges::contains(points, point)) {
        points.push_back(point);
    }
}

/// As in `f(i + 1)` under a quantifier, where nothing but formulas tell what `f` is. The arrays of
/// programs have a strategy of their own.
bool is_read_at_a_neighbour(Term term) {
    return term.is(Op::Apply) && !term.function().has_body &&
           std::ranges::any_of(term.children(), [](Term argument) {
               return argument.loose() > 0 && argument.is(Family::Ring);
           });
}

/// The integers at which functions and arrays are read.
Terms points_in(std::span<const Term> formulas) {
    Terms points;
    logic::visit(formulas, [&](Term part) {
        for (const Term argument : part.is(Op::Apply) || part.is(Op::Select)
                                       ? part.children()
                                       : std::span<const Term>()) {
            add_point(argument, points);
        }
        return true;
    });
    return points;
}

/// Where a walk to the name may start: another point of the goal, a bound on the name, a point of a
/// hypothesis, or 0.
Terms starts_for(Term name, const kernel::Sequent& sequent) {
    constexpr std::size_t most_starts = 4;
    const Terms hypotheses = sequent.hypotheses();
    Terms starts = points_in(std::span(&sequent.goal, 1));
    logic::visit(hypotheses, [&](Term part) {
        if (part.is(Family::Order) && (part[0] == name || part[1] == name)) {
            add_point(part[part[0] == name ? 1 : 0], starts);
        }
        return !part.is_binder();
    });
    for (const Term point : points_in(hypotheses)) {
        add_point(point, starts);
    }
    add_point(zero(), starts);
    std::erase_if(starts, [name](Term start) { return logic::occurs(name, start); });
    starts.resize(std::min(starts.size(), most_starts));
    return starts;
}

/// Adds the claim at the name, if that lies on the given side of the start.
bool walk(Rounds& goal, Reduction& reduction, Term claim, Term name, Term start, bool upwards) {
    constexpr int rounds = 2;
    const Terms point{logic::fresh_variable("k", name.type())};
    const Term low = upwards ? start : name;
    const Term high = upwards ? name : start;
    const Term general = logic::bind(
        Op::Forall, point, logic::at_most(low, point[0]) && logic::at_most(point[0], high),
        logic::substitute(claim, name, point[0]));
    const bool holds = reduction.cut(general, [&](const kernel::Sequent& premise) {
        Reduction step(premise);
        const Term distance = upwards ? point[0] - start : start - point[0];
        const Term here = step.then(Rules::induction(premise, logic::abstract(distance, point)))[0];
        const Term hypothesis = step.open().local.back();
        step.instantiate(hypothesis, {upwards ? here - 1 : here + 1});
        step.keep_if([hypothesis](Term each) { return each != hypothesis; });
        return step.conclude(goal.on(step.open()).by_rounds(rounds));
    });
    if (holds) {
        reduction.instantiate(general, {name});
        reduction.keep_if([general](Term each) { return each != general; });
    }
    return holds;
}

} // namespace

std::optional<Theorem> prove_along_integers(Rounds& goal) {
    constexpr std::size_t most_names = 3;
    const kernel::Sequent& sequent = goal.branch().sequent();
    Terms general = sequent.hypotheses();
    for (const std::size_t position : goal.guidance().statements) {
        general.push_back(sequent.theory->statements[position].formula);
    }
    if (!logic::find_subterm(general, is_read_at_a_neighbour)) {
        return std::nullopt;
    }
    Terms names = logic::free_names(points_in(std::span(&sequent.goal, 1)));
    std::erase_if(names, [](Term name) { return name.type() != Type::integer(); });
    names.resize(std::min(names.size(), most_names));
    for (const Term name : names) {
        Terms conditions = sequent.hypotheses();
        std::erase_if(conditions, [name](Term each) {
            return !logic::occurs(name, each) || logic::any_subterm(each, &Term::is_binder);
        });
        Terms claims{logic::implies(logic::conjunction(conditions), sequent.goal), sequent.goal};
        claims.resize(conditions.empty() ? 1 : 2);
        for (const Term start : starts_for(name, sequent)) {
            for (const Term claim : claims) {
                Reduction reduction(sequent);
                if (goal.session().is_over() || !walk(goal, reduction, claim, name, start, true) ||
                    !walk(goal, reduction, claim, name, start, false)) {
                    continue;
                }
                if (const std::optional<Theorem> theorem = goal.on(reduction.open()).by_rounds(1)) {
                    return reduction.conclude(theorem);
                }
            }
        }
    }
    return std::nullopt;
}

} // namespace uriel::obligations::inductive
