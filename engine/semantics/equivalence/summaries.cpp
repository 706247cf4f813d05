#include "engine/semantics/equivalence/summaries.hpp"

#include "engine/semantics/code/analysis.hpp"
#include "engine/semantics/equivalence/coupling.hpp"
#include "engine/semantics/testing/values.hpp"
#include "logic/terms/build.hpp"

namespace uriel::engine::semantics {

using logic::Term;
using logic::Terms;

Summaries::Summaries(const Equivalence& claim, LoopTheory& loops,
                     std::array<Unrolling, 2> unrollings)
    : claim_(&claim), loops_(&loops), summary_(claim, loops),
      variables_(names_of(declared_in(claim.scope, Role::Variable))) {
    // A loop's invariant may mention `x0`, so that is what the start is called meanwhile.
    SymbolicState start;
    for (const Term variable : variables_) {
        start.values.emplace(variable, logic::initial_of(variable));
        plain_.emplace(logic::initial_of(variable), variable);
    }
    Terms compared = variables_;
    compared.push_back(hidden_state());
    for (std::size_t i = 0; i < results_.size(); ++i) {
        SymbolicState state = start;
        summary_.unroll(unrollings[i]);
        summary_.run(claim.programs[i], claim.scope, state);
        results_[i] = summary_.results(state, compared);
        loops_of_first_ = i == 0 ? summary_.loop_uses().size() : loops_of_first_;
    }
}

bool Summaries::couple(Attempts& attempts) {
    const std::vector<LoopUse>& uses = summary_.loop_uses();
    bool has_learnt = false;
    for (std::size_t first = 0; first < loops_of_first_; ++first) {
        for (std::size_t second = loops_of_first_; second < uses.size() && !attempts.is_late();
             ++second) {
            const Term fact =
                coupling(uses[first], uses[second], summary_, *claim_, *loops_, attempts);
            summary_.grant(fact);
            has_learnt = has_learnt || !fact.is(logic::Op::True);
        }
    }
    return has_learnt;
}

Term Summaries::inclusion(std::size_t program) const {
    return logic::substitute(summary_.simulation(results_[program], results_[1 - program]), plain_);
}

Term Summaries::agreement() const {
    Results second = results_[1];
    second.choices.clear();
    const Term same = summary_.simulation(results_[0], second);
    return logic::substitute(logic::implies(second.alive, same), plain_);
}

Term Summaries::exclusion(std::size_t program, const Terms& inputs, const logic::Valuation& initial,
                          const logic::Valuation& final) const {
    Terms members;
    Term reached = results_[program].alive;
    for (const Term name : inputs) {
        reached = logic::both(reached, has_value(name, initial.at(name), members));
    }
    for (std::size_t i = 0; i < variables_.size(); ++i) {
        const Term value = results_[program].values[i];
        reached = logic::both(reached, has_value(value, final.at(variables_[i]), members));
    }
    reached = logic::both(reached, logic::conjunction(distinct(members)));
    return logic::substitute(summary_.granting(logic::negation(reached)), plain_);
}

} // namespace uriel::engine::semantics
