#include "obligations/sets/counterexamples/ill_defined.hpp"

#include "obligations/sets/counterexamples/extension.hpp"

#include <algorithm>

namespace uriel::obligations::sets {
namespace {

constexpr std::int64_t fuel_for_a_term = 20'000;

/// A partial operator that has no value although its operands have theirs. A function may be too
/// large to have one, so it is only asked for its images.
bool is_ill_defined(Term term, b::Evaluator& evaluator) {
    const auto has_value = [&evaluator](Term part) { return evaluator.evaluate(part).has_value(); };
    switch (b::operator_of(term).value_or(SetOp::Named)) {
    case SetOp::Application:
        return !has_value(term) &&
               has_value(make(SetOp::Image, {term[0], make(SetOp::Enumeration, {term[1]})}));
    case SetOp::Card: return evaluator.holds(finite(term[0])) == false;
    case SetOp::Exponent: return evaluator.holds(lt(term[1], num(0))) == true;
    case SetOp::Quotient:
    case SetOp::Remainder:
    case SetOp::Least:
    case SetOp::Greatest:
    case SetOp::IntersectionOfAll: break;
    default:
        if (!is(term, b::Group::Sequence)) {
            return false;
        }
    }
    return !has_value(term) && std::ranges::all_of(term.children(), has_value);
}

} // namespace

Terms ill_defined_obstacles(const Terms& formulas, const b::Interpretation& values) {
    b::Evaluator evaluator(values, fuel_for_a_term);
    Terms undecided = formulas;
    std::erase_if(undecided, [&](Term formula) { return evaluator.holds(formula) == true; });
    Terms obstacles;
    logic::Substitution stand_ins;
    // The term that holds an ill-defined one may be ill defined too, so it is the one to replace.
    const std::function<bool(Term)> lacks_value = [&](Term term) {
        return term.loose() == 0 && (is_ill_defined(term, evaluator) ||
                                     (is(term, SetOp::Application) &&
                                      std::ranges::any_of(term.children(), lacks_value)));
    };
    logic::visit(undecided, [&](Term part) {
        const bool is_obstacle = lacks_value(part);
        if (is_obstacle) {
            obstacles.push_back(part);
            stand_ins.emplace(
                part,
                logic::variable("ill-defined " + std::to_string(obstacles.size()), part.type()));
        }
        return !is_obstacle;
    });
    for (Term& formula : undecided) {
        formula = logic::substitute(formula, stand_ins);
    }
    return !obstacles.empty() && extend_model(undecided, values, {.steps = fuel_for_a_term})
               ? obstacles
               : Terms();
}

} // namespace uriel::obligations::sets
