#include "engine/inference/horn/rule.hpp"

#include "logic/terms/build.hpp"
#include "logic/terms/traverse.hpp"

#include <algorithm>
#include <unordered_set>

namespace uriel::engine::inference {

Rule::Rule(Clause whole) : clause(std::move(whole)), known(logic::conjunction(clause.context)) {
    for (const Term goal : clause.goals) {
        (is_hole(goal) ? heads : goals).push_back(goal);
    }
    logic::Substitution proxies;
    for (const Term occurrence : holes_in(clause.hypotheses)) {
        const Term when = std::ranges::contains(clause.hypotheses, occurrence)
                              ? Term()
                              : logic::variable("#holds" + std::to_string(premises.size()), {});
        proxies.emplace(occurrence, when);
        premises.push_back({occurrence, number_of(occurrence), when});
    }
    for (const Term hypothesis : clause.hypotheses) {
        known = logic::both(known, logic::substitute(hypothesis, proxies));
    }
    Terms latest = clause.goals;
    if (!premises.empty()) {
        latest.push_back(premises.back().occurrence);
    }
    const Terms current = logic::free_names(latest);
    std::unordered_set<Term> older;
    for (Premise& premise : premises) {
        premise.is_stale = premise.when.is(Op::True) && &premise != &premises.back();
        for (const Term name : logic::free_names(premise.occurrence)) {
            if (older.insert(name).second && std::ranges::contains(current, name)) {
                premise.is_stale = false;
            }
        }
    }
}

} // namespace uriel::engine::inference
