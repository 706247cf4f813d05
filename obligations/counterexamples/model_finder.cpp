#include "obligations/counterexamples/model_finder.hpp"

#include "logic/limits.hpp"
#include "logic/terms/function.hpp"
#include "logic/terms/traverse.hpp"
#include "logic/values/shrink.hpp"
#include "obligations/counterexamples/probes.hpp"
#include "obligations/counterexamples/unroller.hpp"
#include "obligations/strategy/rounds.hpp"

#include <algorithm>
#include <ranges>
#include <set>

namespace uriel::obligations {

using namespace logic;

namespace {

constexpr std::uint64_t fuel_near_a_model = 30'000;

Term is_small(Term name, int bound) {
    const auto small = [&](Term number) {
        return at_most(numeral(-bound), number) && at_most(number, numeral(bound));
    };
    if (name.type().is_numeric()) {
        return small(name);
    }
    return name.type().is(TypeKind::Array) ? small(length(name)) : boolean(true);
}

/// The evaluator gives all unspecified values one number, so a model must not lean on their being
/// different. This has them all 0.
Terms with_unspecified_zero(const Terms& formulas) {
    Terms facts;
    logic::visit(formulas, [&](Term part) {
        if (part.loose() > 0 || !part.type().is_numeric()) {
            return true;
        }
        if (part.is(Op::Select)) {
            facts.push_back(within(zero(), part[1], length(part[0])) || is_zero(part));
        } else if (part.is(Op::Div) || part.is(Op::Mod) || part.is(Op::Divide)) {
            facts.push_back(!is_zero(part[1]) || is_zero(part));
        }
        return true;
    });
    return facts;
}

} // namespace

ModelFinder::Found ModelFinder::by_trying(Counterexample values) {
    return gate_.confirm(
        std::move(values), [this](const kernel::Sequent& condition) -> std::optional<Theorem> {
            constexpr std::uint32_t effort = 30;
            // Normalising compares the facts in pairs, and looks at no clock.
            constexpr std::uint32_t largest_description = 6000;
            if (conjunction(condition.local).size() > largest_description || session_->is_over()) {
                return std::nullopt;
            }
            Rounds goal(*session_, {}, condition);
            const std::optional<Theorem> proof = goal.by_rounds(2);
            return proof ? proof : goal.by_portfolio(effort);
        });
}

ModelFinder::Found ModelFinder::by_search(std::uint64_t fuel) {
    std::optional<Counterexample> found = search_.run(fuel);
    return found ? by_trying(std::move(*found)) : std::nullopt;
}

ModelFinder::Found ModelFinder::by_filling(std::uint64_t fuel) {
    const Terms names = search_.names();
    const bool has_array =
        std::ranges::any_of(names, [](Term name) { return name.type().is(TypeKind::Array); });
    std::optional<Counterexample> found = has_array ? search_.run_filling(fuel) : std::nullopt;
    return found ? by_trying(std::move(*found)) : std::nullopt;
}

/// A large model is looked at last, since one of its numbers may cost more than all the rest.
ModelFinder::Found ModelFinder::by_model(std::uint32_t effort) {
    const Claim& claim = gate_.claim();
    const std::optional<Model> any = model_of(claim.hypotheses, claim.goal, std::nullopt, effort);
    if (!any) {
        return std::nullopt;
    }
    for (const int bound : {4, 40}) {
        const std::optional<Model> small = model_of(claim.hypotheses, claim.goal, bound, effort);
        if (Found found = small ? near(*small) : std::nullopt) {
            return found;
        }
    }
    return shrunk(near(*any));
}

ModelFinder::Found ModelFinder::shrunk(Found found) {
    constexpr int tries = 60;
    if (!found || !found->values().undecided.empty()) {
        return found;
    }
    shrink(found->values().values, search_.names(), tries,
           [&](Valuation values, Term name, const Value& simpler) -> std::optional<Valuation> {
               Counterexample changed = found->values();
               values[name] = simpler;
               changed.values = values;
               Found smaller =
                   session_->is_over() ? std::nullopt : gate_.confirm(std::move(changed));
               if (!smaller) {
                   return std::nullopt;
               }
               found = std::move(smaller);
               return values;
           });
    return found;
}

ModelFinder::Found ModelFinder::by_unrolling(int width, std::uint32_t effort) {
    const Claim& claim = gate_.claim();
    if (!widths_tried_.insert(width).second) {
        return std::nullopt;
    }
    try {
        Unroller unroller(width);
        Terms hypotheses;
        for (const Term hypothesis : claim.hypotheses) {
            hypotheses.push_back(unroller.unroll(hypothesis));
        }
        const Term goal = unroller.unroll(claim.goal);
        if (goal == claim.goal && hypotheses == claim.hypotheses) {
            return std::nullopt;
        }
        hypotheses.append_range(unroller.narrowing({conjunction(hypotheses), goal}));
        hypotheses.insert(hypotheses.end(), unroller.provisos().begin(), unroller.provisos().end());
        const bool recurses = goal.contains(Op::Apply) || goal.contains(Op::Power) ||
                              conjunction(hypotheses).contains(Op::Apply);
        const std::optional<int> bound = recurses ? std::optional(2 * width) : std::nullopt;
        const std::optional<Model> model = model_of(hypotheses, goal, bound, effort, width);
        if (Found found = model ? near(*model) : std::nullopt; found || !model) {
            return found;
        }
        hypotheses.append_range(with_unspecified_zero({conjunction(hypotheses), goal}));
        const std::optional<Model> plain = model_of(hypotheses, goal, bound, effort, width);
        return plain ? near(*plain) : std::nullopt;
    } catch (const LimitExceeded&) {
        return std::nullopt;
    }
}

ModelFinder::Found ModelFinder::by_unrolling_to_numerals(std::uint32_t effort) {
    constexpr int narrowest = 5;
    constexpr int widest = 130;
    constexpr std::size_t most_widths = 3;
    Terms formulas = gate_.claim().hypotheses;
    formulas.push_back(gate_.claim().goal);
    for (const Function* function : functions_reached(formulas)) {
        formulas.push_back(function->body);
    }
    std::set<int> widths;
    for (const Number& landmark : Drawer::landmarks_in(formulas)) {
        if (narrowest <= landmark && landmark <= widest) {
            widths.insert(static_cast<int>(*landmark.to_int64()) + 2);
        }
    }
    for (const int width : widths | std::views::take(most_widths)) {
        if (Found found = by_unrolling(width, effort)) {
            return found;
        }
    }
    return std::nullopt;
}

std::optional<ModelFinder::Model> ModelFinder::model_of(Terms hypotheses, Term goal,
                                                        std::optional<int> bound,
                                                        std::uint32_t effort, int width) {
    constexpr int leading_elements = 6;
    const Terms names = search_.names();
    hypotheses.insert(hypotheses.end(), gate_.claim().axioms.begin(), gate_.claim().axioms.end());
    for (const Term name : bound ? names : Terms()) {
        hypotheses.push_back(is_small(name, *bound));
    }
    kernel::Branch branch({nullptr, std::move(hypotheses), goal, gate_.theory()});
    if (branch.form().is_plainly_true() || session_->is_over()) {
        return std::nullopt;
    }
    Saturator saturation(branch, {});
    const Probes probes(names, std::max(width + 1, leading_elements), saturation.reads(), branch);
    smt::Query query = saturation.leaf(Arithmetic::Native, Quantifiers::All).query();
    query.probes = probes.terms();
    const std::array attempts{smt::Attempt{smt::Method::Z3Models, effort},
                              smt::Attempt{smt::Method::Z3Default, effort}};
    const smt::Answer answer = session_->check(
        smt::Script(query), std::span(attempts).first(saturation.is_linear() ? 1 : 2));
    if (answer.status != smt::Status::Sat) {
        return std::nullopt;
    }
    return Model{probes.read(answer), answer.solver};
}

ModelFinder::Found ModelFinder::near(const Model& model) {
    std::optional<Counterexample> values =
        search_.follow(model.hints.values, model.hints.universe, fuel_near_a_model);
    if (!values && !model.hints.roots.empty()) {
        values = model.hints;
    }
    Found found = values ? by_trying(std::move(*values)) : std::nullopt;
    suggested_by_ = found ? model.solver : "";
    return found ? found : by_confirming();
}

ModelFinder::Found ModelFinder::by_confirming() {
    for (Counterexample& candidate : search_.take_doubtful()) {
        if (Found found = by_trying(std::move(candidate))) {
            return found;
        }
    }
    return std::nullopt;
}

} // namespace uriel::obligations
