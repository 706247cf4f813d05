#include "engine/laws/correctness.hpp"

#include "engine/program/code.hpp"
#include "engine/program/ghosts.hpp"
#include "engine/program/rules.hpp"

#include <algorithm>

namespace uriel::engine {
namespace {

std::optional<std::string> gap_in(const Correctness& claim, const std::vector<Step>& steps) {
    const Refinement& theorem = claim.refinement;
    if (!theorem.before().is_same_object(claim.specification) ||
        !(theorem.scope() == claim.scope)) {
        return "its refinement does not start from its specification";
    }
    if (why_not_code(collected(erased(theorem.after(), claim.scope))) ||
        malformation(theorem.after(), claim.scope) || ghost_fault(theorem.after(), claim.scope)) {
        return "its refinement does not end in code";
    }
    std::vector<obligations::ObligationPtr> listed;
    for (const Step& step : steps) {
        for (const Owed& owed : step.owes) {
            // The lines of a written proof are owed besides, and its claim has the law's formula.
            // So is what an item owes for the modules that it uses.
            if (owed.line == 0 && owed.law != "uses") {
                const bool is_aided =
                    owed.unaided && owed.unaided->formula == owed.obligation->formula;
                listed.push_back(is_aided ? owed.unaided : owed.obligation);
            }
        }
    }
    if (!std::ranges::equal(theorem.owed(), listed, {}, &Owed::obligation)) {
        return "its steps do not list exactly what its refinement owes";
    }
    return std::nullopt;
}

} // namespace

std::optional<std::string> gap_in(const Item& item) {
    if (item.correctness) {
        return gap_in(*item.correctness, item.steps);
    }
    if (item.kind == "development") {
        return "it has no refinement";
    }
    if (item.steps.empty() && !item.claims_nothing) {
        return "it has no steps";
    }
    return std::nullopt;
}

} // namespace uriel::engine
