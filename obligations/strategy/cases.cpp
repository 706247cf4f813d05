#include "logic/terms/traverse.hpp"
#include "obligations/strategy/strategies.hpp"

namespace uriel::obligations {

using namespace logic;

namespace {

constexpr std::size_t most_cases = 8;

/// By the disjuncts of a denial, or else by the first condition in the denials.
std::optional<kernel::Inference> cases_of(const Rounds& goal) {
    if (goal.form().is_plainly_true()) {
        return std::nullopt;
    }
    const Terms& denials = goal.form().negated_goal();
    for (std::size_t position = 0; position < denials.size(); ++position) {
        if (const std::size_t count = disjuncts(denials[position]).size();
            count > 1 && count <= most_cases) {
            return Rules::ways(goal.normalised().open(), ways_at(denials, position));
        }
    }
    const std::optional<Term> branching = find_subterm(denials, [](Term part) {
        return (part.is(Op::Ite) || part.is(Op::Iff)) && part[0].loose() == 0;
    });
    return branching ? std::optional(Rules::on_condition(goal.normalised().open(), (*branching)[0]))
                     : std::nullopt;
}

/// The method is for the cases that one round does not prove.
std::optional<Theorem> of_each(Rounds& goal, const kernel::Inference& cases, const Method& method) {
    return goal.normalised().conclude(by_premises(cases, [&](const kernel::Sequent& premise) {
        if (cases.rule() == kernel::Rule::Ways && &premise == cases.premises().data()) {
            return Rules::assume(premise);
        }
        Rounds part = goal.on(premise);
        return part.by_rounds(1).or_else([&] { return method(part); });
    }));
}

} // namespace

std::optional<Theorem> prove_each_case(Rounds& goal, const Method& method, int depth) {
    const std::optional<kernel::Inference> cases = depth > 0 ? cases_of(goal) : std::nullopt;
    return cases ? of_each(goal, *cases,
                           [&](Rounds& part) { return prove_each_case(part, method, depth - 1); })
                 : method(goal);
}

std::optional<Theorem> prove_by_cases(Rounds& goal, int rounds, int depth) {
    const std::optional<kernel::Inference> cases = depth > 0 ? cases_of(goal) : std::nullopt;
    if (!cases) {
        return std::nullopt;
    }
    return of_each(goal, *cases, [&](Rounds& part) {
        const std::optional<Theorem> proof = prove_by_cases(part, rounds, depth - 1);
        return proof || (depth > 1 && cases_of(part)) ? proof : part.by_rounds(rounds);
    });
}

} // namespace uriel::obligations
